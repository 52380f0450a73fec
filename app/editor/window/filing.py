"""Handles a window's file: loading, saving, and noticing what other programs do to it."""

from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QObject, Signal

from app.editor.document.file import OnDisk, TextFile, is_word
from app.editor.panels import questions
from app.editor.panels.notices import Notices
from app.editor.state import originals
from app.editor.state.drafts import Draft
from app.editor.throttle import one_shot
from app.editor.view.page import Page
from app.editor.view.word import WordView
from app.editor.window.journalling import Journalling
from app.editor.window.word_files import WordWriter, is_for_text, with_word_ending
from app.session.document import Document
from lm.errors import TrigrammarError
from lm.text import formats
from lm.text.decoding import Unencodable

#: In milliseconds: time for another program to finish writing.
_SETTLE = 200
_ENDINGS = {"markdown": ".md", "docx": ".docx"}


class Filing(QObject):
    #: The file has another name or encoding, or has been saved.
    changed = Signal()
    #: It has been saved under a new name.
    named = Signal()
    #: A message for the status bar.
    said = Signal(str)

    def __init__(self, page: Page, notices: Notices, checked: Document) -> None:
        super().__init__(page)
        self.file = TextFile()
        self.journal = Journalling(page, lambda: self.file)
        self.journal.failed.connect(self._on_journal_failure)
        self._page, self._notices, self._checked = page, notices, checked
        self._document = page.buffer.document
        self._noticed = OnDisk.SAME
        self._watcher = QFileSystemWatcher(self)
        self._settling = one_shot(self, _SETTLE, self.look_at_disk)
        self._watcher.fileChanged.connect(lambda: self._settling.start())
        self._word = WordWriter(page.buffer, notices.post)
        WordView(page)
        page.buffer.refused.connect(lambda reason: self.said.emit(f"Not changed. {reason}"))

    def is_blank(self) -> bool:
        """Whether there is neither a file nor any text, even to undo."""
        return not self.file.path and self._document.isEmpty() and not self._document.isUndoAvailable()

    def load(self, file: TextFile) -> None:
        self._checked.open(file.path)
        self._show(file)
        self._adopt(file)

    def restore(self, draft: Draft) -> None:
        """Put a draft in the place of its file's text."""
        buffer = self._page.buffer
        if not draft.word:
            buffer.become(draft.text)
            if not self.file.path and (draft.document or draft.text.startswith("# ")):
                named = formats.name_for(draft.document) if draft.document else "markdown"
                buffer.lines.set_format(named if named in formats.NAMES else "text")
        elif buffer.word:
            buffer.become_word(draft.word)
        else:
            buffer.load_word(draft.word)
        if not self.file.exists:
            self._keep_as_unsaved()

    def reopen_as(self, encoding: str) -> None:
        if self.file.path and not self._page.buffer.word and self.may_close():
            self._reload(encoding)

    def save(self) -> bool:
        """Save, asking first if that is needed. Returns whether the text is now in the file."""
        if self.file.path is None:
            return self.save_as()
        if self.file.on_disk() == OnDisk.CHANGED:
            choice = questions.about_changed_file(self._page, self.file.name)
            if choice != questions.OVERWRITE:
                return choice == questions.SAVE_AS and self.save_as()
            if not is_word(self.file.path) and not self._keep_overwritten(self.file.path):
                return False
        return self._write(self.file.path)

    def save_as(self) -> bool:
        buffer = self._page.buffer
        untitled = Path("Untitled" + _ENDINGS.get(buffer.lines.format.name, ".txt"))
        path = questions.file_to_save(self._page, "Save As", self.file.path or untitled)
        return path is not None and self._write(path)

    def export_word(self) -> None:
        """Write a copy as a Word document. The window stays with its own file."""
        suggested = (self.file.path or Path("Untitled")).with_suffix(".docx")
        if not (path := questions.file_to_save(self._page, "Export to Word", suggested, questions.WORD_FILES)):
            return
        if self.file.is_at(path):
            self.save()
            return
        try:
            self._word.write(path := with_word_ending(path), self.file.path)
        except TrigrammarError as error:
            self._notices.post(f"Not exported. {error}")
        else:
            self.said.emit(f"Wrote {path}.{self._word.remark}")

    def may_close(self) -> bool:
        """Ask about unsaved work, if there is any. Returns whether the text may be closed."""
        if not self._document.isModified() or (self.file.path is None and self._document.isEmpty()):
            return True
        self._page.window().activateWindow()
        choice = questions.about_unsaved_work(self._page, self.file.name)
        return choice == questions.DISCARD or (choice == questions.SAVE and self.save())

    def look_at_disk(self) -> None:
        """Follow a file that has changed, where that can lose nothing. Otherwise say what has happened."""
        self._watch()
        name, state = self.file.name, self.file.on_disk()
        if state == OnDisk.CHANGED and not self._document.isModified():
            self._reload()
        elif state == self._noticed:
            return
        elif state == OnDisk.CHANGED:
            message = f"Another program has changed {name}, and you have unsaved changes here."
            self._notices.post(message, [("&Reload", self._reload), ("Save &As…", self.save_as)], key=self)
        elif state == OnDisk.GONE:
            self._notices.post(
                f"{name} has been moved or deleted. Its text is still here.", [("&Save", self.save)], self
            )
            self._keep_as_unsaved()
        else:
            self._notices.withdraw(self)
        self._noticed = self.file.on_disk() if state == OnDisk.CHANGED else state

    def _reload(self, encoding: str | None = None) -> None:
        """Read the file again, as a step that undo takes back."""
        assert self.file.path
        try:
            file, known = TextFile.open(self.file.path, encoding), self.file.decoded
            if file.decoded.guessed and not known.guessed and known.encoding != "utf-8":
                file = TextFile.open(self.file.path, known.encoding)
        except TrigrammarError as error:
            self._notices.post(str(error), key=self)
            if encoding is None:
                self._keep_as_unsaved()
            return
        if not file.exists:
            self.look_at_disk()
            return
        with self._page.keeping_view():
            if file.word:
                self._page.buffer.become_word(file.word)
            else:
                self._page.buffer.become(file.decoded.text)
        self._adopt(file)
        self.said.emit(f"Read as {file.decoded.label}." if encoding else "Reloaded: another program changed the file.")

    def _keep_overwritten(self, path: Path) -> bool:
        """Copy another program's version of the file. Returns whether it is now safe to write over it."""
        try:
            if originals.keep(path, b""):
                self._notices.post(f"The other program's version of {path.name} is kept in {originals.folder()}.")
        except TrigrammarError as error:
            message = f"Not saved, as no copy of the other program's version could be kept. {error}"
            self._notices.post(message, [("Save &As…", self.save_as)], key=self)
            return False
        return True

    def _write(self, path: Path, encoding: str | None = None) -> bool:
        # After a crash just past the write, a draft that lagged behind the file would look like a conflict with it.
        self.journal.secure()
        buffer, word = self._page.buffer, self._page.buffer.word
        try:
            if word and not is_for_text(path):
                path = with_word_ending(path)
            if is_word(path):
                file = self._word.write(path, self.file.path)
                file = file if word else TextFile.open(path)
            elif word:
                file = TextFile().save(
                    word.as_text(markdown=formats.named(formats.name_for(path)).name == "markdown"), path
                )
            else:
                file = self.file.save(buffer.text(), path, encoding)
        except TrigrammarError as error:
            if isinstance(error, Unencodable) and error.encoding != "utf-8":
                return questions.about_utf8(self._page, str(error)) and self._write(path, "utf-8")
            self._notices.post(f"Not saved. {error}", [("Save &As…", self.save_as)], key=self)
            return False
        moved = path != self.file.path
        if is_word(path) != bool(word):
            self._show(file)
        if word and not is_word(path):
            self._notices.post(f"{file.name} has the text alone. Tables, pictures and styles need a Word document.")
        self._adopt(file)
        if moved:
            try:
                self._checked.move_to(path)
            except TrigrammarError as error:
                self._notices.post(f"The findings that you ignored will not be remembered. {error}")
            self.named.emit()
        self.said.emit(f"Saved.{self._word.remark if is_word(path) else ''}")
        return True

    def _show(self, file: TextFile) -> None:
        """Start afresh with the file's text."""
        if file.word:
            self._page.buffer.load_word(file.word)
            for caution in file.word.cautions():
                self._notices.post(caution)
        else:
            self._page.buffer.load(file.decoded.text, formats.name_for(file.path))
        self._page.go_to(0, 0)

    def _adopt(self, file: TextFile) -> None:
        """Make `file` the window's file, and count the text as saved in it."""
        self.file, self._noticed = file, OnDisk.SAME
        if not self._page.buffer.word:
            self._page.buffer.lines.set_format(formats.name_for(file.path))
        self._document.setModified(False)
        self.journal.flush()
        self._notices.withdraw(self)
        self._watch()
        self.changed.emit()

    def _keep_as_unsaved(self) -> None:
        self._document.setModified(True)
        self.journal.flush()

    def _watch(self) -> None:
        """Watch the file anew, since the watch ends when an atomic save replaces it."""
        if watched := self._watcher.files():
            self._watcher.removePaths(watched)
        if self.file.path:
            self._watcher.addPath(str(self.file.path))

    def _on_journal_failure(self, message: str) -> None:
        self._notices.post(
            f"Unsaved work is not safe from a crash, so save often. {message}", key=self.journal, once=True
        )
