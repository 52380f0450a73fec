"""The editor finds in a file what the command finds."""

import pytest

from lm import Assistant
from lm.text import formats
from tests.markup import DOCUMENTS


def in_editor(writer):
    writer.settle()
    starts = [0]
    for text in writer.page.buffer.lines.texts:
        starts.append(starts[-1] + len(text) + 1)
    return [
        (starts[line] + underline.start, underline.text, underline.suggestions)
        for line, underline in writer.page.underlines.spots()
    ]


def by_command(text, format):
    return [
        (found.start, text[found.start : found.end], found.suggestions) for found in Assistant().check(text, format)
    ]


@pytest.mark.parametrize(
    ("format", "opener"),
    [("markdown", "````\n"), ("latex", "\\begin{comment}\n"), ("rst", "- "), ("html", "<textarea>"), ("text", "```\n")],
)
def test_the_findings_are_the_command_s_before_and_after_edits(start, tmp_path, format, opener):
    path = tmp_path / f"paper{formats.ENDINGS[format][0]}"
    path.write_bytes(DOCUMENTS[format].encode())
    writer = start(path)
    buffer = writer.page.buffer
    first = in_editor(writer)
    assert first and first == by_command(DOCUMENTS[format], format)
    buffer.apply(0, [(0, 0, opener)])
    assert first != in_editor(writer) == by_command(buffer.text(), format)
    buffer.apply(0, [(0, len(opener), "")])
    assert in_editor(writer) == first


def test_saving_under_another_ending_changes_the_format(open_text, tmp_path):
    writer = open_text("We recieve it. % And teh rest.")
    assert writer.underlined == ["recieve", "teh"]
    with writer.answering(tmp_path / "paper.tex"):
        writer.press("Ctrl+Shift+S")
    writer.settle()
    assert writer.underlined == ["recieve"]


def test_a_jump_into_a_long_block_of_code_leaves_no_underline_there(start, tmp_path):
    path = tmp_path / "long.md"
    path.write_bytes(b"```\n" + b"We recieve it.\n\n" * 1500 + b"```\nWe saw teh end.\n")
    writer = start(path)
    writer.press("Ctrl+End")
    writer.settle()
    assert writer.underlined == ["teh"]
