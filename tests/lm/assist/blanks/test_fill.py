import pytest

from lm.assist.blanks.fill import filled


def fill_all(assistant, text):
    for start, end, word in reversed(filled(text, assistant.fill(text))):
        text = text[:start] + word + text[end:]
    return text


@pytest.mark.parametrize(
    ("text", "want"),
    [
        ("It depends ___ the weather.", "It depends on the weather."),
        ("She waited for ___ hour.", "She waited for an hour."),
        ("He is ___ best player ___ the world.", "He is the best player in the world."),
        ("___ end of the film was sad.", "The end of the film was sad."),
        ("They accused the young man ______ stealing it.", "They accused the young man of stealing it."),
        ("I went ___ home by ___ train.", "I went home by train."),
        ("We discussed ___ the plan and entered ___ the room.", "We discussed the plan and entered the room."),
        ("I do not ___ know.", "I do not know."),
        ("Use `a ___ b` and\n\n```\n___\n```", "Use `a ___ b` and\n\n```\n___\n```"),
    ],
)
def test_blanks_are_filled(assistant, text, want):
    assert fill_all(assistant, text) == want


def test_a_blank_has_its_span_in_the_whole_text(assistant):
    text = "A title\n\n🎉 We are proud ____ you."
    (blank,) = assistant.fill(text)
    assert text[blank.start : blank.end] == "____" and blank.suggestions[0] == "of" and blank.probabilities[0] > 0.8
