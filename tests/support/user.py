"""A user at a window: everything is done with real mouse and key events."""

from itertools import pairwise

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QProgressDialog

from pathcut.model.items import Item, component_at

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
SHIFT, CTRL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
Button = QMessageBox.StandardButton


class User:
    def __init__(self, qtbot, window):
        self.qtbot = qtbot
        # What to do with each dialog to come: a button, a path to type, or a function of the dialog.
        self.answers = []
        self.messages = []
        self.surprises = []
        self._dialog_watch = QTimer(interval=10)
        self._dialog_watch.timeout.connect(self._answer_dialog)
        self._dialog_watch.start()
        self.turn_to(window)

    def turn_to(self, window):
        self.window, self.document, self.results = window, window.document, window.results
        self.workspace, self.canvas = window.workspace, window.workspace.canvas
        self.focus_window()

    def focus_window(self):
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def leave(self):
        self._dialog_watch.stop()

    def _answer_dialog(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or isinstance(dialog, QProgressDialog):
            return
        if isinstance(dialog, QMessageBox):
            self.messages.append(dialog.text())
        if not self.answers:
            self.surprises.append(dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle())
            dialog.reject()
        elif isinstance(answer := self.answers.pop(0), Button):
            QTest.mouseClick(dialog.button(answer), LEFT)
        elif isinstance(dialog, QFileDialog):
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(answer))
            dialog.accept()
        else:
            answer(dialog)

    @property
    def diagram(self):
        return self.document.diagram

    @property
    def links(self):
        """As in `models.scheme`, with blocks under the names of their components."""
        name = {key: node.component or key for key, node in self.diagram.nodes.items()}
        return {f"{name[link.source]}{'=' if link.two_way else '>'}{name[link.target]}" for link in self.diagram.links}

    @property
    def refusal(self):
        return self.workspace.refusal.label.text() if self.workspace.refusal.isVisible() else None

    def open(self, project):
        self.document.open(project)
        QApplication.processEvents()
        return self

    def wait(self):
        self.qtbot.waitUntil(lambda: not self.results.is_busy, timeout=60_000)

    def read(self, side="p"):
        self.wait()
        return getattr(self.workspace.headline, side).text()

    def item(self, name):
        """The symbol with this name on it, or the node with this id."""
        if isinstance(name, Item):
            return name
        symbols = self.canvas.scene.symbols
        named = (item for item in symbols if component_at(self.diagram, item) == name)
        return next(named, None) or next(item for item in symbols if item.name == name and item.kind != "input")

    def origin(self, name):
        return self.canvas.scene.symbols[self.item(name)].origin

    def spot(self, target):
        """Where on the sheet to point for a name, an item, a link written "a>b", or a point."""
        if isinstance(target, str) and ">" in target:
            target = Item("link", *(self.item(end).name for end in target.split(">")))
        if isinstance(target, str | Item):
            figure = self.canvas.scene.figures[self.item(target)]
            if not figure.route:
                return figure.box.middle if figure.item.kind == "note" else figure.origin
            middles = [((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for a, b in pairwise(figure.route)]
            others = [line for line in self.canvas.scene.lines.values() if line is not figure]
            return min(middles, key=lambda at: sum(line.extent.holds(at) for line in others))
        return target

    def pixel(self, target):
        return self.canvas.to_pixel(self.spot(target)).toPoint()

    def handle(self, name, index=0):
        return list(self.canvas.scene.handles(self.item(name)))[index].at

    def click(self, target, modifiers=NONE):
        QTest.mouseClick(self.canvas.viewport(), LEFT, modifiers, self.pixel(target))

    def select(self, *targets):
        for index, target in enumerate(targets):
            self.click(target, CTRL if index else NONE)

    def double_click(self, target):
        QTest.mouseDClick(self.canvas.viewport(), LEFT, NONE, self.pixel(target))

    def hover(self, target):
        QTest.mouseMove(self.canvas.viewport(), self.pixel(target))

    def _drag(self, widget, start, end, modifiers=NONE, button=LEFT, midway=None):
        QTest.mousePress(widget, button, modifiers, start)
        for point in ((start + end) / 2, end):
            QTest.mouseMove(widget, point)
        self.canvas.viewport().repaint()
        if midway:
            midway()
        QTest.mouseRelease(widget, button, modifiers, end)

    def drag(self, start, end, modifiers=NONE, **options):
        self._drag(self.canvas.viewport(), self.pixel(start), self.pixel(end), modifiers, **options)

    def link(self, source, target, modifiers=NONE, handle=0):
        self.drag(self.handle(source, handle), target, modifiers)

    def drop(self, piece, target, **options):
        button = self.workspace.pieces.button(piece)
        end = button.mapFromGlobal(self.canvas.viewport().mapToGlobal(self.pixel(target)))
        self._drag(button, button.rect().center(), end, **options)

    def pick(self, piece, modifiers=NONE):
        QTest.mouseClick(self.workspace.pieces.button(piece), LEFT, modifiers)

    def wheel(self, target, notches, modifiers=NONE):
        at, viewport = QPointF(self.pixel(target)), self.canvas.viewport()
        turn = QPoint(0, 120 * notches)
        phase = Qt.ScrollPhase.NoScrollPhase
        QApplication.sendEvent(
            viewport,
            QWheelEvent(at, viewport.mapToGlobal(at), QPoint(), turn, Qt.MouseButton.NoButton, modifiers, phase, False),
        )

    def _focused(self):
        """With no window manager, nothing hands the focus back after a menu or a dialog."""
        QApplication.processEvents()
        if QApplication.focusWidget() is None:
            self.focus_window()
        return QApplication.focusWidget()

    def press(self, *sequences):
        for sequence in sequences:
            combination = QKeySequence(sequence)[0]
            QTest.keyClick(self._focused(), combination.key(), combination.keyboardModifiers())
        QApplication.processEvents()

    def type(self, text):
        """A line break is Enter and a tab is Tab."""
        for character in text:
            if character in "\n\t":
                self.press("Return" if character == "\n" else "Tab")
            elif character.isascii():
                QTest.keyClicks(self._focused(), character)
            else:
                QApplication.sendEvent(self._focused(), QKeyEvent(QEvent.Type.KeyPress, 0, NONE, character))

    def fill(self, line, text):
        QTest.mouseClick(line, LEFT)
        line.setFocus()
        self.press("Ctrl+A")
        self.type(text + "\n")

    def choose(self, *titles):
        """From the menu that is open, and its submenus."""
        for title in titles:
            self.qtbot.waitUntil(lambda: QApplication.activePopupWidget() is not None)
            menu = QApplication.activePopupWidget()
            action = next(action for action in menu.actions() if action.text() == title)
            assert action.isEnabled(), title
            QTest.mouseClick(menu, LEFT, NONE, menu.actionGeometry(action).center())
            if title != titles[-1]:
                self.qtbot.waitUntil(lambda menu=menu: QApplication.activePopupWidget() is not menu)

    def menu(self, first, *titles):
        bar = self.window.menuBar()
        action = next(action for action in bar.actions() if action.text().replace("&", "") == first)
        QTest.mouseClick(bar, LEFT, NONE, bar.actionGeometry(action).center())
        self.choose(*titles)

    def context_menu(self, target, *titles):
        at, viewport = self.pixel(target), self.canvas.viewport()
        QApplication.sendEvent(
            viewport, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, viewport.mapToGlobal(at))
        )
        self.choose(*titles)

    def turn_page(self, page):
        bar = self.workspace.pages.tabBar()
        QTest.mouseClick(bar, LEFT, NONE, bar.tabRect(self.workspace.pages.indexOf(page)).center())
        QApplication.processEvents()

    def click_cell(self, view, row, column=0, modifiers=NONE):
        index = view.model().index(row, column)
        view.scrollTo(index)
        QTest.mouseClick(view.viewport(), LEFT, modifiers, view.visualRect(index).center())
        view.setFocus()
