"""What every design question has in common."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar, Literal, Self, TypeAlias

from pathcut.base.i18n import _

Tool: TypeAlias = Literal["improve", "optimize", "tolerance", "sweep"]
# From an old name to the new one, or to None for what has been deleted.
NewNames: TypeAlias = Mapping[str, str | None]


def tool_title(tool: Tool) -> str:
    return {
        "improve": _("Improve to a target"),
        "optimize": _("Optimal redundancy"),
        "tolerance": _("Tolerance synthesis"),
        "sweep": _("Parameter sweep"),
    }[tool]


@dataclass(frozen=True, kw_only=True)
class Study:
    """A subclass adds its settings as fields, which are also its keys in the project file."""

    tool: ClassVar[Tool]
    is_about_a_diagram: ClassVar[bool] = True
    # None for the first.
    diagram: str | None = None
    # The components that it is limited to; empty leaves the choice to the tool.
    elements: tuple[str, ...] = ()

    @property
    def caption(self) -> str:
        """The question in a few words, to tell it from others of its tool."""
        return tool_title(self.tool)

    @property
    def survives_apply(self) -> bool:
        """Whether it is still the same question once one of its offers has changed the project."""
        return False

    def following(self, components: NewNames, parameters: NewNames) -> Self | None:
        """The study after these were renamed or deleted; None if its subject is gone."""
        left = tuple(new for name in self.elements if (new := components.get(name, name)) is not None)
        return None if self.elements and not left else replace(self, elements=left)
