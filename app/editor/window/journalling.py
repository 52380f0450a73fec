"""Keeps a window's unsaved work in the journal."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from app.editor.document.file import TextFile
from app.editor.state.drafts import Journal
from app.editor.throttle import Throttle
from app.editor.view.page import Page

#: In milliseconds. An edit is on its way to the disk within twice this.
_INTERVAL = 400


class Journalling(QObject):
    """Keeps a draft for as long as the text differs from the file."""

    failed = Signal(str)

    def __init__(self, page: Page, file: Callable[[], TextFile]) -> None:
        super().__init__(page)
        self._buffer, self._file = page.buffer, file
        self._journal = Journal(self.failed.emit)
        self._closed = False
        self._buffer.listeners.append(self._journal.note)
        page.edited.connect(Throttle(self, _INTERVAL, self.flush).poke)

    def flush(self) -> None:
        if self._closed:
            return
        if not self._buffer.document.isModified():
            self._journal.discard()
        elif self._buffer.word:
            self._journal.flush_word(self._buffer.word, self._file())
        else:
            self._journal.flush(self._buffer.lines.texts, self._file())

    def secure(self) -> bool:
        """Write the draft now and wait for it. Returns whether there is one."""
        self.flush()
        return self._journal.wait()

    def leave(self) -> None:
        """Stop, and leave the draft for the next start."""
        self.flush()
        self._closed = True
        self._journal.close()

    def close(self) -> None:
        """Stop, and remove the draft."""
        self._journal.discard()
        self._closed = True
        self._journal.close()
