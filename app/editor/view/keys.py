"""What a key press means. Keyboards and systems differ in which keys type characters."""

import sys

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

Key = Qt.Key
Modifier = Qt.KeyboardModifier

_MAC, _WINDOWS = sys.platform == "darwin", sys.platform == "win32"
#: Held with a digit, it takes that suggestion. On a Mac, where Option with a digit types a sign, Qt's Ctrl is Cmd.
CHOOSING = "Ctrl" if _MAC else "Alt"


def held(event: QKeyEvent) -> Modifier:
    """Which of Ctrl, Alt and Meta are down. This avoids `~`, which some builds get wrong on Qt's flags."""
    return event.modifiers() & (Modifier.ControlModifier | Modifier.AltModifier | Modifier.MetaModifier)


def shifted(event: QKeyEvent) -> bool:
    return bool(event.modifiers() & Modifier.ShiftModifier)


def types(event: QKeyEvent) -> bool:
    """Whether a key is a character rather than a command. Windows reports AltGr as Ctrl with Alt."""
    text = event.text()
    return bool(text) and text.isprintable() and held(event) != Modifier.ControlModifier


def is_missed_shortcut(event: QKeyEvent) -> bool:
    """Whether a key is Alt with a letter or digit that no command has taken. Qt would type it."""
    return not _MAC and held(event) == Modifier.AltModifier and event.text().isalnum()


def chosen_number(event: QKeyEvent) -> int | None:
    """The digit from 1 to 9, if this is one pressed to take a suggestion. Some keyboards need Shift for a digit."""
    if not Key.Key_1 <= event.key() <= Key.Key_9:
        return None
    # On Windows, Alt with the keypad's digits spells a character by its number.
    spelling = _WINDOWS and event.modifiers() & Modifier.KeypadModifier
    number = event.key() - Key.Key_0
    types_a_sign = types(event) and event.text() != str(number)
    with_alt = held(event) == Modifier.AltModifier and not spelling and not types_a_sign
    with_cmd = _MAC and held(event) == Modifier.ControlModifier
    return number if with_alt or with_cmd else None
