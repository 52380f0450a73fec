import shutil
import subprocess
import sys

import pytest

from app.storage.dictionary import Dictionary
from lm.errors import TrigrammarError


def test_words_are_kept_composed_and_with_plain_apostrophes():
    Dictionary().add(" cafe\u0301 ", "O’Hara", "soft\u00adware")
    assert Dictionary().words() == {"café", "O'Hara", "software"}
    assert Dictionary().remove("O’Hara", "absent") == ["absent"]
    assert Dictionary().words() == {"café", "software"}


@pytest.mark.parametrize("word", ["", "two words", "x" * 101])
def test_what_is_not_one_word_is_refused(word):
    with pytest.raises(TrigrammarError, match="not one word"):
        Dictionary().add("good", word)
    assert not Dictionary().words()


def test_running_copies_lose_none_of_each_others_words():
    script = "import sys, app.storage.dictionary as d\nfor n in range(20): d.Dictionary().add(f'{sys.argv[1]}{n}')"
    copies = [subprocess.Popen([sys.executable, "-c", script, name]) for name in "abc"]
    assert [copy.wait() for copy in copies] == [0, 0, 0]
    assert Dictionary().words() == {f"{name}{n}" for name in "abc" for n in range(20)}


def test_version_1_opens(home, request):
    shutil.copy(request.config.rootpath / "tests/fixtures/v1/dictionary.json", home)
    assert Dictionary().words() == {"naïveté", "Zorblax"}
