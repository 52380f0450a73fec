"""Filling every blank, and restoring case."""

import threading

from app.session.worker import Channel, Lane


def test_every_blank_is_filled_in_one_step_of_undo(open_text):
    text = "She is interested ___ music.\n\n```\nx = ___\n```\n\n😀 It depends ___ you."
    writer = open_text(text)
    writer.press("Ctrl+Shift+B")
    writer.settle()
    assert writer.text == "She is interested in music.\n\n```\nx = ___\n```\n\n😀 It depends on you."
    assert writer.said == "Filled 2 blanks."
    writer.press("Ctrl+Z")
    assert writer.text == text


def test_case_is_restored_in_one_step_of_undo(open_text):
    text = "i went to london on monday.\n\nWE SAW THE RIVER."
    writer = open_text(text)
    writer.choose("Tools", "Restore Case")
    writer.settle()
    assert writer.text == "I went to London on Monday.\n\nWe saw the river."
    writer.press("Ctrl+Z")
    assert writer.text == text


def test_with_a_selection_only_that_is_restored(open_text):
    writer = open_text("i went to london on monday.")
    writer.page.go_to(0, 7, 16)
    writer.choose("Tools", "Restore Case")
    writer.settle()
    assert writer.text == "i went to London on monday."


def test_markup_is_neither_filled_nor_recased(start, tmp_path):
    path = tmp_path / "notes.md"
    path.write_bytes(b"it is ___very important___ to go ___ [school](london).\n\n___\n\n    i go ___ london")
    writer = start(path)
    writer.press("Ctrl+Shift+B")
    writer.settle()
    writer.choose("Tools", "Restore Case")
    writer.settle()
    assert writer.text == "It is ___very important___ to go to [school](london).\n\n___\n\n    i go ___ london"


def test_slow_filling_shows_its_progress_and_the_writer_can_type_on(open_text, patient):
    writer = open_text("She is interested ___ music.\n\nIt depends ___ you.\n\nWe rely ___ it.")
    writer.settle()
    release, patient.waits = threading.Event(), False
    Channel(writer.window.profile.worker).submit(Lane.OPEN, "hold", lambda _: release.wait(60), lambda _: None)
    try:
        writer.press("Ctrl+Shift+B")
        assert writer.said == "Filling blanks… 0%"
        writer.page.buffer.apply(4, [(8, 11, "upon")])
        writer.page.buffer.apply(0, [(0, 0, "A title\n\nSo: ")])
    finally:
        release.set()
    writer.settle()
    assert writer.text == "A title\n\nSo: She is interested in music.\n\nIt depends on you.\n\nWe rely upon it."
    assert writer.said == "Filled 2 blanks. Text that you changed meanwhile was left as it is."
