"""Linking, relinking and deleting in a block diagram."""

from collections.abc import Collection
from dataclasses import replace

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.drawing.scheme_layout import SERIES_GAP
from pathcut.drawing.shapes import snapped
from pathcut.editing.edit import Edit, changed, kept_tidy
from pathcut.editing.scheme_draft import SchemeDraft
from pathcut.model.graphs import nx
from pathcut.model.items import Item
from pathcut.model.project import IN, OUT, TERMINALS, BlockDiagram, Link, Node, Point, Project


def _directed(source: str, target: str, two_way: bool) -> Link:
    """Nothing flows into the input or out of the output, so a link drawn that way is turned round."""
    if target == IN or source == OUT:
        source, target = target, source
    return Link(source, target, two_way and source != IN and target != OUT)


def link_targets(diagram: BlockDiagram, source: str, *, two_way: bool) -> set[str]:
    arcs = {arc for link in diagram.links for arc in link.arcs}
    return {key for key in diagram.nodes if key != source and not arcs.issuperset(_directed(source, key, two_way).arcs)}


def _join(draft: SchemeDraft, source: str, target: str, two_way: bool) -> Item:
    if target not in link_targets(draft.diagram(), source, two_way=two_way):
        raise PathcutError(_("These two are linked already."))
    link = _directed(source, target, two_way)
    # A link each way is one two-way link.
    if draft.find(link.target, link.source) or draft.find(link.source, link.target):
        link = replace(link, two_way=True)
        draft.unlink(link.target, link.source)
        draft.unlink(link.source, link.target)
    draft.links.append(link)
    return Item("link", link.source, link.target)


def connect(project: Project, diagram: BlockDiagram, source: str, target: str, *, two_way: bool) -> Edit:
    draft = SchemeDraft(diagram)
    _join(draft, source, target, two_way)
    return changed(project, draft.diagram(), ())


def connect_to_link(
    project: Project, diagram: BlockDiagram, source: str, link: Item, at: Point, *, two_way: bool
) -> Edit:
    """Through a new junction in that link."""
    draft = SchemeDraft(diagram)
    old = draft.find(link.name, link.other)
    assert old is not None
    junction = draft.add(Node(position=at))
    draft.links.remove(old)
    draft.links += [Link(old.source, junction, old.two_way), Link(junction, old.target, old.two_way)]
    if source not in old.arcs[0]:
        _join(draft, source, junction, two_way)
    return changed(project, draft.diagram(), ())


def reconnect(project: Project, diagram: BlockDiagram, item: Item, source: str, target: str) -> Edit:
    draft = SchemeDraft(diagram)
    old = draft.find(item.name, item.other)
    assert old is not None
    draft.unlink(item.name, item.other)
    selection = [_join(draft, source, target, old.two_way)]
    return changed(project, draft.diagram(), selection)


def set_two_way(project: Project, diagram: BlockDiagram, items: Collection[Item], two_way: bool) -> Edit:
    links = (replace(k, two_way=two_way) if Item("link", k.source, k.target) in items else k for k in diagram.links)
    return changed(project, replace(diagram, links=tuple(links)))


def reverse_links(project: Project, diagram: BlockDiagram, items: Collection[Item]) -> Edit:
    links = (
        Link(k.target, k.source, k.two_way) if Item("link", k.source, k.target) in items else k for k in diagram.links
    )
    selection = [Item("link", item.other, item.name) for item in items if item.kind == "link"]
    return changed(project, replace(diagram, links=tuple(links)), selection)


def set_need(project: Project, diagram: BlockDiagram, key: str, need: int) -> Edit:
    nodes = {**diagram.nodes, key: replace(diagram.nodes[key], need=need)}
    return kept_tidy(project, changed(project, replace(diagram, nodes=nodes)), diagram.name)


def delete_from_scheme(project: Project, diagram: BlockDiagram, items: Collection[Item]) -> Edit:
    """What was in series leaves no gap: its neighbours are linked and moved together."""
    draft = SchemeDraft(diagram)
    keys = {item.name for item in items if item.kind == "node" and item.name not in TERMINALS}
    for item in items:
        if item.kind == "link" and item.name not in keys and item.other not in keys:
            draft.unlink(item.name, item.other)
    entering, leaving = draft.boundary(keys)
    was_through = bool(entering and leaving)
    for group in _clusters(draft, keys):
        _close_gap(draft, group)
    if len(draft.nodes) == len(TERMINALS) and keys:
        draft.links = []
    edit = changed(project, draft.diagram(), ())
    return kept_tidy(project, edit, diagram.name) if was_through else edit


def _clusters(draft: SchemeDraft, keys: set[str]) -> list[set[str]]:
    """The nodes to delete, in groups that are linked among themselves."""
    graph = nx.Graph()
    graph.add_nodes_from(key for key in draft.nodes if key in keys)
    graph.add_edges_from(link.arcs[0] for link in draft.links if link.source in keys and link.target in keys)
    return list(nx.connected_components(graph))


def _close_gap(draft: SchemeDraft, group: set[str]) -> None:
    entering, leaving = draft.boundary(group)
    gap = draft.box(group)
    draft.remove(group)
    sources, targets = (
        list(dict.fromkeys(ends)) for ends in ([k.source for k in entering], [k.target for k in leaving])
    )
    if not sources or not targets:
        return
    arcs = [arc for link in draft.links for arc in link.arcs]
    two_way = all(link.two_way for link in entering + leaving)
    if two_way:
        stranded = (sum(key in link.arcs[0] for link in draft.links) == 1 for key in {*sources, *targets} - {IN, OUT})
        in_series = len(sources) == len(targets) == 1 and any(stranded)
    else:
        in_series = not any(u in sources for u, _v in arcs) or not any(v in targets for _u, v in arcs)
    if not in_series:
        return
    if len(sources) > 1 and any(draft.nodes[key].need > 1 for key in targets):
        # They were one input of the voter, and must stay one.
        middle = draft.add(Node(position=(snapped((gap.left + gap.right) / 2), snapped((gap.top + gap.bottom) / 2))))
        draft.links += [*(Link(key, middle) for key in sources), *(Link(middle, key) for key in targets)]
        return
    for source in sources:
        for target in targets:
            draft.link(source, target, two_way)
    _pull_together(draft, gap.left, gap.right)


def _pull_together(draft: SchemeDraft, left: float, right: float) -> None:
    later = [key for key in draft.nodes if draft.box([key]).left >= right]
    earlier = draft.nodes.keys() - set(later)
    if later and earlier:
        slack = min(right - left + SERIES_GAP, draft.box(later).left - draft.box(earlier).right - SERIES_GAP)
        draft.shift(later, -max(snapped(slack), 0), 0)
