"""The files that each version of the editor's formats wrote, which must open for ever."""

import os
import shutil
from pathlib import Path

import pytest

from app.editor.document.file import TextFile
from app.editor.state.drafts import abandoned
from app.editor.state.last_run import LastRun
from app.preferences import Preferences, SettingsFile
from app.session.ignores import Ignores
from app.session.underlines import Underline

FIXTURES = Path(__file__).parents[3] / "fixtures" / "editor"
ESSAY = Path("/writing/essay.txt")


@pytest.fixture(autouse=True)
def version_1(home):
    shutil.copytree(FIXTURES / "v1", home, dirs_exist_ok=True)


def test_settings():
    assert SettingsFile().load() == Preferences(
        "inside-words", "high", "british", ("capitals",), "dark", "Georgia", 15, 110
    )


def test_settings_from_before_hints_have_consistency_on_and_style_off():
    options = SettingsFile().load().options(frozenset())
    assert options.hints and options.disabled_kinds == {"capitals", "style"}


def test_session():
    assert LastRun().recent() == {ESSAY: (2, 5)}
    assert LastRun().load()["reopen"] == [ESSAY.as_posix()]


@pytest.mark.skipif(os.name != "posix", reason="the file names its document by a POSIX path")
def test_ignored_findings():
    ignores = Ignores()
    ignores.load(ESSAY)
    underline = Underline(0, 7, "spelling", "", (), "recieve", "We did not", "it")
    assert underline in ignores and underline._replace(before="They will", after="a prize") not in ignores


def test_draft():
    assert [(draft.document, draft.text) for draft in abandoned(pytest.fail)] == [(ESSAY, "One\nTwo\u2029and\nThree")]


def test_a_draft_of_version_3_knows_what_it_began_from(home):
    shutil.copytree(FIXTURES / "v3", home, dirs_exist_ok=True)
    (draft,) = abandoned(pytest.fail)
    draft.release()
    assert (draft.document, draft.text) == (ESSAY, "One\nTwo")
    for contents, conflict in ((b"One\n2", False), (b"One\n3", True)):
        (home / "essay.txt").write_bytes(contents)
        assert draft.conflicts_with(TextFile.open(home / "essay.txt")) == conflict
