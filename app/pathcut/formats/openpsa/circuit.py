"""The gates of one flat fault tree while it is being built. A name means that its gate or its event has occurred."""

from collections.abc import Iterable
from dataclasses import replace

from pathcut.base.errors import TooLargeError
from pathcut.base.i18n import _
from pathcut.base.limits import MAX_ENTRIES
from pathcut.model.project import Gate

# The constants. No name may hold this character.
NEVER, ALWAYS = "\0never", "\0always"


class Circuit:
    def __init__(self, taken: Iterable[str]) -> None:
        self.gates: dict[str, Gate] = {}
        self._taken = set(taken)
        self._numbers: dict[str, int] = {}
        self._known: dict[tuple[int, tuple[str, ...]], str] = {}

    def new_name(self, wanted: str, *, is_numbered: bool = False) -> str:
        name = "" if is_numbered else wanted
        while not name or name in self._taken:
            self._numbers[wanted] = self._numbers.get(wanted, 0) + 1
            name = f"{wanted}{'' if is_numbered else '_'}{self._numbers[wanted]}"
        self._taken.add(name)
        return name

    def add(self, gate: Gate, wanted: str | None = None) -> str:
        if len(self.gates) == MAX_ENTRIES:
            raise TooLargeError(_("The fault tree would need more than {limit} gates.", limit=MAX_ENTRIES))
        name = self.new_name(wanted or "G", is_numbered=wanted is None)
        self.gates[name] = gate
        return name

    def at_least(self, count: int, inputs: Iterable[str]) -> str:
        """With constants worked out, and with no gate made twice."""
        given = list(inputs)
        count -= given.count(ALWAYS)
        rest = tuple(name for name in given if name not in (NEVER, ALWAYS))
        if not 0 < count <= len(rest):
            return ALWAYS if count <= 0 else NEVER
        if count in (1, len(rest)):
            rest = tuple(dict.fromkeys(rest))
            count = min(count, len(rest))
        if len(rest) == 1:
            return rest[0]
        if (key := (count, tuple(sorted(rest)))) not in self._known:
            gate = (
                Gate("or", rest)
                if count == 1
                else Gate("and", rest)
                if count == len(rest)
                else Gate("vote", rest, count)
            )
            self._known[key] = self.add(gate)
        return self._known[key]

    def any_of(self, *inputs: str) -> str:
        return self.at_least(1, inputs)

    def all_of(self, *inputs: str) -> str:
        return self.at_least(len(inputs), inputs)

    def negation(self, name: str) -> str:
        return {NEVER: ALWAYS, ALWAYS: NEVER}.get(name) or self.add(Gate("not", (name,)))

    def named(self, name: str, wanted: str, label: str = "") -> str:
        """The same under a name that says what it is."""
        return self.add(replace(self.gates.get(name) or Gate("or", (name,)), label=label), wanted)
