"""Seeded random projects, as the dictionaries of a project file."""

import random
from collections import Counter
from itertools import count, pairwise

from support.models import project_data


def _components(rng, size):
    def law():
        if rng.random() < 0.08:
            return {"state": rng.choice(["failed", "working"])}
        return {rng.choice("pq"): round(rng.uniform(0.02, 0.98), 3)}

    return {f"c{number}": law() for number in range(size)}


def _scheme(rng, names, name):
    """Any graph at all: loops, voters, mirrors, doubled links and dead ends."""
    pool = rng.sample(names, len(names))
    nodes = {}
    for number in range(rng.randint(2, 9)):
        is_block = rng.random() < 0.75
        component = pool.pop() if is_block and pool and rng.random() < 0.85 else rng.choice(names)
        nodes[f"n{number}"] = {"component": component} if is_block else {}
    order = ["in", *nodes, "out"]
    arcs = [(rng.choice(order[max(0, i - 3) : i]), order[i]) for i in range(1, len(order))]
    arcs += [(order[i], rng.choice(order[i + 1 : i + 4])) for i in range(1, len(order) - 1)]
    arcs = list(dict.fromkeys(arcs)) + [
        (rng.choice(order[1:]), rng.choice(order[:-1])) for _ in range(rng.randint(0, 2))
    ]
    two_way_share = rng.choice([0, 0.3, 1])
    links = [{"from": u, "to": v, "two_way": rng.random() < two_way_share} for u, v in arcs]
    for key, inputs in Counter(link["to"] for link in links).items():
        if key != "in" and inputs > 1 and rng.random() < 0.2:
            nodes.setdefault(key, {})["need"] = rng.randint(2, inputs)
    return {"name": name, "kind": "rbd", "nodes": nodes, "links": links}


def _tree(rng, names, name, negation):
    kinds = ["and", "or", "or", "vote"] + (["not", "xor", "nand", "nor"] if negation else [])
    gates, unused = {}, []
    for number in range(rng.randint(1, 6)):
        kind, pool = rng.choice(kinds), [*names, *gates]
        inputs = rng.sample(pool, min(len(pool), rng.randint(1, 3)))
        inputs = [*unused[-1:], *inputs][: 1 if kind == "not" else 4]
        gates[f"g{number}"] = {"type": kind, "inputs": inputs}
        if kind == "vote":
            gates[f"g{number}"]["at_least"] = rng.randint(1, len(inputs))
        unused.append(f"g{number}")
    return {"name": name, "kind": "fault_tree", "top": unused[-1], "gates": gates, "success": rng.random() < 0.2}


def random_project(seed, kind=None, *, negation=True, nested=True):
    rng = random.Random(seed)
    components = _components(rng, rng.randint(3, 7))

    def diagram(kind, name):
        names = list(components)
        return _scheme(rng, names, name) if kind == "rbd" else _tree(rng, names, name, negation and rng.random() < 0.5)

    inner = []
    if nested and rng.random() < 0.3:
        inner.append(diagram(rng.choice(["rbd", "tree"]), "Inner"))
        components["sub"] = {"diagram": "Inner"}
    return project_data(components, diagram(kind or rng.choice(["rbd", "tree"]), "Main"), *inner)


def random_structure(seed, *, bridges=True):
    """Text for the typed-structure parser, with every element used once."""
    rng, numbers = random.Random(seed), count(1)

    def part(depth):
        kind = rng.choice(["*", "+", "of", "bridge" if bridges else "*"])
        if depth == 0 or (depth < 3 and rng.random() < 0.5):
            return str(next(numbers))
        members = [part(depth - 1) for _ in range(5 if kind == "bridge" else rng.randint(2, 3))]
        if kind == "bridge":
            # A voter has a direction, so the middle is kept free of them.
            members[2] = rng.choice(["{}", "{} * {}", "{} + {}"]).format(next(numbers), next(numbers))
        if kind in "*+":
            return f"({f' {kind} '.join(members)})"
        return f"{'2of' if kind == 'of' else kind}({', '.join(members)})"

    return part(3)


def tangled_tree(seed, events=11, gates=16, negation=False):
    """Gates that share many inputs, so that simplifying has work to do."""
    rng = random.Random(seed)
    names = [f"e{n}" for n in range(events)]
    pool, unused, made = list(names), list(names), {}
    for number in range(gates):
        kind = rng.choice(["and", "or"] * 3 + ["vote"] + ["xor", "nand", "not"] * negation)
        fresh = [unused.pop(rng.randrange(len(unused))) for _ in range(min(len(unused), rng.randint(1, 3)))]
        inputs = list(dict.fromkeys(fresh + rng.sample(pool, rng.randint(0 if len(fresh) > 1 else 2, 2))))
        if number == gates - 1:
            kind, inputs = "or" if seed % 2 else "and", list(dict.fromkeys(inputs + unused))
        gate = {"type": kind, "inputs": inputs[:1] if kind == "not" else inputs}
        made[f"g{number}"] = gate | ({"at_least": (len(inputs) + 1) // 2} if kind == "vote" else {})
        pool.append(f"g{number}")
        unused.append(f"g{number}")
    tree = {"name": "Main", "kind": "fault_tree", "top": f"g{gates - 1}", "gates": made}
    components = {name: {"q": rng.choice([1e-9, 0.01, 0.3, 0.6])} for name in names}
    return {"format": 1, "components": components, "diagrams": [tree]}


def random_network(seed, blocks=9, junctions=3):
    """Loops, and links both one-way and two-way."""
    rng = random.Random(seed)
    nodes = {f"b{n}": {"component": f"b{n}"} for n in range(blocks)} | {f"j{n}": {} for n in range(junctions)}
    keys = rng.sample(list(nodes), len(nodes))
    pairs = {*pairwise(keys), *(tuple(rng.sample(keys, 2)) for _ in range(len(keys)))}
    links = [{"from": a, "to": b, "two_way": rng.random() < 0.6} for a, b in sorted(pairs)]
    links += [{"from": "in", "to": key} for key in keys[:2]] + [{"from": key, "to": "out"} for key in keys[-2:]]
    components = {f"b{n}": {"q": rng.choice([1e-9, 0.1, 0.5])} for n in range(blocks)}
    if seed % 4 == 0:
        components["b0"] = {"state": "failed" if seed % 8 else "working"}
    scheme = {"name": "Main", "kind": "rbd", "nodes": nodes, "links": links}
    return {"format": 1, "components": components, "diagrams": [scheme]}
