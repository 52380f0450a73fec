import json
import sys

import pytest

from app.commands import terminal


@pytest.mark.skipif(sys.platform == "win32", reason="Windows allows no such names")
def test_control_characters_in_a_files_name_are_escaped(trigrammar, tmp_path):
    path = tmp_path / "a\x1b[2J\nb.txt"
    path.write_text("We waited for a hour.")
    outcome = trigrammar("check", path, tmp_path / "gone\x1b[2J")
    assert "a\\u001b[2J\\nb.txt:1:15" in outcome.out and "gone\\u001b[2J" in outcome.err


@pytest.mark.parametrize("words", ["dictionary", "blocked"])
def test_a_listed_word_is_escaped(trigrammar, words):
    trigrammar(words, "add", "a\x9b\x1bb")
    assert trigrammar(words, "list").out == "a\\u009b\\u001bb\n"


def test_all_output_to_a_terminal_is_escaped_and_json_stays_json(capsys, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    with terminal.escaping():
        print(json.dumps("a\x9b\u202eb", ensure_ascii=False))
    out = capsys.readouterr().out
    assert out.isascii() and json.loads(out) == "a\x9b\u202eb"
