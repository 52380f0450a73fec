"""Keys as other keyboards and systems report them, and input methods."""

import ast
from pathlib import Path

import pytest
from PySide6.QtGui import QAction

import app.editor
from app.editor.view import keys
from app.editor.view.keys import Key, Modifier

ALT, CTRL, SHIFT = Modifier.AltModifier, Modifier.ControlModifier, Modifier.ShiftModifier


@pytest.fixture
def offering(writer):
    writer.type("Thank you very ")
    assert len(writer.offered) >= 3
    return writer


@pytest.mark.parametrize(
    ("mac", "key", "text", "modifiers"),
    [
        (True, Key.Key_2, "@", ALT),
        (True, Key.Key_3, "#", ALT),
        (True, Key.Key_5, "ﬁ", ALT | SHIFT),
        (True, Key.Key_S, "ß", ALT),
        (False, Key.Key_2, "²", CTRL | ALT),
        (False, Key.Key_Q, "@", CTRL | ALT),
        (False, Key.Key_S, "ś", CTRL | ALT),
        (False, Key.Key_3, "#", Modifier.GroupSwitchModifier),
    ],
)
def test_a_key_that_types_a_character_types_it(offering, monkeypatch, mac, key, text, modifiers):
    monkeypatch.setattr(keys, "_MAC", mac)
    offering.strike(key, text, modifiers)
    assert offering.text == f"Thank you very {text}"


@pytest.mark.parametrize(
    ("mac", "text", "modifiers"), [(False, "2", ALT), (False, "", ALT), (False, "2", ALT | SHIFT), (True, "2", CTRL)]
)
def test_a_digit_takes_its_suggestion(offering, monkeypatch, mac, text, modifiers):
    monkeypatch.setattr(keys, "_MAC", mac)
    second = offering.offered[1]
    offering.strike(Key.Key_2, text, modifiers)
    assert offering.text == f"Thank you very {second} "


def test_on_windows_the_keypad_spells_a_character_by_its_number(offering, monkeypatch):
    monkeypatch.setattr(keys, "_WINDOWS", True)
    for key in (Key.Key_1, Key.Key_3, Key.Key_0):
        offering.strike(key, "", ALT | Modifier.KeypadModifier)
    offering.type("é")
    assert offering.text == "Thank you very é"


@pytest.mark.skipif(keys.CHOOSING == "Ctrl", reason="a Mac has no AltGr")
def test_no_command_has_a_key_that_altgr_would_give(writer):
    bound = [key.toString() for action in writer.window.findChildren(QAction) for key in action.shortcuts()]
    assert bound and not [key for key in bound if "Ctrl+Alt" in key]


@pytest.mark.parametrize(
    ("preedit", "commit", "end"),
    [("", ".", "much."), (".", "。", "much。"), ("", ", and", "much, and"), ("", " ", "much "), ("´", "é", "much é")],
)
def test_an_input_method_after_a_taken_word_leaves_the_right_spaces(offering, preedit, commit, end):
    offering.press("Tab")
    offering.compose(preedit)
    offering.compose(commit=commit)
    assert offering.text == f"Thank you very {end}"


def test_no_flag_of_qt_is_inverted():
    """With some builds for Windows, `Alt & ~Shift` is empty."""
    sources = {path: path.read_text("utf-8") for path in Path(app.editor.__file__).parent.rglob("*.py")}
    inverting = [
        path.name
        for path, source in sources.items()
        if "PySide6" in source and any(isinstance(node, ast.Invert) for node in ast.walk(ast.parse(source)))
    ]
    assert inverting == []
