"""The files that version 1 of each of the editor's formats wrote, which must open for ever."""

import os
import shutil
from pathlib import Path

import pytest

from app.editor.assist.marks import Mark
from app.editor.state.drafts import abandoned
from app.editor.state.ignores import Ignores
from app.editor.state.session import Session
from app.preferences import Preferences, SettingsFile

ESSAY = Path("/writing/essay.txt")


@pytest.fixture(autouse=True)
def version_1(home):
    shutil.copytree(Path(__file__).parents[3] / "fixtures" / "editor" / "v1", home, dirs_exist_ok=True)


def test_settings():
    assert SettingsFile().load() == Preferences(
        "inside-words", "high", "british", ("capitals",), "dark", "Georgia", 15, 110
    )


def test_session():
    assert Session().recent() == {ESSAY: (2, 5)}
    assert Session().load()["reopen"] == [ESSAY.as_posix()]


@pytest.mark.skipif(os.name != "posix", reason="the file names its document by a POSIX path")
def test_ignored_findings():
    ignores = Ignores()
    ignores.load(ESSAY)
    mark = Mark(0, 7, "spelling", "", (), "recieve", "We did not", "it")
    assert mark in ignores and mark._replace(before="They will", after="a prize") not in ignores


def test_draft():
    assert [(draft.document, draft.text) for draft in abandoned(pytest.fail)] == [(ESSAY, "One\nTwo\u2029and\nThree")]
