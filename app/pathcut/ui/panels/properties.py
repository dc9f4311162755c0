"""The properties of the selection, or of the diagram and the project when nothing is selected."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton, QScrollArea, QVBoxLayout, QWidget

from pathcut.base.i18n import _
from pathcut.editing import component_data, names, resources, trees
from pathcut.editing.pieces import GATES
from pathcut.model.components import Exponential, Fixed, House
from pathcut.model.descriptions import diagram_kind, gate_title
from pathcut.model.items import Item, component_at
from pathcut.model.problems import node_title
from pathcut.model.project import BlockDiagram, FaultTree
from pathcut.ui import entries
from pathcut.ui.document import Document
from pathcut.ui.panels.forms import Form, Remark
from pathcut.ui.panels.law_form import LawForm, MissionForm


class PropertiesPanel(QScrollArea):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.form = PropertiesForm(document)
        self.law, self.mission = self.form.law, self.form.mission
        self.setWidget(page := QWidget())
        column = QVBoxLayout(page)
        column.setContentsMargins(8, 4, 8, 8)
        column.addWidget(self.form)
        column.addStretch()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("n" * 32))
        document.changed.connect(self.form.follow)
        document.selection_changed.connect(self.form.follow)


class PropertiesForm(Form):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.heading = Remark()
        font = self.heading.font()
        font.setBold(True)
        self.heading.setFont(font)
        self.add(self.heading)
        self.name = self.line(_("Name"), self._rename)
        self.title = self.line(_("Project title"), self._retitle)
        self.law, self.mission = LawForm(document), MissionForm(document)
        self.add(self.law)
        self.add(self.mission)
        self.gate_type = self.choice(_("Type"), {kind: gate_title(kind) for kind in GATES}, self._set_gate_type)
        self.need = self.counter(
            _("Inputs needed"), entries.MAX_NEED, lambda need: entries.set_need(document, document.selection[0], need)
        )
        self.label = self.line(_("Description"), self._describe)
        self.resources = self.line(_("Resources"), self._set_resources)
        self.options = self.line(_("Types to choose from"), self._set_options)
        self.resources.setToolTip(_("Type resources such as: cost = 2; weight = 5"))
        self.options.setToolTip(
            _("The elements that optimal redundancy may put in this block, such as: A; B. A new name makes a new type.")
        )
        self.undeveloped = self.tick(_("Undeveloped"), self._set_undeveloped)
        self.two_way = self.tick(_("Two-way"), lambda _ticked: entries.toggle_two_way(document))
        self.open_inner = QPushButton(_("Open sub-diagram"))
        self.open_inner.clicked.connect(self._open_inner)
        self.add(self.open_inner)
        self.hint = self.remark()

    def fill(self) -> None:
        document, selection = self.document, self.document.selection
        if document.selected_components:
            self._show_components(document.selected_components)
        elif not selection:
            self._show_diagram()
        elif all(item.kind == "link" for item in selection):
            self._texts(_("Link"), _("Drag an end of the link to move it. A double click makes it two-way."))
        elif len(selection) == 1:
            self._show_symbol(selection[0])
        else:
            self._texts(_("Selected: {count}", count=len(selection)))
        if entries.selected_links(document):
            self.show_tick(self.two_way, entries.selected_links_are_two_way(document))
        if len(selection) == 1 and (need := entries.need_of(document.diagram, selection[0])) is not None:
            self.show_count(self.need, need)

    def _texts(self, heading: str, *hints: str) -> None:
        self.show_remark(self.heading, heading)
        self.show_remark(self.hint, *hints)

    def _show_form(self, form: Form) -> None:
        form.follow()
        self.shown.add(form)

    def _show_diagram(self) -> None:
        diagram = self.document.diagram
        hint = _("To draw a link, point at a symbol and drag one of its dots. F1 lists the keys.")
        self._texts(diagram_kind(diagram), hint if isinstance(diagram, BlockDiagram | FaultTree) else "")
        self.show_text(self.name, [diagram.name])
        self.show_text(self.title, [self.document.project.title])
        self._show_form(self.mission)

    def _typing_hint(self) -> str:
        diagram = self.document.diagram
        if isinstance(diagram, FaultTree) and not diagram.success:
            return _(
                "On the diagram, just type q, the probability of the event, such as 0.05. Tab goes to the next one."
            )
        return _("On the diagram, just type the value, such as 0.95 or q = 0.05. Tab goes to the next element.")

    def _show_components(self, selected: list[str]) -> None:
        project, diagram = self.document.project, self.document.diagram
        components = [project.components[name] for name in selected]
        is_drawn = self.document.selection[0].kind != "component"
        hints = (
            [self._typing_hint(), _("L starts a failure rate.")]
            if is_drawn and isinstance(components[0].law, Fixed)
            else []
        )
        if isinstance(components[0].law, Exponential):
            hints = [_("A rate may be typed as 0.5·10^-6, 500 FIT or 0.1/y, and a time as 2 y.")]
        if len(selected) == 1:
            uses = sum(each.component_uses().count(selected[0]) for each in project.diagrams)
            shared = _("Its places in the project: {count}. All share these data.", count=uses) if uses > 1 else ""
            heading = _("Element") if not is_drawn else _("Block") if isinstance(diagram, BlockDiagram) else _("Event")
            self._texts(heading, shared, " ".join(hints))
            self.show_text(self.name, selected)
        else:
            self._texts(_("Selected: {count}", count=len(selected)), " ".join(hints))
        self.show_text(self.label, (component.label for component in components))
        self._show_resources(selected, is_block=is_drawn and isinstance(diagram, BlockDiagram))
        if all(map(project.sub_diagram_of, selected)):
            is_states = project.state_model_of(selected[0]) is not None
            self.open_inner.setText(_("Open state model") if is_states else _("Open sub-diagram"))
            self.shown.add(self.open_inner)
            inner = ", ".join(dict.fromkeys(str(project.sub_diagram_of(name)) for name in selected))
            self.show_remark(self.hint, _("Stands for: {diagrams}.", diagrams=inner), self.hint.text())
            return
        self._show_form(self.law)
        self.show_remark(self.hint, self.law.about, self.hint.text())
        if isinstance(diagram, FaultTree) and is_drawn and not any(isinstance(each.law, House) for each in components):
            self.show_tick(self.undeveloped, all(component.undeveloped for component in components))

    def _show_resources(self, selected: list[str], *, is_block: bool) -> None:
        project = self.document.project
        if any(isinstance(project.components[name].law, House) for name in selected):
            return
        is_made_up = all(project.units_of(name) or project.sub_structure_of(name) for name in selected)
        self.retitle(self.resources, _("Resources of the whole") if is_made_up else _("Resources"))
        texts = (resources.resources_text(project, name) for name in selected)
        self.show_text(self.resources, texts, _("those of its parts") if is_made_up else _("cost = 2; weight = 5"))
        if is_block and len(selected) == 1:
            self.show_text(self.options, [resources.options_text(project, selected[0])], _("only its own"))

    def _set_resources(self, text: str) -> None:
        self.document.edit(_("Change resources"), resources.set_resources, self.document.selected_components, text)

    def _set_options(self, text: str) -> None:
        self.document.edit(_("Change types"), resources.set_options, self.document.selected_components[0], text)

    def _show_symbol(self, item: Item) -> None:
        diagram = self.document.diagram
        if item.kind == "note":
            self._texts(_("Note"), _("Double-click it to write. Shift+Enter starts a new line."))
        elif isinstance(diagram, BlockDiagram):
            is_voter = diagram.nodes[item.name].need > 1
            self._texts(
                node_title(diagram, item.name),
                _("P adds a branch to its group, and a digit sets how many are needed.") if is_voter else "",
            )
        elif item.kind == "gate" and isinstance(diagram, FaultTree):
            gate = diagram.gates[item.name]
            self._texts(
                _("Top gate") if item.name == diagram.top else _("Gate"),
                _("E adds an event under it, O an OR and A an AND."),
            )
            self.show_text(self.name, [item.name])
            self.show_text(self.label, [gate.label])
            self.show_choice(self.gate_type, [gate.type])
        elif item.kind == "input":
            self._texts(_("Transfer"), _("Double-click it to go to gate “{name}”.", name=item.name))
        else:
            self._texts(_("Link"), _("Drag an end of the link to move it."))

    def _rename(self, text: str) -> None:
        document = self.document
        elements = [item for item in document.selection if component_at(document.diagram, item)]
        if document.selection:
            entries.rename(self, document, (elements or document.selection)[0], text)
        else:
            document.edit(_("Rename"), names.rename_diagram, document.diagram.name, text)

    def _retitle(self, text: str) -> None:
        self.document.edit(_("Rename"), names.retitle, text)

    def _set_gate_type(self, gate_type: str) -> None:
        self.document.edit_diagram(_("Change gate"), trees.change_gate, self.document.selection[0].name, gate_type)

    def _describe(self, text: str) -> None:
        document = self.document
        if selected := document.selected_components:
            document.edit(
                _("Change description"), component_data.set_fields, {(name, "label"): text for name in selected}
            )
        else:
            document.edit_diagram(_("Change description"), trees.label_gate, document.selection[0].name, text)

    def _set_undeveloped(self, undeveloped: bool) -> None:
        self.document.edit(
            _("Undeveloped"), component_data.set_undeveloped, self.document.selected_components, undeveloped
        )

    def _open_inner(self) -> None:
        if inner := self.document.project.sub_diagram_of(self.document.selected_components[0]):
            self.document.show(inner)
