"""Adding to a block diagram: loose, in series and in parallel."""

from collections.abc import Collection
from dataclasses import replace

from pathcut.base.errors import PathcutError
from pathcut.base.i18n import _
from pathcut.drawing.scheme_layout import BRANCH_GAP, SERIES_GAP
from pathcut.drawing.shapes import GRID, snapped
from pathcut.editing.edit import Edit, changed, kept_tidy
from pathcut.editing.pieces import Fragment
from pathcut.editing.scheme_draft import End, Implant, SchemeDraft
from pathcut.model.items import Item
from pathcut.model.project import IN, OUT, TERMINALS, BlockDiagram, Link, Point, Project


def _done(project: Project, draft: SchemeDraft, fragment: Fragment, new: Implant) -> Edit:
    # Of a group that ends in a voter just that is selected, so that the next keys set its m and its n.
    ends_in_voter = len(new.exits) == 1 and draft.nodes[new.exits[0]].need > 1
    selection = [Item("node", key) for key in (new.exits if ends_in_voter else new.nodes)]
    return changed(fragment.added_to(project), draft.diagram(), selection)


def _arranged(project: Project, draft: SchemeDraft, fragment: Fragment, new: Implant) -> Edit:
    return kept_tidy(project, _done(project, draft, fragment, new), draft.diagram().name)


def _centre_on(draft: SchemeDraft, new: Implant, at: Point) -> None:
    box = draft.box(new.nodes)
    draft.shift(new.nodes, snapped(at[0] - (box.left + box.right) / 2), snapped(at[1]))


def add_loose(project: Project, diagram: BlockDiagram, fragment: Fragment, at: Point) -> Edit:
    draft = SchemeDraft(diagram)
    new = draft.implant(fragment.scheme, single_entry=True, single_exit=True)
    _centre_on(draft, new, at)
    return _done(project, draft, fragment, new)


def add_linked(project: Project, diagram: BlockDiagram, fragment: Fragment, at: Point, source: End) -> Edit:
    """At the loose end of a link drawn from `source`."""
    draft = SchemeDraft(diagram)
    backwards = source.node == OUT
    new = draft.implant_between(fragment.scheme, [] if backwards else [source], [source] if backwards else [])
    _centre_on(draft, new, at)
    return _done(project, draft, fragment, new)


def _is_voter(fragment: Fragment) -> bool:
    return [node.need > 1 for key, node in fragment.scheme.nodes.items() if key not in TERMINALS] == [True]


def _fit_for(ends: list[End], fragment: Fragment, project: Project) -> Fragment:
    """A voter works one way only. Between two-way links its group goes in as one block, which conducts both ways."""
    if not any(end.two_way for end in ends) or all(node.need == 1 for node in fragment.scheme.nodes.values()):
        return fragment
    if _is_voter(fragment):
        raise PathcutError(_("A voter works one way only, so it cannot go into a two-way link. Use “m of n” here."))
    return fragment.folded(project)


def _insert(project: Project, draft: SchemeDraft, fragment: Fragment, sources: list[End], targets: list[End]) -> Edit:
    fragment = _fit_for(sources + targets, fragment, project)
    new = draft.implant_between(fragment.scheme, sources, targets)
    before, after = (draft.box(end.node for end in ends) for ends in (sources or targets, targets or sources))
    box = draft.box(new.nodes)
    if len(sources) == len(targets) == 1 and before.left < after.right + 1 and after.left < before.right + 1:
        # An upright link, as in the middle of a bridge.
        upper = min(before, after, key=lambda each: each.top)
        _centre_on(draft, new, ((upper.left + upper.right) / 2, upper.bottom + SERIES_GAP - box.top))
        draft.make_room(new.nodes, 1, upper.bottom)
    else:
        # On the row of the end that has this link to itself, so that a branch stays a branch.
        forks = bool(targets) and any(len(draft.boundary([end.node])[1]) > len(new.entries) for end in sources)
        row = after if forks or not sources else before
        left = before.right + SERIES_GAP if sources else after.left - SERIES_GAP - box.width
        draft.shift(new.nodes, snapped(left - box.left), snapped((row.top + row.bottom) / 2))
        if sources:
            draft.make_room(new.nodes, 0, before.right)
        if (
            (lag := draft.box(new.nodes).right + SERIES_GAP - draft.box(end.node for end in targets).left) > 0
            and sources
            and targets
        ):
            edge = min(draft.position(end.node)[0] for end in targets)
            later = [
                key for key in draft.nodes if key not in new.nodes and draft.position(key)[0] >= edge > before.right
            ]
            draft.shift(later, snapped(lag), 0)
    return _arranged(project, draft, fragment, new)


def insert_in_link(project: Project, diagram: BlockDiagram, fragment: Fragment, item: Item) -> Edit:
    """In series. A voter gathers all the branches that meet where this link ends."""
    draft = SchemeDraft(diagram)
    link = draft.find(item.name, item.other) or Link(item.name, item.other)
    gathered = [link]
    if _is_voter(fragment) and not link.two_way:
        gathered = [other for other in diagram.links if other.target == link.target and not other.two_way] or gathered
    draft.cut(gathered)
    sources = [End(other.source, other.two_way) for other in gathered]
    return _insert(project, draft, fragment, sources, [End(link.target, link.two_way)])


def _with_interior(draft: SchemeDraft, keys: Collection[str]) -> set[str]:
    """These nodes, and the junctions and voters that only they feed and that close their group."""
    group = {key for key in keys if key not in TERMINALS}
    while True:
        entering, leaving = draft.boundary(group)
        extra = set()
        for key in {link.target for link in leaving} - set(TERMINALS):
            sources = {u for link in draft.links for u, v in link.arcs if v == key}
            node = draft.nodes[key]
            leads_back_in = any(link.source == key for link in entering)
            if node.component is None and sources <= group and (node.need > 1 or leads_back_in):
                extra.add(key)
        if not extra:
            return group
        group |= extra


def group_of(diagram: BlockDiagram, items: Collection[Item]) -> set[str]:
    return _with_interior(SchemeDraft(diagram), [item.name for item in items if item.kind == "node"])


def add_in_series(project: Project, diagram: BlockDiagram, fragment: Fragment, items: Collection[Item]) -> Edit:
    """After the selection; with nothing selected, at the end of the scheme."""
    draft, group = SchemeDraft(diagram), group_of(diagram, items)
    links = [item for item in items if item.kind == "link"]
    if links and not group:
        return insert_in_link(project, diagram, fragment, links[0])
    if group:
        leaving = draft.boundary(group)[1]
        onward = {u for link in diagram.links for u, v in link.arcs if u in group and v in group}
        sources = [End(link.source, link.two_way) for link in leaving] or [End(key) for key in sorted(group - onward)]
        if leaving and _is_voter(fragment):
            return insert_in_link(project, diagram, fragment, Item("link", leaving[0].source, leaving[0].target))
    else:
        at_start = Item("node", IN) in items
        leaving = [link for link in diagram.links if (link.source == IN if at_start else link.target == OUT)]
        if not leaving or diagram.nodes[OUT].need > 1:
            leaving = [Link(IN, OUT)] if not diagram.links else leaving[:1]
        sources = [End(link.source) for link in leaving]
        if not leaving:
            return _insert(project, draft, fragment, [End(IN)] if at_start else [], [] if at_start else [End(OUT)])
    targets = [End(link.target, link.two_way and bool(group)) for link in leaving]
    if len(set(sources)) * len(set(targets)) > len(leaving) > 0 or (
        len(set(sources)) > 1 and _any_voter(draft, targets)
    ):
        raise PathcutError(_("The selection has several outputs. Select one block, one link or a whole group."))
    draft.cut(leaving)
    return _insert(project, draft, fragment, list(dict.fromkeys(sources)), list(dict.fromkeys(targets)))


def _any_voter(draft: SchemeDraft, ends: list[End]) -> bool:
    return any(draft.nodes[end.node].need > 1 for end in ends)


def add_in_parallel(project: Project, diagram: BlockDiagram, fragment: Fragment, items: Collection[Item]) -> Edit:
    """Beside the selection; with nothing selected, beside the whole scheme. In an m-of-n group, n grows."""
    draft = SchemeDraft(diagram)
    keys = [item.name for item in items if item.kind == "node"]
    if len(keys) == 1 and diagram.nodes[keys[0]].need > 1 and (feeding := draft.boundary(keys)[0]):
        keys = [max((link.source for link in feeding), key=lambda key: draft.position(key)[1])]
    group = _with_interior(draft, keys) or set(diagram.nodes) - set(TERMINALS)
    if not group:
        return add_in_series(project, diagram, fragment, ())
    entering, leaving = draft.boundary(group)
    if not entering and not leaving:
        raise PathcutError(_("Link the block into the scheme first; then another can go in parallel with it."))
    sources = list(dict.fromkeys(End(link.source, link.two_way) for link in entering))
    targets = list(dict.fromkeys(End(link.target, link.two_way) for link in leaving))
    fragment = _fit_for(sources + targets, fragment, project)
    new = draft.implant_between(fragment.scheme, sources, targets)
    if len(group) == 1 and len(new.entries) == 1 and (need := diagram.nodes[next(iter(group))].need) > 1:
        draft.nodes[new.entries[0]] = replace(draft.nodes[new.entries[0]], need=need)
    beside, box = draft.box(group), draft.box(new.nodes)
    around = [draft.position(end.node)[0] for end in sources + targets]
    if len(around) > 1 and all(beside.left <= x <= beside.right for x in around):
        draft.shift(new.nodes, snapped(beside.right + BRANCH_GAP - box.left), snapped((beside.top + beside.bottom) / 2))
        draft.make_room(new.nodes, 0, beside.right)
    else:
        draft.shift(new.nodes, snapped(beside.left - box.left), snapped(beside.bottom + BRANCH_GAP - box.top))
        if box.width > beside.width:
            later = [key for key in draft.nodes if key not in new.nodes and draft.position(key)[0] > beside.right]
            draft.shift(later, snapped(box.width - beside.width), 0)
        draft.make_room(new.nodes, 1, beside.bottom - GRID, BRANCH_GAP)
    return _arranged(project, draft, fragment, new)
