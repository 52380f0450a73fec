import pytest
from hypothesis import given
from hypothesis import strategies as st

from lm.text.paragraphs import MAX_LENGTH, paragraphs
from lm.text.sentences import sentences
from lm.text.tokens import OPAQUE, columns, count_words, fold, tokenize, words

texts = st.text() | st.text("ab .,'’-_/@`#\n5A\u0301\u00ad🎉।[]()")


@given(texts)
def test_token_offsets_slice_back_to_the_text(text):
    tokens, end = tokenize(text), 0
    for token in tokens:
        assert end <= token.start < token.end and text[token.start : token.end] == token.text
        assert not any(map(str.isalnum, text[end : token.start]))
        end = token.end
    assert words(text) == [token.text for token in tokens]


@given(texts)
def test_sentences_are_in_order_and_apart(text):
    edges = [edge for span in sentences(text) for edge in span]
    assert edges == sorted(edges) and all(0 <= edge <= len(text) for edge in edges)


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("Don't stop, James’s dog!", "Don't|stop|,|James’s|dog|!"),
        ("A well-known U.S. firm, e.g. AT&T.", "A|well|-|known|U.S.|firm|,|e.g.|AT&T|."),
        ("It cost $1,200.50 on the 3rd.", "It|cost|$|1,200.50|on|the|3rd|."),
        ("मैं हिंदी बोलता हूँ।", "मैं|हिंदी|बोलता|हूँ|।"),
        ("ଓଡ଼ିଆ ଭାଷା আমি বাংলায়", "ଓଡ଼ିଆ|ଭାଷା|আমি|বাংলায়"),
        ("我们 喜欢 读书 。", "我们|喜欢|读书|。"),
        ("fill ___ in", "fill|___|in"),
    ],
)
def test_tokens(text, tokens):
    assert words(text) == tokens.split("|")


@pytest.mark.parametrize(
    "thing",
    [
        "https://a.org/b?c=1",
        "jo@a.org",
        "src/a/b.py",
        "notes.txt",
        "@jo_b",
        "#tag",
        "`a b`",
        "snake_case",
        "--flag",
        "C:\\a",
    ],
)
def test_what_is_no_prose_is_one_token(thing):
    assert [token.text for token in tokenize(f"See {thing}, please.") if token.kind == OPAQUE] == [thing]


def test_folding_hides_how_a_word_was_saved():
    assert fold("Cafe\u0301’s") == fold("ca\u00adfé's") == "café's"


def test_words_are_counted_as_a_word_processor_does():
    assert count_words("# A well-known – “quote”\n") == 3


@pytest.mark.parametrize(
    "parts",
    [
        ["Dr. Lee left at 5 p.m. on Monday.", "He ate fruit, e.g. apples."],
        ["She moved to the U.S.", "Then she came back."],
        ["“Why?” he asked.", "Nobody knew!"],
        ["यह एक वाक्य है।", "यह दूसरा है।"],
        ["A line that was wrapped by hand at the margin goes\non here.", "So does this."],
    ],
)
def test_sentences(parts):
    text = " ".join(parts)
    assert [text[start:end] for start, end in sentences(text)] == parts


def test_headings_and_items_stand_alone_and_code_is_left_out():
    text = "---\ntitle: x\n---\n# Head\nSome text\n- one\n- two\n```\ncode\n```\nEnd."
    assert [text[start:end] for start, end in sentences(text)] == ["Head", "Some text", "one", "two", "End."]


@pytest.mark.parametrize("unit", ["word ", "x", "A sentence. "])
def test_an_endless_line_is_cut_into_paragraphs_that_lose_nothing(unit):
    text = unit * 5000
    spans = list(paragraphs(text))
    assert "".join(text[start:end] for start, end in spans) == text
    assert max(end - start for start, end in spans) <= MAX_LENGTH


def test_columns_hold_the_same_tokens_and_all_that_lies_between():
    sentence = " See a.txt,\u00ad or ___ 3rd  `code`… "
    gaps, texts, flags = columns(sentence)
    assert "".join(map(str.__add__, gaps, [*texts, ""])) == sentence
    expected = [(token.text, token.kind == "opaque") for token in tokenize(sentence)]
    assert [(text, flag is not None) for text, flag in zip(texts, flags, strict=True)] == expected
