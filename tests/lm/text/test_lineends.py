import pytest

from lm.text import lineends

MIXED = "one\r\ntwo\nthree\rfour\r\nfive\r\n"


@pytest.mark.parametrize(
    ("edited", "saved"),
    [
        ("one\n2\nthree\nfour\nfive\n", "one\r\n2\nthree\rfour\r\nfive\r\n"),
        ("zero\none\ntwo\nthree\nfour\nfive\n", "zero\r\n" + MIXED),
        ("two\nthree\nfive\n", "two\nthree\rfive\r\n"),
        ("1\ntwo\nthree\nfour\n5", "1\r\ntwo\nthree\rfour\r\n5"),
    ],
)
def test_each_line_keeps_its_own_end_and_a_new_one_gets_the_usual(edited, saved):
    lines = lineends.restored(lineends.normalised(MIXED), lineends.ends(MIXED), edited, lineends.commonest(MIXED))
    assert "".join(line + end for line, end, _ in lines) == saved


def test_unicode_separators_are_not_line_ends():
    assert lineends.normalised("a\u2028b\x85c\fd") == "a\u2028b\x85c\fd"
    assert lineends.commonest("a\u2028b") is None
