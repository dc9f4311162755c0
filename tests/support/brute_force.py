"""The definitions in the file format, applied to all 2ⁿ states. Shares no code with the product."""

import math
from itertools import combinations


def works(data, failed, name=None):
    diagram = next(each for each in data["diagrams"] if name in (None, each["name"]))

    def component_works(component):
        law = data["components"][component]
        if "diagram" in law:
            return works(data, failed, law["diagram"])
        return law["state"] == "working" if "state" in law else component not in failed

    if diagram["kind"] == "rbd":
        return "out" in _reached(diagram, component_works)
    success = diagram.get("success", False)

    def occurs(event):
        if event not in diagram["gates"]:
            return component_works(event) == success
        gate = diagram["gates"][event]
        inputs = [occurs(source) for source in gate["inputs"]]
        return {
            "and": all(inputs),
            "or": any(inputs),
            "vote": sum(inputs) >= gate.get("at_least", 0),
            "not": not inputs[0],
            "xor": sum(inputs) % 2 == 1,
            "nand": not all(inputs),
            "nor": not any(inputs),
        }[gate["type"]]

    return occurs(diagram["top"]) == success


def _reached(diagram, component_works):
    arcs = [(link["from"], link["to"]) for link in diagram["links"]]
    arcs += [(link["to"], link["from"]) for link in diagram["links"] if link.get("two_way")]
    nodes = {"out": {}, **diagram["nodes"]}
    sound = [key for key, node in nodes.items() if "component" not in node or component_works(node["component"])]
    reached = {"in"}
    while True:
        fed = {key for key in sound if sum(u in reached for u, v in arcs if v == key) >= nodes[key].get("need", 1)}
        if fed <= reached:
            return reached
        reached |= fed


def solve(data):
    """P, Q, and the least sets that work or fail in some state where the system does."""
    q = {name: law.get("q", 1 - law.get("p", 0)) for name, law in data["components"].items() if {"p", "q"} & set(law)}
    totals, found = {True: 0.0, False: 0.0}, {True: [], False: []}
    for size in range(len(q) + 1):
        for failed in map(frozenset, combinations(q, size)):
            outcome = works(data, failed)
            totals[outcome] += math.prod(q[name] if name in failed else 1 - q[name] for name in q)
            found[outcome].append(frozenset(q) - failed if outcome else failed)
    least = {side: {s for s in sets if not any(other < s for other in sets)} for side, sets in found.items()}
    return {"P": totals[True], "Q": totals[False], "paths": least[True], "cuts": least[False]}
