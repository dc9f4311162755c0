"""Gates in the forms that SCRAM both accepts and calculates rightly.

It refuses an input given twice, an XOR of other than two inputs, a vote that is an AND or an OR, and an AND or an OR
of one input. Version 0.16.2 also gives a wrong Q when two inputs of a vote turn out the same as it simplifies.
"""

from collections import Counter
from collections.abc import Container
from dataclasses import replace

from pathcut.base.walking import children_first
from pathcut.formats.openpsa.circuit import ALWAYS, NEVER, Circuit
from pathcut.model.project import Gate
from pathcut.model.states import NEGATING


def plain_gates(circuit: Circuit, top: str, basic_events: Container[str]) -> dict[str, Gate]:
    """Those under `top`, from it down. An OR of one input stands for that input itself."""
    distinct = _ever_distinct(circuit, top, basic_events)
    gates, waiting = dict[str, Gate](), [top]
    while waiting:
        if (name := waiting.pop()) in circuit.gates and name not in gates:
            gate = circuit.gates[name]
            gates[name] = replace(_plain(gate, circuit, distinct), label=gate.label)
            waiting += gates[name].inputs[::-1]
    return gates


def _ever_distinct(circuit: Circuit, top: str, basic_events: Container[str]) -> set[str]:
    """What no simplifying can turn into a copy of another such: events, and gates with an event of their very own."""
    names = list(children_first([top], lambda name: circuit.gates[name].inputs if name in circuit.gates else ()))
    gates = {name: circuit.gates[name] for name in names if name in circuit.gates}
    uses = Counter(source for gate in gates.values() for source in gate.inputs)
    events = {name for name in names if name in basic_events}
    # Nothing under the first kind is used elsewhere. The second either keeps its own event or becomes a constant.
    apart, marked = set(events), set(events)
    for name, gate in gates.items():
        own = [source for source in gate.inputs if uses[source] == 1]
        if len(own) == len(gate.inputs) and apart.issuperset(own):
            apart.add(name)
        if gate.type in ("and", "or") and any(
            source in events or (source in marked and gates[source].type == gate.type) for source in own
        ):
            marked.add(name)
    return apart | marked


def _plain(gate: Gate, circuit: Circuit, distinct: set[str]) -> Gate:
    kind, inputs = gate.type, tuple(dict.fromkeys(gate.inputs))
    if gate.at_least is not None:
        if gate.at_least in (1, len(gate.inputs)):
            kind = "or" if gate.at_least == 1 else "and"
        elif inputs == gate.inputs and distinct.issuperset(inputs):
            return gate
        else:
            counted = _counted(gate.at_least, gate.inputs, circuit)
            return Gate("or", (counted,)) if counted in inputs else circuit.gates.get(counted, Gate("or", (counted,)))
    if kind == "xor":
        inputs = tuple(name for name, count in Counter(gate.inputs).items() if count % 2) or (NEVER,)
        while len(inputs) > 2:
            pairs = [inputs[start : start + 2] for start in range(0, len(inputs), 2)]
            inputs = tuple(circuit.add(Gate("xor", pair)) if pair[1:] else pair[0] for pair in pairs)
    return Gate(kind if inputs[1:] else "not" if kind in NEGATING else "or", inputs)


def _counted(least: int, inputs: tuple[str, ...], circuit: Circuit) -> str:
    """A vote in ANDs and ORs: for each count, that so many of the inputs so far have occurred."""
    reached = [ALWAYS, *[NEVER] * least]
    for seen, name in enumerate(inputs, 1):
        for count in range(min(seen, least), max(least - len(inputs) + seen, 1) - 1, -1):
            reached[count] = circuit.any_of(reached[count], circuit.all_of(reached[count - 1], name))
    return reached[least]
