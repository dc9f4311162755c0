"""The properties of the selection, or of the diagram when nothing is selected."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QFrame,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSpinBox,
    QWidget,
)

from pathcut.base.i18n import _
from pathcut.editing import component_data, names, trees
from pathcut.editing.edit import Edit
from pathcut.editing.pieces import GATES, NEW_BLOCK, NEW_EVENTS
from pathcut.model.components import House, Side
from pathcut.model.descriptions import describe_law, diagram_kind, gate_title
from pathcut.model.items import Item, component_at
from pathcut.model.problems import node_title
from pathcut.model.project import BlockDiagram, FaultTree
from pathcut.ui import entries
from pathcut.ui.dialogs import plain_label
from pathcut.ui.document import Document


class PropertiesPanel(QScrollArea):
    """One form whose rows come and go. Its fields are never rebuilt, so the focus survives an edit."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._fields: list[QWidget] = []
        self._shown: set[QWidget] = set()
        self.setWidget(page := QWidget())
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(210)
        self._form = QFormLayout(page)
        self._form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapAllRows)
        self._form.setVerticalSpacing(4)
        self.heading = plain_label(wraps=True)
        self.heading.setStyleSheet("font-weight: bold; margin-bottom: 4px")
        self._form.addRow(self.heading)
        self.name = self._line(_("Name"), self._rename)
        self.title = self._line(_("Project title"), self._retitle)
        self.p = self._line(_("p, probability of working"), partial(self._set_probability, "p"))
        self.q = self._line(_("q, probability of failure"), partial(self._set_probability, "q"))
        self.state = self._choice(
            _("State"), [_("may fail"), _("known to work"), _("known to have failed")], self._set_state
        )
        self.gate_type = self._choice(_("Type"), [gate_title(kind) for kind in GATES], self._set_gate_type)
        self.need = QSpinBox(minimum=1, maximum=entries.MAX_NEED)
        self.need.setKeyboardTracking(False)
        self._add_row(_("Inputs needed"), self.need)
        self.need.valueChanged.connect(lambda need: entries.set_need(document, document.selection[0], need))
        self.label = self._line(_("Description"), self._describe)
        self.undeveloped, self.two_way = QCheckBox(_("Undeveloped")), QCheckBox(_("Two-way"))
        self.undeveloped.clicked.connect(self._set_undeveloped)
        self.two_way.clicked.connect(lambda: entries.toggle_two_way(document))
        self.open_inner = QPushButton(_("Open sub-diagram"))
        self.open_inner.clicked.connect(self._open_inner)
        self.hint = plain_label(wraps=True)
        self.hint.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.hint.setContentsMargins(0, 10, 0, 0)
        for widget in (self.undeveloped, self.two_way, self.open_inner, self.hint):
            self._form.addRow(widget)
            self._fields.append(widget)
        document.changed.connect(self._follow)
        document.selection_changed.connect(self._follow)

    def _add_row(self, title: str, field: QWidget) -> None:
        field.setAccessibleName(title)
        self._form.addRow(title, field)
        self._fields.append(field)

    def _line(self, title: str, accept: Callable[[str], object]) -> QLineEdit:
        line = QLineEdit()

        def commit() -> None:
            if line.isModified():
                line.setModified(False)
                accept(line.text())
                self._follow()

        line.editingFinished.connect(commit)
        self._add_row(title, line)
        return line

    def _choice(self, title: str, options: list[str], accept: Callable[[int], object]) -> QComboBox:
        box = QComboBox()
        box.addItems(options)
        box.activated.connect(accept)
        self._add_row(title, box)
        return box

    def _follow(self) -> None:
        document, self._shown = self._document, {self.heading, self.hint}
        selection = document.selection
        if document.selected_components:
            self._show_components(document.selected_components)
        elif not selection:
            self._show_diagram()
        elif all(item.kind == "link" for item in selection):
            self._texts(_("Link"), _("Drag an end of the link to move it. A double click makes it two-way."))
            self.two_way.setChecked(entries.selected_links_are_two_way(document))
            self._shown.add(self.two_way)
        elif len(selection) == 1:
            self._show_symbol(selection[0])
        else:
            self._texts(_("Selected: {count}", count=len(selection)), "")
        if len(selection) == 1 and (need := entries.need_of(document.diagram, selection[0])) is not None:
            with QSignalBlocker(self.need):
                self.need.setValue(need)
            self._shown.add(self.need)
        for field in self._fields:
            self._form.setRowVisible(field, field in self._shown)

    def _texts(self, heading: str, hint: str) -> None:
        self.heading.setText(heading)
        self.hint.setText(hint)

    def _fill(self, line: QLineEdit, values: set[str]) -> None:
        line.setText(next(iter(values)) if len(values) == 1 else "")
        line.setPlaceholderText(_("several values") if len(values) > 1 else "")
        line.setCursorPosition(0)
        self._shown.add(line)

    def _show_diagram(self) -> None:
        diagram = self._document.diagram
        hint = _("To draw a link, point at a symbol and drag one of its dots. F1 lists the keys.")
        self._texts(diagram_kind(diagram), hint)
        self._fill(self.name, {diagram.name})
        self._fill(self.title, {self._document.project.title})

    def _show_components(self, selected: list[str]) -> None:
        project, diagram = self._document.project, self._document.diagram
        components = [project.components[name] for name in selected]
        own_data = [name for name in selected if project.sub_diagram_of(name) is None]
        hint = _("On the diagram, just type the value, such as 0.95 or q = 0.05. Tab goes to the next element.")
        if isinstance(diagram, FaultTree) and not diagram.success:
            hint = _(
                "On the diagram, just type q, the probability of the event, such as 0.05. Tab goes to the next one."
            )
        if len(selected) == 1:
            uses = sum(each.component_uses().count(selected[0]) for each in project.diagrams)
            shared = _("Its places in the project: {count}. All share these data.", count=uses) if uses > 1 else ""
            about = "\n\n".join(filter(None, [describe_law(components[0].law), shared, hint if own_data else ""]))
            self._texts(_("Block") if isinstance(diagram, BlockDiagram) else _("Event"), about)
            self._fill(self.name, {selected[0]})
        else:
            self._texts(_("Selected: {count}", count=len(selected)), hint)
        self._fill(self.label, {component.label for component in components})
        if not own_data:
            self._shown.add(self.open_inner)
            return
        states = {1 + each.law.failed if isinstance(each.law, House) else 0 for each in components}
        self.state.setCurrentIndex(states.pop() if len(states) == 1 else -1)
        self._shown.add(self.state)
        if entries.selected_links(self._document):
            self.two_way.setChecked(entries.selected_links_are_two_way(self._document))
            self._shown.add(self.two_way)
        if self.state.currentIndex() <= 0:
            self._fill(self.p, {component_data.typed_text(project, name, "p") for name in own_data})
            self._fill(self.q, {component_data.typed_text(project, name, "q") for name in own_data})
            if isinstance(diagram, FaultTree):
                self.undeveloped.setChecked(all(component.undeveloped for component in components))
                self._shown.add(self.undeveloped)

    def _show_symbol(self, item: Item) -> None:
        diagram = self._document.diagram
        if item.kind == "note":
            self._texts(_("Note"), _("Double-click it to write. Shift+Enter starts a new line."))
        elif isinstance(diagram, BlockDiagram):
            hint = (
                _("P adds a branch to its group, and a digit sets how many are needed.")
                if diagram.nodes[item.name].need > 1
                else ""
            )
            self._texts(node_title(diagram, item.name), hint)
        elif item.kind == "gate":
            gate = diagram.gates[item.name]
            self._texts(
                _("Top gate") if item.name == diagram.top else _("Gate"),
                _("E adds an event under it, O an OR and A an AND."),
            )
            self._fill(self.name, {item.name})
            self._fill(self.label, {gate.label})
            self.gate_type.setCurrentIndex(GATES.index(gate.type))
            self._shown.add(self.gate_type)
        elif item.kind == "input":
            self._texts(_("Transfer"), _("Double-click it to go to gate “{name}”.", name=item.name))
        else:
            self._texts(_("Link"), _("Drag an end of the link to move it."))

    def _rename(self, text: str) -> None:
        document = self._document
        elements = [item for item in document.selection if component_at(document.diagram, item)]
        if document.selection:
            entries.rename(self, document, (elements or document.selection)[0], text)
        else:
            document.edit(_("Rename"), names.rename_diagram, document.diagram.name, text)

    def _retitle(self, text: str) -> None:
        self._document.edit(_("Rename"), lambda project: Edit(replace(project, title=text.strip())))

    def _set_probability(self, side: Side, text: str) -> None:
        entries.set_probability(self._document, self._document.selected_components, side, text)

    def _set_state(self, index: int) -> None:
        project = self._document.project
        chosen = [name for name in self._document.selected_components if project.sub_diagram_of(name) is None]
        if index == 0:
            chosen = [name for name in chosen if isinstance(project.components[name].law, House)]
        default = NEW_BLOCK if isinstance(self._document.diagram, BlockDiagram) else NEW_EVENTS["event"]
        self._document.edit(
            _("Change probability"), component_data.set_law, chosen, House(index == 2) if index else default.law
        )

    def _set_gate_type(self, index: int) -> None:
        self._document.edit_diagram(_("Change gate"), trees.change_gate, self._document.selection[0].name, GATES[index])

    def _describe(self, text: str) -> None:
        document = self._document
        if selected := document.selected_components:
            document.edit(
                _("Change description"), component_data.set_fields, {(name, "label"): text for name in selected}
            )
        else:
            document.edit_diagram(_("Change description"), trees.label_gate, document.selection[0].name, text)

    def _set_undeveloped(self, undeveloped: bool) -> None:
        self._document.edit(
            _("Undeveloped"), component_data.set_undeveloped, self._document.selected_components, undeveloped
        )

    def _open_inner(self) -> None:
        if inner := self._document.project.sub_diagram_of(self._document.selected_components[0]):
            self._document.show(inner)
