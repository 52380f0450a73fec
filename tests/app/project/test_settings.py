import sys

import pytest

from app.project.settings import project_of, start_project
from lm.assist.results import Options
from lm.errors import TrigrammarError


def project(folder, settings, words=None):
    folder.mkdir(exist_ok=True)
    (folder / "trigrammar.toml").write_bytes(settings if isinstance(settings, bytes) else settings.encode())
    if words is not None:
        (folder / "trigrammar-words.txt").write_bytes(words)
    return project_of(folder / "essay.md")


def test_the_nearest_file_applies_and_is_not_merged_with_one_above(tmp_path):
    project(tmp_path, 'variety = "british"\nlearner = true')
    project(tmp_path / "paper", 'sensitivity = "high"')
    assert project_of(tmp_path / "notes" / "deep" / "a.md").applied(Options()) == Options(
        "normal", "british", learner=True
    )
    assert project_of(tmp_path / "paper" / "a.md").applied(Options()) == Options("high")
    assert project_of(None) is None


def test_words_and_disabled_rules_add_to_the_writers(tmp_path):
    mine = Options(dictionary=frozenset({"mine"}), disabled_rules=frozenset({"misspelling"}), learner=True)
    options = project(tmp_path, 'disable = ["a-or-an"]\nlearner = false', b"# terms\nkinase\n\n").applied(mine)
    assert options.dictionary == {"mine", "kinase"} and options.disabled_rules == {"misspelling", "a-or-an"}
    assert not options.learner


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_files_as_windows_saves_them_read_the_same(tmp_path, encoding):
    found = project(tmp_path, '# café\r\nvariety = "british"\r\n'.encode(encoding), "Zoë \r\nO’Hara".encode(encoding))
    assert (found.variety, found.words) == ("british", {"Zoë", "O'Hara"})


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ('varity = "british"', "“varity” is not a setting. Did you mean “variety”?"),
        ('variety = "scots"', "“variety” cannot be “scots”"),
        ("sensitivity = [1]", "“sensitivity” cannot be"),
        ('learner = "yes"', "“learner” must be true or false"),
        ('disable = "a-or-an"', "“disable” must be a list"),
        ('disable = ["a-or-ann"]', "“disable” names “a-or-ann”, which is no rule. Did you mean “a-or-an”?"),
        ('exclude = ["../other"]', "“exclude” names “../other”, which is outside"),
        ("novelty = 1\nversion = 2", "“version” must be 1"),
        ("variety = british", "not valid TOML"),
    ],
)
def test_a_mistake_is_named_with_its_file_and_key(tmp_path, settings, said):
    with pytest.raises(TrigrammarError, match=r"trigrammar\.toml") as error:
        project(tmp_path, settings)
    assert said in str(error.value)


@pytest.mark.parametrize("glob", ["drafts", "drafts/", "drafts/*", "drafts/**", "./drafts", "drafts\\*", "**/old*.md"])
def test_excluded_paths(tmp_path, glob):
    found = project(tmp_path, f"exclude = ['{glob}']")
    assert found.excludes(tmp_path / "drafts" / "old.md") and not found.excludes(tmp_path / "essay.md")
    assert not found.excludes(tmp_path.parent / "drafts" / "old.md")


@pytest.mark.skipif(sys.platform == "win32", reason="links need a privilege there")
def test_a_word_list_that_links_outside_is_neither_read_nor_written(tmp_path):
    (tmp_path / "private").write_text("secret\n")
    found = project(tmp_path / "paper", "")
    (tmp_path / "paper" / "trigrammar-words.txt").symlink_to(tmp_path / "private")
    for use in (lambda: project_of(tmp_path / "paper"), lambda: found.add_word("kinase")):
        with pytest.raises(TrigrammarError, match="outside the project"):
            use()
    assert (tmp_path / "private").read_text() == "secret\n"


def test_an_added_word_is_seen_at_once_and_the_list_keeps_its_line_ends(tmp_path):
    found = project(tmp_path, "", b"one\r\ntwo")
    found.add_word("kinase")
    found.add_word("kinase")
    assert (tmp_path / "trigrammar-words.txt").read_bytes() == b"one\r\ntwo\r\nkinase\r\n"
    assert "kinase" in project_of(tmp_path).words


def test_a_folder_becomes_a_project(tmp_path):
    start_project(tmp_path).add_word("kinase")
    assert project_of(tmp_path / "a.md").words == {"kinase"}
