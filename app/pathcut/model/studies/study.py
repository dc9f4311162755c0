"""What every design question has in common."""

from dataclasses import dataclass
from typing import ClassVar, Literal, TypeAlias

Tool: TypeAlias = Literal["improve", "optimize", "tolerance", "sweep"]


@dataclass(frozen=True, kw_only=True)
class Study:
    """A subclass adds its settings as fields, which are also its keys in the project file."""

    tool: ClassVar[Tool]
    # None where the question is about no diagram.
    diagram: str | None = None
    # The components that it is limited to; empty leaves the choice to the tool.
    elements: tuple[str, ...] = ()
