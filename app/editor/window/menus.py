"""A window's menus, which hold every command and its keys."""

import os
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from app.editor.document.buffer import selected
from app.editor.document.escapes import to_plain
from app.editor.panels import questions, side
from app.editor.window.context_menu import ContextMenu
from app.editor.window.window import Window
from app.editor.wording import menu_text
from lm.errors import TrigrammarError
from lm.text.decoding import ENCODINGS

Key = QKeySequence.StandardKey

_RECENT = 10


def _add(menu: QMenu, text: str, command: Callable[[], object], *keys: str | Key) -> QAction:
    """Add a command. A standard key stands for all of the platform's bindings of it."""
    action = menu.addAction(text)
    action.triggered.connect(lambda: command())
    sequences = [
        each
        for key in keys
        for each in ([QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key))
    ]
    # Qt would ignore a key that is bound twice.
    action.setShortcuts(list({sequence.toString(): sequence for sequence in sequences}.values()))
    return action


class Menus(QObject):
    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self._window, self._page, self._workspace = window, window.page, window.workspace
        bar = window.menuBar()
        self._fill_file(bar.addMenu("&File"))
        self._fill_edit(bar.addMenu("&Edit"))
        self._fill_view(bar.addMenu("&View"))
        self._fill_writing(bar.addMenu("&Writing"))
        bar.addMenu(window.review)
        bar.addMenu(window.corpus_menu)
        self._fill_tools(bar.addMenu("&Tools"))
        self._fill_help(bar.addMenu("&Help"))
        window.status.encoding.setMenu(self._encodings)
        self._page.menu_wanted.connect(lambda point: self._context_menu().open_at(point, window.fixer, self._editing))

    def _fill_file(self, menu: QMenu) -> None:
        filing = self._window.filing
        _add(menu, "&New", self._workspace.new_window, Key.New)
        _add(menu, "&Open…", self._open, Key.Open)
        recent = menu.addMenu("Open &Recent")
        recent.aboutToShow.connect(partial(self._fill_recent, recent))
        self._encodings = menu.addMenu("Reopen with En&coding")
        self._encodings.aboutToShow.connect(self._fill_encodings)
        _add(menu, "Recover &Unsaved Work", self._recover)
        menu.addSeparator()
        _add(menu, "&Save", filing.save, Key.Save)
        _add(menu, "Save &As…", filing.save_as, "Ctrl+Shift+S")
        _add(menu, "&Export to PDF…", self._export)
        _add(menu, "Export to Wor&d…", filing.export_word)
        _add(menu, "&Print…", self._print, "Ctrl+P")
        menu.addSeparator()
        _add(menu, "Close &Window", self._window.close, "Ctrl+W", Key.Close)
        _add(menu, "&Quit", self._workspace.quit, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)

    def _fill_edit(self, menu: QMenu) -> None:
        page, find, markdown = self._page, self._window.find_bar, self._window.markdown
        undo = _add(menu, "&Undo", page.undo, Key.Undo)
        redo = _add(menu, "&Redo", page.redo, "Ctrl+Shift+Z", "Ctrl+Y")
        menu.addSeparator()
        cut, copy = _add(menu, "Cu&t", page.cut, Key.Cut), _add(menu, "&Copy", page.copy, Key.Copy)
        paste = _add(menu, "&Paste", page.paste, Key.Paste, "Ctrl+Shift+V")
        self._editing = [undo, redo, cut, copy, paste, _add(menu, "Select &All", page.selectAll, Key.SelectAll)]
        for action, signal in zip(
            (undo, redo, cut, copy),
            (self._window.fixer.undoable, page.redoAvailable, *[page.copyAvailable] * 2),
            strict=True,
        ):
            action.setEnabled(False)
            signal.connect(action.setEnabled)
        menu.addSeparator()
        _add(menu, "&Bold", self._in_text(markdown.bold), "Ctrl+B")
        _add(menu, "&Italic", self._in_text(markdown.italic), "Ctrl+I")
        _add(menu, "Lin&k", self._in_text(markdown.link), "Ctrl+K")
        menu.addSeparator()
        _add(menu, "&Find…", find.open, Key.Find)
        _add(menu, "Find &Next", partial(find.step, 1), Key.FindNext)
        _add(menu, "Find Pre&vious", partial(find.step, -1), Key.FindPrevious)
        _add(
            menu, "Rep&lace…", partial(find.open, replace=True), "Ctrl+Alt+F" if sys.platform == "darwin" else "Ctrl+H"
        )
        menu.addSeparator()
        _add(menu, "Pr&eferences…", self._preferences, "Ctrl+,").setMenuRole(QAction.MenuRole.PreferencesRole)

    def _fill_view(self, menu: QMenu) -> None:
        window = self._window
        _add(menu, "&Findings Panel", partial(window.side.toggle, side.FINDINGS), "F9")
        _add(menu, "Out&line", partial(window.side.toggle, side.OUTLINE), "Ctrl+Shift+O")
        _add(menu, "Su&mmary", partial(window.side.toggle, side.SUMMARY), "Ctrl+Shift+C")
        _add(menu, "Go to &Next Part", window.focus_next_part, "F6")
        menu.addSeparator()
        _add(menu, "Zoom &In", partial(window.profile.zoom, 1), Key.ZoomIn, "Ctrl+=")
        _add(menu, "Zoom &Out", partial(window.profile.zoom, -1), Key.ZoomOut)
        _add(menu, "&Actual Size", partial(window.profile.zoom, 0), "Ctrl+0")
        menu.addSeparator()
        _add(
            menu,
            "Full &Screen",
            lambda: window.setWindowState(window.windowState() ^ Qt.WindowState.WindowFullScreen),
            "F11",
            Key.FullScreen,
        )

    def _fill_writing(self, menu: QMenu) -> None:
        window, fixer = self._window, self._window.fixer
        _add(menu, "&Next Underline", self._in_text(partial(fixer.go, 1)), "F8")
        _add(menu, "&Previous Underline", self._in_text(partial(fixer.go, -1)), "Shift+F8")
        _add(menu, "Show Fi&xes", self._in_text(fixer.open_fixes), "Ctrl+.")
        _add(menu, "&Meaning and Synonyms", self._in_text(lambda: self._context_menu().open_meanings()), "Shift+F7")
        menu.addSeparator()
        # macOS keeps Cmd+Space for itself, so there the Control key serves too.
        spaces = ("Ctrl+Space", "Meta+Space") if sys.platform == "darwin" else ("Ctrl+Space",)
        _add(menu, "&Suggest Words", self._in_text(window.suggester.enter), *spaces)
        _add(menu, "&Fill Every Blank", window.rewriter.fill_blanks, "Ctrl+Shift+B")
        menu.addSeparator()
        style = _add(menu, "St&yle Hints", lambda: window.profile.prefer(style=not window.profile.preferences.style))
        style.setCheckable(True)
        menu.aboutToShow.connect(lambda: style.setChecked(window.profile.preferences.style))
        _add(menu, "Show &Ignored Findings Again", fixer.stop_ignoring)
        _add(menu, "&Blocked Suggestions…", window.suggester.blocking.manage)
        _add(menu, "&Dictionary…", self._dictionary)
        _add(menu, "Neura&l Model…", self._neural_model)

    def _fill_tools(self, menu: QMenu) -> None:
        window = self._window
        _add(menu, "&Complete the Sentence", self._in_text(window.suggester.complete_sentence), "Ctrl+Shift+Space")
        _add(menu, "&Restore Case", window.rewriter.restore_case)
        _add(menu, "&Detect Language", window.reader.tell_language)
        _add(menu, "&Why?", partial(window.side.toggle, side.WHY), "Shift+F9")
        menu.addSeparator()
        _add(menu, "Use in &Other Programs…", self._serving)
        models = menu.addMenu("Language &Models")
        models.aboutToShow.connect(partial(self._add_model_tools, models), Qt.ConnectionType.SingleShotConnection)

    def _fill_help(self, menu: QMenu) -> None:
        _add(menu, "&Keys", self._keys, Key.HelpContents)
        _add(menu, "Open the &Sample", self._workspace.open_sample)
        if sys.platform == "linux":
            _add(menu, "Add to the Applications &Menu", self._add_desktop_entry)
        _add(menu, "&About Trigrammar", self._about).setMenuRole(QAction.MenuRole.AboutRole)

    def _fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        paths = [path for path in self._workspace.last_run.recent() if os.path.isfile(path)][:_RECENT]
        for number, path in enumerate(paths, 1):
            _add(
                menu,
                f"&{number % 10}  {menu_text(f'{path.name}  ({path.parent})')}",
                partial(self._workspace.open, path),
            )
        if not paths:
            menu.addAction("No recent files").setEnabled(False)

    def _fill_encodings(self) -> None:
        self._encodings.clear()
        filing = self._window.filing
        for encoding, name in ENCODINGS.items():
            action = _add(self._encodings, name, partial(filing.reopen_as, encoding))
            action.setCheckable(True)
            action.setChecked(encoding == filing.file.decoded.encoding)
            action.setEnabled(filing.file.exists and not self._page.buffer.word)

    def _context_menu(self) -> ContextMenu:
        return ContextMenu(self._window.menuBar(), self._page, self._window.thesaurus)

    def _in_text(self, command: Callable[[], None]) -> Callable[[], None]:
        """Wrap a command so that it first gives the page the focus."""

        def run() -> None:
            self._page.setFocus()
            command()

        return run

    def _open(self) -> None:
        near = self._window.filing.file.path or next(iter(self._workspace.last_run.recent()), None)
        for path in questions.files_to_open(self._window, near.parent if near else Path()):
            self._workspace.open(path)

    def _recover(self) -> None:
        if not self._workspace.offer_drafts():
            self._window.status.say("There is no unsaved work to recover.")

    # What follows is imported only when it is wanted, so that the window opens sooner.

    def _export(self) -> None:
        from app.editor.window.exporting import export_pdf

        self._attempt(lambda: export_pdf(self._window))

    def _print(self) -> None:
        from app.editor.window.exporting import print_document

        self._attempt(lambda: print_document(self._window))

    def _add_desktop_entry(self) -> None:
        from app.editor.desktop import install_entry

        self._attempt(install_entry)

    def _attempt(self, write: Callable[[], Path | None]) -> None:
        try:
            if path := write():
                self._window.status.say(f"Wrote {path}.")
        except TrigrammarError as error:
            self._window.notices.post(str(error))

    def _preferences(self) -> None:
        from app.editor.panels.preferences import PreferencesDialog

        PreferencesDialog(self._window.profile, self._window).open()

    def _dictionary(self) -> None:
        from app.editor.panels.dictionary import DictionaryDialog

        DictionaryDialog(self._window.profile, self._window).open()

    def _neural_model(self) -> None:
        from app.editor.neural.attaching import manage

        manage(self._window.profile, self._window)

    def _serving(self) -> None:
        from app.editor.serving.dialog import ServingDialog

        ServingDialog(self._window.profile, self._window).open()

    def _keys(self) -> None:
        from app.editor.panels.help import show_keys

        show_keys(self._window)

    def _about(self) -> None:
        from app.editor.panels.help import show_about

        show_about(self._window)

    def _add_model_tools(self, menu: QMenu) -> None:
        from app.editor.tools.menu import add_model_tools

        def get_text() -> str:
            return to_plain(selected(self._page.textCursor())) or self._page.buffer.text()

        add_model_tools(menu, self._window, get_text, self._page.insert, self._window.profile.corpora.library)
