"""Every command of the editor: its name, its keys, what it does and when it can."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence

from pathcut import __version__
from pathcut.base.i18n import _
from pathcut.editing import arranging, component_data, folding, names, scheme_links, trees
from pathcut.editing.edit import Edit, used_components
from pathcut.model.project import BlockDiagram, FaultTree
from pathcut.ui import dialogs, entries
from pathcut.ui import editing_commands as commands
from pathcut.ui.action_set import ActionSet, always
from pathcut.ui.batch_dialog import ask_for_batch
from pathcut.ui.canvas import navigation
from pathcut.ui.canvas.viewport import ZOOM_STEP
from pathcut.ui.panels.key_help import show_key_help
from pathcut.ui.panels.redundancy_dialog import ask_for_redundancy
from pathcut.ui.panels.tutorial import show_tutorial
from pathcut.ui.settings import setting, settings
from pathcut.ui.states import commands as state_commands

if TYPE_CHECKING:
    from pathcut.ui.window import Window

_Key = QKeySequence.StandardKey


class Actions(ActionSet):
    """`actions["save"]`. A letter key comes with the Cyrillic letters that share it on the keyboard."""

    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        for define in (self._file, self._export, self._edit, self._build, self._arrange, self._diagrams, self._view):
            define()
        for signal in (self._document.changed, self._document.selection_changed, self._document.replaced):
            signal.connect(self.refresh)
        self._document.undo_stack.indexChanged.connect(self.refresh)
        window.results.supposition_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        super().refresh()
        self["what_if"].setChecked(self._window.results.supposed_failed is not None)
        self["two_way"].setChecked(entries.selected_links_are_two_way(self._document))
        stack = self._document.undo_stack
        self["undo"].setText(_("Undo: {step}", step=stack.undoText()) if stack.canUndo() else _("Undo"))
        self["redo"].setText(_("Redo: {step}", step=stack.redoText()) if stack.canRedo() else _("Redo"))

    def _is_scheme(self) -> bool:
        return isinstance(self._document.diagram, BlockDiagram)

    def _is_tree(self) -> bool:
        return isinstance(self._document.diagram, FaultTree)

    def _symbols_selected(self, least: int = 1) -> bool:
        return sum(item in self._canvas.scene.symbols for item in self._document.selection) >= least

    def _links_selected(self) -> bool:
        return any(item.kind == "link" for item in self._document.selection)

    def _on_selection(self, title: str, change: Callable[..., Edit], *arguments: object) -> Callable[[], object]:
        return lambda: self._document.edit_diagram(title, change, set(self._document.selection), *arguments)

    def _file(self) -> None:
        window, files, add = self._window, self._window.files, self._add
        add(
            "new_scheme",
            _("New block diagram"),
            lambda: files.new(BlockDiagram(_("Scheme"))),
            _Key.New,
            always,
            picture="scheme",
        )
        add(
            "new_tree",
            _("New fault tree"),
            lambda: files.new(FaultTree(_("Tree"))),
            "Ctrl+Shift+N",
            always,
            picture="tree",
        )
        add(
            "new_states",
            _("New state model…"),
            partial(state_commands.new_state_model, window),
            (),
            always,
            picture="states",
        )
        add("new_window", _("New window"), window.new_window_requested.emit, (), always)
        add("open", _("Open…"), files.ask_and_open, _Key.Open, always, picture="open")
        add("save", _("Save"), files.save, _Key.Save, picture="save")
        add("save_as", _("Save as…"), files.save_as, "Ctrl+Shift+S")
        add("close", _("Close project"), files.close, _Key.Close)
        add("quit", _("Quit"), window.quit_requested.emit, "Ctrl+Q", always)
        about = _(
            "Pathcut {version}\nReliability block diagrams and fault trees, with the working shown.",
            version=__version__,
        )
        add("tutorial", _("Tutorial"), partial(show_tutorial, window), (), always, picture="tutorial")
        add("about", _("About Pathcut"), lambda: dialogs.inform(window, about), (), always)
        add(
            "keys",
            _("Mouse and keys"),
            lambda: show_key_help(window, for_states=self._workspace.shows_states),
            _Key.HelpContents,
            always,
        )

    def _export(self) -> None:
        exports, add = self._window.exports, self._add
        add("report", _("Export report…"), exports.ask_for_report, "Ctrl+E", picture="report")
        for suffix in (".svg", ".png", ".pdf"):
            add(suffix, f"{suffix[1:].upper()}…", partial(exports.ask_for_picture, suffix))
        add("batch", _("Variants for a class…"), partial(ask_for_batch, self._window, self._document), (), always)
        add("open_psa", _("Export Open-PSA…"), exports.ask_for_open_psa)
        add("copy_picture", _("Copy as picture"), exports.copy_picture, "Ctrl+Shift+C")
        add("print", _("Print diagram…"), exports.ask_and_print, _Key.Print)
        add("to_fault_tree", _("Fault tree"), partial(exports.convert, "fault-tree"))
        add("to_success_tree", _("Success tree"), partial(exports.convert, "success-tree"))
        add("to_scheme", _("Reliability block diagram"), partial(exports.convert, "rbd"), (), self._is_tree)

    def _edit(self) -> None:
        canvas, document, stack = self._canvas, self._document, self._document.undo_stack
        typing, some, add = (self._window.workspace.typing, self._symbols_selected, partial(self._add, on_canvas=True))
        self._add("undo", _("Undo"), stack.undo, _Key.Undo, stack.canUndo, picture="undo")
        self._add("redo", _("Redo"), stack.redo, (_Key.Redo, "Ctrl+Y", "Ctrl+Shift+Z"), stack.canRedo, picture="redo")
        self._add("find", _("Find by name"), self._window.focus_finder, _Key.Find)
        add("cut", _("Cut"), partial(commands.copy, canvas, cut=True), _Key.Cut, some)
        add("copy", _("Copy"), partial(commands.copy, canvas), _Key.Copy, some)
        add("paste", _("Paste"), partial(commands.paste, canvas), _Key.Paste)
        add(
            "paste_mirror",
            _("Paste as the same elements"),
            partial(commands.paste, canvas, mirror=True),
            "Ctrl+Shift+V",
        )
        add("duplicate", _("Duplicate"), partial(commands.duplicate, canvas), "Ctrl+D", some)
        add(
            "delete",
            _("Delete"),
            partial(commands.delete, canvas),
            ("Del", "Backspace"),
            lambda: bool(document.selection),
            picture="delete",
        )
        add("select_all", _("Select all"), lambda: document.select(canvas.scene.symbols), _Key.SelectAll)
        add("next", _("Next element"), partial(typing.step, 1), "PgDown")
        add("previous", _("Previous element"), partial(typing.step, -1), "PgUp")
        add("rename", _("Rename"), typing.rename, "F2", some)
        add("value", _("Change probability"), typing.edit_value, (), lambda: bool(document.selected_components))
        self._add(
            "key",
            _("Use as the key element"),
            self._window.decompose_on_selection,
            (),
            lambda: len(document.selected_components) == 1,
        )

    def _build(self) -> None:
        canvas, add = self._canvas, partial(self._add, on_canvas=True)
        piece = partial(commands.add, canvas)
        add("series", _("Add in series"), partial(piece, "block"), ("S", "Ы", "І"), self._is_scheme, picture="series")
        add(
            "parallel",
            _("Add in parallel"),
            self._window.workspace.typing.add_in_parallel,
            ("P", "З"),
            self._is_scheme,
            picture="parallel",
        )
        add("add_event", _("Add an event as input"), partial(piece, "event"), ("E", "У"), self._is_tree)
        add("add_or", _("Add an OR gate as input"), partial(piece, "or"), ("O", "Щ"), self._is_tree)
        add("add_and", _("Add an AND gate as input"), partial(piece, "and"), ("A", "Ф"), self._is_tree)
        add(
            "two_way",
            _("Two-way"),
            partial(entries.toggle_two_way, self._document),
            ("W", "Ц"),
            lambda: bool(entries.selected_links(self._document)),
        ).setCheckable(True)
        add(
            "reverse",
            _("Reverse link"),
            self._on_selection(_("Change link"), scheme_links.reverse_links),
            (),
            self._links_selected,
        )
        self._add(
            "structure", _("Type a structure…"), partial(commands.type_structure, canvas), "Ctrl+T", picture="formula"
        )
        self._add(
            "fold",
            _("Fold into a sub-diagram"),
            self._on_selection(_("Fold"), folding.fold_selection),
            "Ctrl+G",
            self._symbols_selected,
        )
        self._add(
            "reserve",
            _("Add redundancy…"),
            partial(ask_for_redundancy, canvas),
            "Ctrl+R",
            lambda: bool(self._document.diagram.component_uses()),
            picture="spare",
        )
        self._add(
            "to_states",
            _("Turn into a state model"),
            partial(state_commands.convert_selection, self._window),
            (),
            lambda: bool(self._document.selected_components),
            picture="states",
        )
        mode = self._add(
            "draw_two_way", _("Draw two-way links"), self._set_link_mode, (), self._is_scheme, picture="two-way"
        )
        mode.setCheckable(True)

    def _set_link_mode(self) -> None:
        self._canvas.draws_two_way = self["draw_two_way"].isChecked()

    def _arrange(self) -> None:
        canvas, document, add = self._canvas, self._document, self._add
        add("tidy", _("Tidy"), partial(commands.tidy, canvas), "Ctrl+L", picture="tidy")
        add(
            "renumber",
            _("Number elements in order"),
            lambda: document.edit_diagram(_("Rename"), names.renumber),
            picture="numbers",
        )
        alignments = {
            "left": _("Left edges"),
            "centre": _("Centres in a column"),
            "right": _("Right edges"),
            "top": _("Top edges"),
            "middle": _("Centres in a row"),
            "bottom": _("Bottom edges"),
        }
        for how, title in alignments.items():
            add(
                f"align_{how}",
                title,
                self._on_selection(_("Align"), arranging.align, how),
                (),
                partial(self._symbols_selected, 2),
            )
        for axis, title in enumerate((_("Distribute across"), _("Distribute down"))):
            add(
                f"distribute_{axis}",
                title,
                self._on_selection(_("Align"), arranging.distribute, axis),
                (),
                partial(self._symbols_selected, 3),
            )

        def one_gate() -> bool:
            return commands.selected_gate(canvas) is not None

        add(
            "toggle_branch",
            _("Collapse or expand"),
            lambda: canvas.toggle_branch(document.selection[0]),
            ("C", "С"),
            one_gate,
            on_canvas=True,
        )
        add(
            "make_top",
            _("Make it the top gate"),
            lambda: document.edit_diagram(_("Change gate"), trees.make_top, document.selection[0].name),
            (),
            one_gate,
        )
        add(
            "go_to_gate",
            _("Go to where it is drawn"),
            partial(navigation.go_to_gate, canvas),
            (),
            lambda: navigation.transferred_gate(canvas) is not None,
        )
        add(
            "next_use",
            _("Go to its next use"),
            partial(navigation.go_to_next_use, canvas),
            ("N", "Т"),
            lambda: len(navigation.uses(canvas)) > 1,
            on_canvas=True,
        )
        add("expand_all", _("Expand all"), partial(commands.collapse_all, canvas, False), (), self._is_tree)
        add("collapse_all", _("Collapse all"), partial(commands.collapse_all, canvas, True), (), self._is_tree)

    def _diagrams(self) -> None:
        document, add = self._document, self._add
        add(
            "add_scheme",
            _("Add a block diagram"),
            lambda: document.edit(_("Add"), names.add_diagram, BlockDiagram(_("Scheme"))),
        )
        add("add_tree", _("Add a fault tree"), lambda: document.edit(_("Add"), names.add_diagram, FaultTree(_("Tree"))))
        add("add_states", _("Add a state model…"), partial(state_commands.add_state_model, self._window))
        add("rename_diagram", _("Rename diagram…"), partial(commands.rename_diagram, self._canvas))
        add(
            "delete_diagram",
            _("Delete diagram"),
            lambda: document.edit(_("Delete"), names.delete_diagram, document.diagram.name),
            when=lambda: len(document.project.diagrams) > 1,
        )
        add(
            "remove_unused",
            _("Remove unused elements"),
            lambda: document.edit(_("Delete"), component_data.remove_unused),
            when=lambda: len(used_components(document.project)) < len(document.project.components),
        )

    def _view(self) -> None:
        space, canvas, results, add = self._workspace, self._canvas, self._window.results, self._add
        add("zoom_in", _("Zoom in"), lambda: space.sheet.zoom_by(ZOOM_STEP), (_Key.ZoomIn, "Ctrl+="), picture="zoom-in")
        add("zoom_out", _("Zoom out"), lambda: space.sheet.zoom_by(1 / ZOOM_STEP), _Key.ZoomOut, picture="zoom-out")
        add("actual_size", _("Actual size"), lambda: space.sheet.zoom_by(1 / space.sheet.zoom), "Ctrl+1")
        add("fit", _("Fit to view"), lambda: space.sheet.fit(), "Ctrl+0", picture="fit")
        grid = add("grid", _("Grid"), self._set_grid)
        grid.setCheckable(True)
        grid.setChecked(setting("grid") != "off")
        canvas.shows_grid = grid.isChecked()

        def toggle_what_if() -> None:
            self._document.select(())
            results.suppose(frozenset() if results.supposed_failed is None else None)
            canvas.setFocus()

        add("what_if", _("What if"), toggle_what_if, "F5", picture="what-if").setCheckable(True)

    def _set_grid(self) -> None:
        self._canvas.shows_grid = self["grid"].isChecked()
        settings().setValue("grid", "on" if self._canvas.shows_grid else "off")
        self._canvas.invalidate()
