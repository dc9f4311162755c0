"""Random mouse and key actions on whatever the editor shows. It knows no command by name: it reads the menus.

Events go to the windows as the window system sends them, so modality, popups and shortcuts work as for a user.
"""

import random
from collections import Counter, deque
from functools import partial
from pathlib import Path

from PySide6 import QtWidgets as W
from PySide6.QtCore import QEvent, QEventLoop, QPoint, QPointF, Qt, QThread, QTimer
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from shiboken6 import isValid

from support.odd_names import ODD_NAMES

App, Key, Mouse = W.QApplication, Qt.KeyboardModifier, Qt.MouseButton
NUMBERS = ["0.9", "0,95", "1", "2", "3", "0", "-1", "1e-4", "95 %", "100", "1000", "0.5", "1e300", "1e-320", "1,500"]
TEXTS = [
    *NUMBERS * 4,
    *["", " ", "q=0.05", "188/200", "λ = 1e-4", "T = 2 y", "500 FIT", "x", "2*x", "1/0", "nan", "up > 0", "up - 1"],
    *["1 * (2 + 3)", "2of(1, 2, 3)", "bridge(1, 2, 3, 4, 5)", "in", "out", "G1", "cost", "Насос", "1; 2; 3", "я" * 150],
    *ODD_NAMES,
]
KEYS = "Return Return Escape Tab Shift+Tab Delete Backspace Up Down Left Right Home End Space F2 PgDown Ctrl+A Ctrl+V"
CONTROLS = (
    *(W.QAbstractButton, W.QLineEdit, W.QPlainTextEdit, W.QTextEdit, W.QComboBox, W.QAbstractSpinBox),
    *(W.QAbstractItemView, W.QTabBar, W.QAbstractSlider, W.QSplitterHandle),
)


class Monkey:
    """Each action is a generator of single events, because any event may block in a dialog until later ones end it."""

    def __init__(self, editor, folder, seed):
        self.editor, self.folder, self.rng = editor, folder, random.Random(seed)
        self.done, self.commands, self.trail = 0, Counter(), deque(maxlen=12)
        self._levels, self._events, self._loop, self._held = [], iter(()), None, None

    def run(self, count):
        """Returns with no dialog or menu left open."""
        self._events, self._loop = self._actions(count), QEventLoop()
        QTimer.singleShot(0, self._step)
        self._loop.exec()

    def _step(self):
        QTimer.singleShot(2, self._step) if self._loop else None
        level = QThread.currentThread().loopLevel()
        if self._loop is None or (self._levels and level <= self._levels[-1]):
            return
        self._levels.append(level)
        try:
            if (event := next(self._events, None)) is None:
                self._loop, loop = None, self._loop
                loop.quit()
            else:
                event()
        finally:
            self._levels.pop()

    def _actions(self, count):
        for _ in range(count):
            self.done += 1
            try:
                yield from self._action()
            except RuntimeError as error:
                # What the monkey was looking at has gone between two of its events.
                if "already deleted" not in str(error):
                    raise
        while (top := App.activePopupWidget() or App.activeModalWidget()) or len(self._levels) > 1:
            yield top.close if top else lambda: None

    def _action(self):
        rng = self.rng
        if not self.editor.windows:
            yield self.editor.new_window
        self._keep_paths_inside()
        if popup := App.activePopupWidget():
            yield from self._in_menu(popup) if isinstance(popup, W.QMenu) else self._click(popup, self._point(popup))
            return
        shown = [
            each
            for each in App.topLevelWidgets()
            if (each.isVisible() and isinstance(each, W.QDialog | W.QMainWindow))
            or (each.isVisible() and each.windowType() in (Qt.WindowType.Window, Qt.WindowType.Tool))
        ]
        shown.sort(key=lambda each: (type(each).__name__, each.windowTitle()))
        active = App.activeWindow() if App.activeWindow() in shown and rng.random() < 0.9 else None
        if (top := App.activeModalWidget() or active or (rng.choice(shown) if shown else None)) is None:
            return
        if not top.isActiveWindow():
            yield top.activateWindow
        if isinstance(top, W.QFileDialog):
            yield from self._choose_file(top)
        elif isinstance(top, W.QProgressDialog) and rng.random() < 0.95:
            yield partial(QThread.msleep, 50)
        elif rng.random() < (0.04 if top not in self.editor.windows else 0.1 * len(self.editor.windows[1:])):
            self.trail.append(f"close {top.windowTitle()}")
            yield top.close
        else:
            choices = {self._use_control: 10, self._press_key: 3, self._type: 1, self._click_anywhere: 1}
            if top in self.editor.windows:
                choices |= {self._use_menu: 6, self._use_shortcut: 3, self._use_canvas: 10}
            yield from rng.choices(list(choices), list(choices.values()))[0](top)

    def _keep_paths_inside(self):
        """A field that names a file or a folder must never come to name one outside the monkey's own."""
        for line in ((dialog := App.activeModalWidget()) and dialog.findChildren(W.QLineEdit)) or ():
            if Path(line.text().strip()).is_absolute() and not isinstance(dialog, W.QFileDialog):
                line.setReadOnly(True)
                if not Path(line.text()).is_relative_to(self.folder):
                    line.setText(str(self.folder))

    def _choose_file(self, dialog):
        """Never by browsing, which could replace or delete anything."""
        own = sorted(self.folder.glob("*.*"))
        is_opening = dialog.acceptMode() == W.QFileDialog.AcceptMode.AcceptOpen
        path = self.rng.choice(own) if is_opening else self.folder / self.rng.choice(["a", "b c", "звіт"])
        self.trail.append(f"file {path.name}")
        if self.rng.random() < 0.3:
            yield dialog.reject
        else:
            is_folder = dialog.fileMode() == W.QFileDialog.FileMode.Directory
            dialog.findChild(W.QLineEdit, "fileNameEdit").setText(str(self.folder if is_folder else path))
            yield dialog.accept

    def _point(self, widget):
        room = widget.visibleRegion().boundingRect()
        return room.topLeft() + QPoint(
            self.rng.randint(0, max(room.width() - 1, 0)), self.rng.randint(0, max(room.height() - 1, 0))
        )

    def _mouse(self, send, widget, point, button=Mouse.LeftButton, keys=Key.NoModifier):
        window, at = widget.window().windowHandle(), widget.mapTo(widget.window(), point)
        arguments = (at,) if send is QTest.mouseMove else (button, keys, at)
        return lambda: send(window, *arguments) if isValid(window) else None

    def _click(self, widget, point, button=Mouse.LeftButton, keys=Key.NoModifier, times=1):
        sends = (QTest.mouseMove, QTest.mouseClick if times == 1 else QTest.mouseDClick)
        yield from [self._mouse(send, widget, point, button, keys) for send in sends]

    def _drag(self, widget, start, end, button, keys):
        steps = [(QTest.mouseMove, start), (QTest.mousePress, start), (QTest.mouseMove, (start + end) / 2)]
        *events, release = [
            self._mouse(send, widget, at, button, keys)
            for send, at in [*steps, (QTest.mouseMove, end), (QTest.mouseRelease, end)]
        ]
        yield from events
        if self.rng.random() < 0.15:
            yield self._key(self.rng.choice(["Escape", "Delete", "Ctrl+Z", "S"]))
        yield release

    def _key(self, sequence):
        def press():
            top = App.activePopupWidget() or App.activeModalWidget() or App.activeWindow()
            if top is not None and not isinstance(top, W.QFileDialog):
                combination = QKeySequence(sequence)[0]
                QTest.keyClick(top.windowHandle(), combination.key(), combination.keyboardModifiers())

        self.trail.append(f"key {sequence}")
        return press

    def _press_key(self, _top):
        yield self._key(self.rng.choice(KEYS.split()))

    def _type(self, _top):
        def enter(text):
            if (widget := App.focusWidget()) is not None and not isinstance(widget.window(), W.QFileDialog):
                App.sendEvent(widget, QKeyEvent(QEvent.Type.KeyPress, 0, Key.NoModifier, text))

        text = self.rng.choice(TEXTS)
        self.trail.append(f"type {text!r}")
        if self.rng.random() < 0.2:
            App.clipboard().setText(self.rng.choice([text, "\n".join(self.rng.choices(TEXTS, k=3)), f"{text}\t1"]))
            yield self._key("Ctrl+V")
        else:
            # The first letter may open the field that takes the rest.
            yield from (partial(enter, piece) for piece in (text[:1], text[1:]) if piece)
        if self.rng.random() < 0.85:
            yield self._key(self.rng.choice(["Return", "Return", "Tab"]))

    def _click_anywhere(self, top):
        self.trail.append(f"click anywhere in {top.windowTitle()}")
        yield from self._click(top, self._point(top), self.rng.choice([Mouse.LeftButton, Mouse.RightButton]))

    def _use_control(self, top):
        found = {
            kind: [
                each
                for each in top.findChildren(kind)
                if each.isEnabled() and each.window() is top and not each.visibleRegion().isEmpty()
            ]
            for kind in CONTROLS
        }
        if not (groups := [each for each in found.values() if each]):
            return
        widget = self.rng.choice(self.rng.choices(groups, [len(each) ** 0.5 for each in groups])[0])
        self.trail.append(f"{type(widget).__name__} {widget.accessibleName() or widget.property('text') or ''}")
        point, is_list = self._point(widget), isinstance(widget, W.QAbstractItemView)
        if isinstance(widget, W.QTabBar) and widget.count():
            point = widget.tabRect(self.rng.randrange(widget.count())).center()
        if is_list and self.rng.random() < 0.5:
            point.setY(point.y() % 110)  # where a short table has its rows
        if self.rng.random() < 0.1:
            yield from self._drag(
                widget, point, widget.mapFrom(top, self._point(top)), Mouse.LeftButton, Key.NoModifier
            )
            return
        yield from self._click(widget, point, times=2 if is_list and self.rng.random() < 0.4 else 1)
        if isinstance(widget, W.QLineEdit | W.QPlainTextEdit | W.QAbstractSpinBox) or (
            is_list and self.rng.random() < 0.5
        ):
            yield from [self._key("Ctrl+A")] if not is_list else []
            yield from self._type(top)

    def _use_canvas(self, window):
        canvas, rng = window.workspace.canvas, self.rng
        if not canvas.isVisible():
            yield from self._use_control(window)
            return
        sheet = canvas.viewport()

        def spot():
            figures = list(canvas.scene.figures.values())
            if not figures or rng.random() < 0.25:
                return self._point(sheet)
            figure = rng.choice(figures)
            handles = (
                [handle.at for handle in canvas.scene.handles(figure.item)]
                if figure.item in canvas.scene.symbols
                else []
            )
            at = canvas.to_pixel(rng.choice([*handles, *(figure.route or [figure.box.middle] * 4)])).toPoint()
            return at if sheet.rect().contains(at) else self._point(sheet)

        keys = rng.choice([Key.NoModifier] * 5 + [Key.ShiftModifier, Key.ControlModifier, Key.AltModifier])
        gesture = rng.choice(["click"] * 4 + ["drag"] * 4 + ["type", "type", "double", "menu", "wheel", "pan"])
        self.trail.append(f"canvas {gesture}")
        if gesture in ("drag", "pan"):
            yield from self._drag(
                sheet, spot(), spot(), Mouse.LeftButton if gesture == "drag" else Mouse.MiddleButton, keys
            )
        elif gesture == "wheel":
            at, turn = QPointF(sheet.mapTo(window, spot())), QPoint(0, rng.choice([-240, 240]))
            yield partial(QTest.wheelEvent, window.windowHandle(), at, turn, QPoint(), keys)
        else:
            button = Mouse.RightButton if gesture == "menu" else Mouse.LeftButton
            yield from self._click(sheet, spot(), button, keys, 2 if gesture == "double" else 1)
            yield from self._type(window) if gesture in ("type", "double") else ()

    def _use_shortcut(self, window):
        actions = [each for each in window.findChildren(QAction) if each.isEnabled() and each.shortcuts()]
        yield self._key(self._least_used(actions).shortcuts()[0].toString())

    def _use_menu(self, window):
        bar = window.menuBar()
        yield from self._click(bar, bar.actionGeometry(self.rng.choice(bar.actions())).center())
        for _ in range(3):
            if isinstance(menu := App.activePopupWidget(), W.QMenu):
                yield from self._in_menu(menu)

    def _in_menu(self, menu):
        actions = [each for each in menu.actions() if each.isEnabled() and each.isVisible() and not each.isSeparator()]
        if not actions:
            yield self._key("Escape")
            return
        action = self._least_used(actions)
        self.trail.append(f"menu {action.text()}")
        yield from self._click(menu, menu.actionGeometry(action).center())

    def _least_used(self, actions):
        """Leans to what has not been tried, and away from what throws the work or the windows away."""
        names = [each.text().partition(":")[0] for each in actions]
        weights = [
            (0.2 if each.actionGroup() or each.shortcut().toString() in ("Ctrl+Q", "Ctrl+W") else 1)
            / (1 + self.commands[name]) ** 0.5
            for each, name in zip(actions, names, strict=True)
        ]
        (index,) = self.rng.choices(range(len(actions)), weights)
        self.commands[names[index]] += 1
        return actions[index]
