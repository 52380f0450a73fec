import pytest

import lm
from lm.assist.suggest.secrets import looks_like_identifier

NOTES = "We stained the cells for BRCA1 today. Then we found BRCA1 in the mitochondrion. It was late. "
SECRETS = [
    "hunter2",
    "Tr0ub4dor",
    "P@ssw0rd",
    "xKqmZpLw",
    "sk_live_abcdefgh",
    "anna.berg@example.org",
    "AKIAIOSFODNN7EXAMPLE",
    "d41d8cd98f00b204e9800998ecf8427e",
    "https://example.org/reset?t=abc",
    "zxcvbnmq",
]


def assistants(text):
    """With the text as a corpus, as one in another language, and in place of the built-in model."""
    yield lm.Assistant(corpora=[(lm.train(text), 0.8)])
    yield lm.Assistant(corpora=[(lm.train(text, meta={"language": "de"}), 1)])
    yield lm.Assistant(lm.train(text))


@pytest.mark.parametrize("secret", SECRETS)
def test_a_string_held_once_that_looks_like_one_is_never_offered(secret):
    for assistant in assistants(f"{NOTES}We sent them {secret} by post."):
        for typed in ("", secret[:1], secret[:4], secret[1] + secret[0] + secret[2:5]):
            before = f"{NOTES}We sent them {typed}"
            offers = [*assistant.suggest(before, n=50).words, *(typed + rest for rest in assistant.complete(before, 9))]
            assert secret.lower() not in " ".join(offers).lower()
        reports = assistant.explain("We sent them cabbage", 0)
        assert secret.lower() not in [word.lower() for report in reports for word, _ in report.alternatives]


def test_a_plain_word_is_not_given_away_as_a_password():
    assistant = lm.Assistant(corpora=[(lm.train(f"{NOTES}My password is swordfish. I like marzipan."), 0.8)])
    assert "swordfish" not in assistant.suggest("My password is ").words + assistant.suggest("My password is s").words
    assert "marzipan" in assistant.suggest("I like ").words


def test_a_ready_model_with_no_counts_keeps_its_secrets(tmp_path):
    lm.write_arpa(lm.train(f"{NOTES}We sent them Tr0ub4dor by post."), tmp_path / "notes.arpa")
    assistant = lm.Assistant(corpora=[(lm.Model.open(tmp_path / "notes.arpa"), 0.8)])
    assert "tr0ub4dor" not in map(str.lower, assistant.suggest("We sent them ", n=50).words)
    assert "brca1" in map(str.lower, assistant.suggest("Then we found ").words)


def test_a_term_that_recurs_and_a_rare_word_are_still_offered():
    assistant = lm.Assistant(corpora=[(lm.train(NOTES), 0.8)])
    assert assistant.suggest("Then we found ").words[0] == "BRCA1"
    assert assistant.suggest("It is in the mitoch").words[0] == "mitochondrion"


@pytest.mark.parametrize("word", ["naïve", "McDonald", "Ph.D.", "O'Hara", "बाज़ार", "NASA", "strengths", "iPhone"])
def test_a_word_is_no_identifier(word):
    assert not looks_like_identifier(word)
