import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lm.errors import TrigrammarError
from lm.ngram.input import streams
from lm.ngram.input.texts import sentences_of
from lm.ngram.input.token_ids import framed
from lm.text.tokens import words


def tokens(text, pretokenized=False):
    encoded = streams.encode(sentences_of(text, pretokenized), pretokenized)
    found = [[]]
    for number in np.concatenate(encoded.streams).tolist():
        found.append([]) if number == streams.CUT else found[-1].append(encoded.forms[number])
    return found[:-1]


pieces = st.sampled_from(
    [
        *"the A I No Dr e.g U.S 5 3.5 don't x_y नमस्ते é a href=b www.a.org".split(),
        *".,!?`<>[]()$\\/-\"'_{}@#:&;*",
        *" " * 12,
        "\n",
        "\u00a0",
    ]
)


@settings(max_examples=400)
@given(st.lists(st.lists(pieces, min_size=1, max_size=14).map("".join), min_size=1, max_size=5))
def test_the_quick_path_gives_the_tokeniser_s_own_tokens(sentences):
    encoded = streams.encode(sentences, False)
    found = [[*encoded.forms, None][number] for number in encoded.streams[0].tolist()]
    expected = [[*("\u00a0".join(token.split()) for token in words(sentence)), None] for sentence in sentences]
    assert found == [token for sentence in expected for token in sentence]


def test_pretokenized_lines_are_taken_as_written():
    text = "The  cat,\tsat\r\n\n  \n10\u00a0000 Dr. x"
    assert tokens(text, True) == [["The", "cat,", "sat"], ["10\u00a0000", "Dr.", "x"]]


def test_a_line_longer_than_a_piece_of_its_file_stays_one_sentence(tmp_path):
    line = [f"w{n % 999}" for n in range(500_000)]
    (tmp_path / "long.txt").write_text(" ".join(line) + "\nnext line\n")
    assert tokens(tmp_path / "long.txt", True) == [line, ["next", "line"]]


def test_a_string_a_file_and_pieces_are_read_alike(tmp_path):
    text = "Dr. Who came, and\nthen left. Why?\n\nCafé"
    (tmp_path / "a.txt").write_text(text, "utf-16")
    expected = [["Dr.", "Who", "came", ",", "and", "then", "left", "."], ["Why", "?"], ["Café"]]
    for source in (text, tmp_path / "a.txt", io.StringIO(text), text.split("\n\n"), iter(expected)):
        assert tokens(source) == expected


@pytest.mark.parametrize("text", [b"bytes", 5, None, ["a string", ["a", "list"]], [b"bytes"], [5]])
def test_what_is_no_text_is_refused(text):
    with pytest.raises(TrigrammarError, match=r"[Gg]ive"):
        tokens(text)


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        (True, True, [8, 1, 2, 9, -1, 8, 3, 9, -1, 8, 9, -1]),
        (True, False, [8, 1, 2, -1, 8, 3, 9, -1, 8, -1]),
        (False, False, [1, 2, -1, 8, 3, 9, -1, -1]),
    ],
)
def test_written_markers_are_not_doubled(start, end, expected):
    assert framed(np.array([1, 8, 2, -1, 8, 8, 3, 9, -1, -1]), 8, 9, start, end).tolist() == expected
