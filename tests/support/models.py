"""Models written the way a project file is."""

from dataclasses import replace

import pathcut
from pathcut.drawing.layout import placed
from pathcut.editing.pieces import Fragment
from pathcut.editing.typed_structure import parse_structure
from pathcut.model.project import Project

BRIDGE_LINKS = "in>1 in>2 1>a 2>b a=3 3=b a>4 b>5 4>out 5>out"
FIFTEEN = "1 * bridge(2 + 3, 4 + 5, 6 * 7, 8 + 9, 10 + 11) * 2of(12, 13, 14, 15)"
FIFTEEN_DATA = [0.95, 0.94, 0.94, 0.94, 0.93, 0.93, 0.93, 0.93, 0.93, 0.94, 0.94, 0.94, 0.96, 0.96, 0.96]
FIFTEEN_P = 0.9496411636981499


def scheme_data(links, components, needs=(), name="Scheme"):
    """`a>b` is a one-way link and `a=b` a two-way one. A node named after a component is its block."""
    ends = [(*word.replace("=", ">").split(">"), "=" in word) for word in links.split()]
    keys = dict.fromkeys(key for *pair, _ in ends for key in pair if key not in ("in", "out"))
    nodes = {key: {"component": key.rstrip("'")} if key.rstrip("'") in components else {} for key in keys}
    for key, need in dict(needs).items():
        nodes.setdefault(key, {})["need"] = need
    links = [{"from": source, "to": target, "two_way": two_way} for source, target, two_way in ends]
    return {"name": name, "kind": "rbd", "nodes": nodes, "links": links}


def tree_data(gates, name="Tree"):
    """Each gate is "type input input ...", where a number as the type is a vote. The first is the top."""

    def gate(text):
        kind, *inputs = text.split()
        return {"inputs": inputs} | ({"type": "vote", "at_least": int(kind)} if kind.isdigit() else {"type": kind})

    return {
        "name": name,
        "kind": "fault_tree",
        "top": next(iter(gates)),
        "gates": {n: gate(t) for n, t in gates.items()},
    }


def project_data(components, *diagrams, **more):
    return {"format": 1, "components": components, "diagrams": list(diagrams), **more}


def equal(names, **law):
    return {name: dict(law or {"p": 0.9}) for name in names}


def scheme(links, components=None, needs=()):
    components = components or equal(sorted({c for c in links if c.isdigit()}))
    return pathcut.build(project_data(components, scheme_data(links, components, needs)))


def tree(gates, components=None):
    inputs = {name for text in gates.values() for name in text.split()[1:]} - set(gates)
    return pathcut.build(project_data(components or equal(sorted(inputs), q=0.1), tree_data(gates)))


def bridge():
    return scheme(BRIDGE_LINKS)


def typed(text):
    fragment = Fragment.of(parse_structure(text), Project())
    project = Project(fragment.components)
    return project.with_diagram(placed(replace(fragment.scheme, name="Scheme"), project))
