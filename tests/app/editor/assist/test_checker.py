"""Underlines, in the real window."""

import random
import threading

import pytest
from PySide6.QtGui import QColor

from app.session.engine import Models
from app.session.log import log_path
from lm.assist.assistant import Assistant


@pytest.mark.parametrize(
    ("typed", "underlined"),
    [("Your welcome.", "Your"), ("We did not recieve it.", "recieve"), ("I was tired two.", "two")],
)
def test_a_slip_is_underlined_once_it_is_typed(writer, typed, underlined):
    writer.type(typed)
    assert writer.underlined == [underlined]


def test_the_word_being_typed_is_underlined_only_when_it_ends(writer):
    writer.type("We did not recieve")
    assert writer.underlined == []
    writer.type(" ")
    assert writer.underlined == ["recieve"]


def test_leaving_a_half_typed_word_underlines_it(writer):
    writer.type("We did not recieve")
    writer.settle()
    writer.press("Home")
    assert writer.underlined == ["recieve"]


def test_an_underline_goes_at_once_when_its_word_is_edited(open_text):
    writer = open_text("We did not recieve it.")
    writer.click("recieve")
    writer.press("Backspace")
    assert writer.page.underlines.count == 0


def test_fenced_code_is_left_alone_until_its_fence_is_removed(open_text):
    writer = open_text("```\nWe did not recieve it.\n```\n")
    assert writer.underlined == []
    writer.press("Del", "Del", "Del")
    assert writer.underlined == ["recieve"]


def painted_span(writer, colour):
    """The leftmost and rightmost pixels of the page that have about this colour."""
    image, wanted = writer.page.viewport().grab().toImage(), QColor(colour).getRgb()
    columns = [
        x
        for y in range(70)
        for x in range(image.width())
        if sum(abs(a - b) for a, b in zip(image.pixelColor(x, y).getRgb(), wanted, strict=True)) < 110
    ]
    return min(columns), max(columns)


@pytest.mark.parametrize("lead", ["", "😀😀👩‍👩‍👧 ", "Cafe\u0301 cafe\u0301 ", "שלום "])
def test_the_underline_is_painted_under_its_word(open_text, lead):
    writer = open_text(f"{lead}I know that we did not recieve it in the end.")
    writer.window.profile.prefer(theme="dark")
    assert writer.underlined[-1] == "recieve"
    found = writer.page.document().find("recieve")
    right = writer.page.cursorRect(found).left()
    found.setPosition(found.selectionStart())
    left = writer.page.cursorRect(found).left()
    writer.page.underlines.drop(lambda underline: underline.text != "recieve")
    first, last = painted_span(writer, writer.page.theme.spelling)
    assert abs(last - right) <= 4
    assert abs(first - left) <= 4 or "😀" in lead  # An emoji may hold some red of its own.


PIECES = [
    *("Your welcome. ", "We did not recieve teh letter", "a apple ", "the ", "the\nthe ", "It is a fine day. "),
    *("\n", "\n\n", "```\n", "---\n", "- ", "# ", "`", "😀", "e\u0301", "\u00a0", " ", ".", "x"),
    "A line of hard-wrapped text that is long enough to go on with teh\n",
]


@pytest.mark.parametrize("seed", range(4))
def test_after_any_edits_the_underlines_equal_those_of_a_fresh_check(writer, qtbot, seed):
    chance, fresh = random.Random(seed), Assistant(options=writer.window.checker.document.options)
    buffer, seen = writer.page.buffer, 0
    for _ in range(6):
        for _ in range(12):
            start = chance.randint(0, len(writer.text))
            writer.page.go_to(0, start, start + chance.choice([0, 0, 0, 1, 5, 30]))
            piece = chance.choice(PIECES)
            chance.choice([writer.type, writer.paste])(piece)
            writer.press(*chance.choices(["Backspace", "Del", "Ctrl+Z", "Ctrl+Y", "Tab"], k=chance.choice([0, 0, 2])))
            if chance.random() < 0.4:
                qtbot.wait(chance.randint(0, 8))  # So that answers arrive at any point among the edits.
        writer.page.stop_typing()
        writer.settle()
        starts = [sum(len(text) + 1 for text in buffer.lines.texts[:line]) for line in range(len(buffer.lines))]
        shown = [(starts[at] + m.start, starts[at] + m.end, m.suggestions) for at, m in writer.page.underlines.spots()]
        assert shown == [(each.start, each.end, each.suggestions) for each in fresh.check(writer.text)]
        assert writer.page.underlines.count + writer.page.underlines.hint_count == len(shown)
        seen += len(shown)
    assert seen


def test_the_window_takes_typing_before_the_model_is_ready(open_text, monkeypatch):
    ready, open_models = threading.Event(), Models.open
    monkeypatch.setattr(Models, "open", lambda models: ready.wait(60) and open_models(models))
    writer = open_text("")
    writer.type("Your welcome.")
    assert (writer.text, writer.page.underlines.count) == ("Your welcome.", 0)
    ready.set()
    assert writer.underlined == ["Your"]


def test_an_underline_shows_even_if_the_next_key_comes_before_the_answer(writer, monkeypatch):
    writer.settle()
    asked, answers, check = threading.Event(), threading.Semaphore(0), Assistant.check_paragraphs

    def held(assistant, paragraphs):
        if "recieve " in paragraphs[0]:
            asked.set()
            answers.acquire(timeout=60)
        return check(assistant, paragraphs)

    monkeypatch.setattr(Assistant, "check_paragraphs", held)
    writer.type("We did not recieve ")
    writer.until(asked.is_set)
    writer.type("i")
    answers.release()
    writer.until(lambda: writer.page.underlines.count)
    assert not writer.window.checker.finished()
    answers.release(100)


def test_only_the_worker_queries_the_model(writer, monkeypatch):
    threads = set()
    for name in ("check_paragraphs", "suggest", "fill"):

        def watched(*arguments, method=getattr(Assistant, name), name=name):  # noqa: B008
            threads.add((name, threading.current_thread().name))
            return method(*arguments)

        monkeypatch.setattr(Assistant, name, watched)
    for text in ("She is ", "___"):
        writer.type(text)
        writer.settle()
    assert threads == {("check_paragraphs", "assistant"), ("suggest", "assistant"), ("fill", "assistant")}


def test_a_fault_in_the_worker_is_logged_without_the_text_and_the_worker_goes_on(writer, monkeypatch):
    def fail(assistant, paragraphs):
        raise ValueError(paragraphs)

    with monkeypatch.context() as patch:
        patch.setattr(Assistant, "check_paragraphs", fail)
        writer.type("My secret.")
        writer.settle()
    writer.until(lambda: "not all checked" in writer.window.status.findings.text())
    log = log_path().read_text()
    log_path().unlink()
    assert "ValueError" in log and "secret" not in log
    writer.type(" Your welcome.")
    assert writer.underlined == ["Your"]


@pytest.mark.parametrize("unit", ["x", "Many words go on and on here. "])
def test_a_line_of_a_million_characters_can_be_edited_and_saved(open_text, path, unit):
    text = unit * (1_000_000 // len(unit))
    writer = open_text(text)
    writer.press("Ctrl+End")
    writer.type("\n\nWe did not recieve it.")
    writer.until(lambda: writer.page.underlines.rows[-1])
    writer.press("Ctrl+S")
    assert path.read_text() == f"{text}\n\nWe did not recieve it."
