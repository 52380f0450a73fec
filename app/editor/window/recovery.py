"""Offers back the unsaved work that a crash left behind."""

import os
import time
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path
from typing import Protocol

from app.editor.document.file import TextFile
from app.editor.state import originals
from app.editor.state.drafts import Draft, abandoned
from app.editor.window.window import Window
from lm.errors import TrigrammarError

_OPENING = 40


class Windows(Protocol):
    """The open windows, in which drafts are offered and restored."""

    def current(self) -> Window: ...
    def blank_window(self) -> Window: ...
    def window_for(self, path: Path) -> Window | None: ...
    def tell(self, message: str) -> None: ...


class Recovery:
    """Offers drafts. Each stays on the disk until the writer declines it, or a window's journal has its text."""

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
            decline = "Set Asi&de" if draft.conflicts_with(file) else "&Discard"
            actions = [("&Restore", partial(self._restore, draft)), (decline, partial(self._decline, draft))]
            window.notices.post(_offer(draft, file), actions, key=id(draft))
        return bool(self._held)

    def release(self) -> None:
        while self._held:
            self._held.pop().release()

    def _restore(self, draft: Draft) -> None:
        if draft not in self._held:
            return
        workspace, file = self._workspace, draft.file()
        message = "Restored, but not yet saved. Undo takes it back."
        if file.path and draft.conflicts_with(file):
            # Under a name of its own, no save of the draft can replace the other text.
            original, file = file.name, replace(file, path=self._free_name(file.path), exists=False)
            message = f"Restored as {file.name}, which is not yet saved. {original} is as it was."
        window = workspace.window_for(file.path) if file.path else None
        if window is None or window.isWindowModified():
            window = workspace.blank_window()
            window.filing.load(file)
        window.filing.restore(draft)
        window.page.ensureCursorVisible()
        window.activateWindow()
        window.status.say(message)
        if window.filing.journal.secure():
            self._discard(draft)

    def _free_name(self, path: Path) -> Path:
        names = (path.with_stem(f"{path.stem} (recovered{f' {n}' * (n > 1)})") for n in count(1))
        return next(name for name in names if not os.path.lexists(name) and not self._workspace.window_for(name))

    def _decline(self, draft: Draft) -> None:
        """Discard a draft. If its file has changed too, the writer has seen only one of the texts, so keep a copy."""
        file = draft.file()
        if draft in self._held and file.path and draft.conflicts_with(file):
            try:
                self._workspace.tell(f"The unsaved text is kept as {originals.store(file.path, draft.data())}.")
            except TrigrammarError as error:
                self._workspace.tell(f"The unsaved text could not be set aside, and will be offered again. {error}")
                return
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
    elif draft.conflicts_with(file):
        changed = "may have changed" if draft.base is None else "has changed"
        message += f" The file {changed} since they began, so Restore opens them as a separate copy."
    return message
