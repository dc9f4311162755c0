"""Large fault trees that are quick to solve."""

import random
from itertools import count


def plant_xml(size, top_inputs=4, seed=1):
    """Open-PSA text: alternating OR and AND gates with labels, and support systems that many gates share."""
    rng, numbers = random.Random(seed), count(1)
    gates, events = {}, []

    def event():
        events.append(f"e{len(events) + 1}")
        return events[-1]

    supplies = [f"supply{number}" for number in (1, 2, 3)]
    gates["top"] = ("or", [])
    waiting = [("top", top_inputs)]
    for parent, width in waiting:
        kind, inputs = gates[parent]
        for _ in range(width):
            if len(gates) + len(supplies) < size:
                inputs.append(name := f"g{next(numbers)}")
                gates[name] = ("and" if kind == "or" else "or", [])
                waiting.append((name, 2 if kind == "or" else rng.randint(2, 4)))
            else:
                inputs.append(event())
        if kind == "or" and parent != "top":
            inputs.append(rng.choice(supplies) if rng.random() < 0.1 else event())
    gates |= {name: ("and", [event(), event()]) for name in supplies}

    def gate_xml(name, kind, inputs):
        formula = "".join(f'<{"gate" if each in gates else "basic-event"} name="{each}"/>' for each in inputs)
        return f'<define-gate name="{name}"><label>Loss of train {name}</label><{kind}>{formula}</{kind}></define-gate>'

    lines = [gate_xml(name, *gate) for name, gate in gates.items()]
    lines += [
        f'<define-basic-event name="{name}"><float value="{10 ** rng.uniform(-4, -1):.3g}"/></define-basic-event>'
        for name in events
    ]
    return "\n".join(['<opsa-mef><define-fault-tree name="Plant">', *lines, "</define-fault-tree></opsa-mef>"])
