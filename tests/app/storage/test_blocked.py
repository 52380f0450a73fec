import shutil

import pytest

from app.storage.blocked import Blocked
from lm.errors import TrigrammarError


def test_words_and_phrases_are_kept_in_one_form():
    Blocked().add(" Cafe\u0301 ", "DON’T", "you  know")
    assert Blocked().words() == {"café", "don't", "you know"}
    assert Blocked().remove("Don't", "absent") == ["absent"]
    assert Blocked().words() == {"café", "you know"}


@pytest.mark.parametrize("word", ["", "...", "x" * 201])
def test_what_could_never_be_suggested_is_refused(word):
    with pytest.raises(TrigrammarError, match="cannot be blocked"):
        Blocked().add("good", word)
    assert not Blocked().words()


def test_a_damaged_list_is_set_aside(home):
    (home / "blocked.json").write_bytes(b'{"version": 1, "words": [1]}')
    blocked = Blocked()
    assert not blocked.words() and "set aside" in blocked.problems[0]


def test_version_1_opens(home, request):
    shutil.copy(request.config.rootpath / "tests/fixtures/blocked/v1.json", home / "blocked.json")
    assert Blocked().words() == {"moist", "naïve", "you know"}
