from collections import Counter

from hypothesis import given
from hypothesis import strategies as st

from app.corpora.held_out import HeldOut


def line(number):
    return f"This is line {number} of the text, which goes on for a dozen words."


def split(*pieces):
    held = HeldOut()
    return held, [text for text in "".join(held.sieve(pieces)).split("\n") if text]


@given(st.lists(st.lists(st.integers(0, 200), max_size=80), max_size=4))
def test_every_line_is_on_one_side_with_all_its_copies(numbers):
    held, trained = split(*("".join(f"{line(n)}\n" for n in piece) for piece in numbers))
    lines = [line(n) for piece in numbers for n in piece]
    assert Counter(trained) == Counter(text for text in lines if text not in held.paragraphs)
    assert set(held.paragraphs) <= set(lines)
    assert len(trained) >= 0.75 * len(lines)
    assert held.words == 14 * len(lines)


def test_a_long_text_gives_a_small_sample_from_all_over_it():
    held, _ = split(*("\n".join(map(line, range(start, start + 2000))) for start in range(0, 10_000, 2000)))
    fifths = Counter(int(text.split()[3]) // 2000 for text in held.paragraphs)
    assert 4000 < 14 * fifths.total() < 8000
    assert all(fifths[fifth] > 0.12 * fifths.total() for fifth in range(5))


def test_one_endless_line_is_cut_so_that_a_part_can_be_held_out():
    held, trained = split(" ".join(map(line, range(1000))))
    assert 0 < len(held.paragraphs) < len(trained)


def test_a_short_or_repeated_text_is_all_trained_on():
    held, trained = split(f"{line(1)}\n" * 500 + line(2))
    assert (held.paragraphs, len(trained), sorted(held.sample)) == ([], 501, [line(1), line(2)])


def test_no_break_spaces_part_words_and_marks_for_code_are_none():
    held_out = HeldOut()
    list(held_out.sieve(["It weighs 10\u00a0kg, says \ufffc today.\n"]))
    assert held_out.words == 6
