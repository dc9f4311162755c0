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


def grid(size):
    """Junctions in a square, with a two-way block between each two neighbours."""
    nodes = {f"j{x}_{y}": {"position": [200 * x, 140 * y]} for x in range(size) for y in range(size)}
    links = [{"from": "in", "to": "j0_0"}, {"from": f"j{size - 1}_{size - 1}", "to": "out"}]
    names = []
    for x, y, dx, dy in [(x, y, dx, 1 - dx) for x in range(size) for y in range(size) for dx in (0, 1)]:
        if x + dx < size and y + dy < size:
            names.append(name := f"e{len(names)}")
            nodes[name] = {"component": name, "position": [200 * x + 100 * dx, 140 * y + 70 * dy]}
            links += [{"from": name, "to": end, "two_way": True} for end in (f"j{x}_{y}", f"j{x + dx}_{y + dy}")]
    return pathcut.build(project_data(equal(names), {"name": "Grid", "kind": "rbd", "nodes": nodes, "links": links}))


OPEN_PSA = """<?xml version="1.0"?>
<opsa-mef>
  <define-fault-tree name="Cooling">
    <define-gate name="NoFlow">
      <label>No  coolant
        flows</label>
      <and><gate name="TrainA"/><or><event name="Power"/><basic-event name="PumpB"/></or></and>
    </define-gate>
    <define-gate name="TrainA"><or><basic-event name="Power"/><basic-event name="PumpA"/></or></define-gate>
  </define-fault-tree>
  <model-data>
    <define-basic-event name="Power"><float value="0.1"/></define-basic-event>
    <define-basic-event name="PumpA"><float value="0.2"/></define-basic-event>
    <define-basic-event name="PumpB"><parameter name="old"/></define-basic-event>
    <define-parameter name="old"><float value="3e-1"/></define-parameter>
  </model-data>
</opsa-mef>
"""


def single(components, time=1000, **more):
    """A scheme of one block, "G"."""
    return pathcut.build(project_data(components, scheme_data("in>G G>out", components), time=time, **more))
