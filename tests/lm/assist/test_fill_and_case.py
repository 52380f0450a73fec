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


@pytest.mark.parametrize(
    "text",
    [
        "On Monday I flew from London to New York with Dr. Smith.",
        "The U.S. government and the FBI asked us for help.",
        "We may go in May, and Bill Gates may pay the bill.",
        "She works at the White House and drives a white car.",
        "I'm sure McDonald's opened in the 1950s. It’s still there.",
        "He said: “We are ready.”",
        "# A heading\n\n- First item\n- Second item",
        "The box weighs 250g, is 3ft long and flew at 90mph on the 2nd day.",
        "We read about Henry VIII and Elizabeth II.",
        "The CEOs of two NGOs drive SUVs with GPS.",
        "We joined the Rural Water Users Association (RWUA). Later, RWUA closed.",
        "He wore a T-shirt to the X-ray and sent an e-mail about start-ups.",
        "“Is it far?” she asked. “Not at all,” Zelmanov said.",
        "It is legal under US law, and that is OK for us.",
    ],
)
@pytest.mark.parametrize("spoil", [str.upper, str.lower])
def test_case_is_restored(assistant, text, spoil):
    assert assistant.restore_case(spoil(text)) == text


def test_code_and_addresses_keep_their_case(assistant):
    assert (
        assistant.restore_case("see https://x.org/AbC and `fooBar` in paris")
        == "See https://x.org/AbC and `fooBar` in Paris"
    )
