"""Offers back the unsaved work that a crash left behind."""

import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Protocol

from app.editor.document.file import TextFile
from app.editor.state.drafts import Draft, abandoned
from app.editor.window.window import Window

_OPENING = 40


class Windows(Protocol):
    """The open windows, in which drafts are offered and restored."""

    def current(self) -> Window: ...
    def blank_window(self) -> Window: ...
    def window_for(self, path: Path) -> Window | None: ...
    def tell(self, message: str) -> None: ...


class Recovery:
    """A draft stays on the disk until the writer discards it, or its text is in a window's own journal."""

    def __init__(self, workspace: Windows) -> None:
        self._workspace = workspace
        self._held: list[Draft] = []

    def offer(self) -> bool:
        """Offer each draft that no running copy owns, the latest uppermost. Returns whether there is any."""
        workspace = self._workspace
        self._held += abandoned(workspace.tell)
        for draft in sorted(self._held, key=lambda draft: draft.time):
            file = draft.file()
            if draft.is_in(file):
                self._discard(draft)
                continue
            window = (draft.document and workspace.window_for(draft.document)) or workspace.current()
            actions = [("&Restore", partial(self._restore, draft)), ("&Discard", partial(self._discard, draft))]
            window.notices.post(_offer(draft, file), actions, key=id(draft))
        return bool(self._held)

    def release(self) -> None:
        while self._held:
            self._held.pop().release()

    def _restore(self, draft: Draft) -> None:
        if draft not in self._held:
            return
        workspace, file = self._workspace, draft.file()
        window = workspace.window_for(file.path) if file.path else None
        if window is None or window.isWindowModified():
            window = workspace.blank_window()
            window.filing.load(file)
        window.filing.restore(draft)
        window.page.ensureCursorVisible()
        window.activateWindow()
        window.status.say("Restored, but not yet saved. Undo takes it back.")
        if window.filing.journal.secure():
            self._discard(draft)

    def _discard(self, draft: Draft) -> None:
        if draft in self._held:
            self._held.remove(draft)
            draft.discard()


def _offer(draft: Draft, file: TextFile) -> str:
    opening = " ".join(draft.text[: 10 * _OPENING].split())
    when = time.strftime("%d %b, %H:%M", time.localtime(draft.time))
    message = f"Unsaved changes to {file.name} were kept ({when})."
    if not file.path:
        message = f"An unsaved draft was kept ({when}): “{opening[:_OPENING]}{'…' * (len(opening) > _OPENING)}”"
    with suppress(OSError):
        if file.path and file.path.stat().st_mtime > draft.time:
            message += " The file has been saved since."
    return message
