import json
import os
import shutil
from pathlib import Path

import pytest

from app.corpora import stored_text
from app.corpora.entries import MODEL_FILE, TEXT_FILE, Facts
from app.corpora.library import CorpusLibrary
from lm.assist.models.corpus import Prior
from lm.errors import TrigrammarError
from lm.ngram.estimation.training import train


def add(name, text="The zorbulase binds.", replacing=None):
    library = CorpusLibrary()
    with library.workspace() as workspace:
        train(stored_text.storing(workspace / TEXT_FILE, [text])).save(workspace / MODEL_FILE)
        return library.keep(workspace, Facts(["/notes"], None, 3, 4, "en", 0.4, None, []), name, replacing)


def state():
    library = CorpusLibrary()
    entries = {e.name: "".join(library.text(e.name)) for e in library.list() if library.model(e.name).order == 3}
    assert library.problems == []
    return entries


@pytest.fixture
def library():
    add("Cells")
    return CorpusLibrary()


def test_only_enabled_corpora_with_some_weight_are_active(library):
    def weights():
        return [weight for _, weight in CorpusLibrary().active()]

    assert weights() == [0.4]
    for weight, active in ((0.9, [0.9]), (0, []), (None, [0.4])):
        library.set_weight("cells", weight)
        assert weights() == active
    library.set_enabled("CELLS", False)
    assert weights() == []


def test_several_corpora_leave_the_built_in_model_its_share(library):
    add("Law")
    library.set_weight("Law", 0.8)
    assert [share for _, share in library.active()] == pytest.approx([0.8 / 3, 1.6 / 3])


@pytest.mark.parametrize("weight", [-0.1, 1.5, float("nan")])
def test_a_weight_is_a_share(library, weight):
    with pytest.raises(TrigrammarError, match="between 0 and 1"):
        library.set_weight("Cells", weight)


def test_a_name_is_never_a_path(library, home):
    library.rename("Cells", "../../<b>जीव</b>")
    assert list(state()) == ["../../<b>जीव</b>"]
    assert [path.name for path in home.iterdir()] == ["corpora"]


@pytest.mark.parametrize("name", ["", "  ", "x" * 81, "a\0b", "CELLS"])
def test_a_name_must_be_fit_and_free(library, name):
    with pytest.raises(TrigrammarError, match="name"):
        add(name)
    assert list(state()) == ["Cells"]


def test_a_corpus_is_named_after_its_file_or_folder(library, tmp_path):
    assert library.name_for(["/in/law.txt.gz"]) == "law"
    assert library.name_for(["/law/a.txt", "/law/b.txt"]) == "law"
    assert library.name_for([str(tmp_path)]) == tmp_path.name
    assert library.name_for(["/in/cells.md"]) == "cells 2"


def test_a_rebuild_keeps_what_the_writer_changed_meanwhile(library):
    old = library.get("Cells")
    library.rename("Cells", "Biology")
    library.set_weight("Biology", 0.2)
    new = add("Cells", "New text.", replacing=old)
    assert (state(), new.weight, old.folder.exists()) == ({"Biology": "New text."}, 0.2, False)


def test_a_rebuild_does_not_bring_back_a_removed_corpus(library):
    old = library.get("Cells")
    library.remove("Cells")
    with pytest.raises(TrigrammarError, match="was removed"):
        add("Cells", replacing=old)
    assert [path.name for path in library.folder.iterdir()] == ["library.lock"]


@pytest.mark.parametrize("change", ["rebuild", "remove"])
def test_a_corpus_in_use_can_be_changed_and_its_old_files_go_once_it_is_let_go(library, monkeypatch, change):
    """Windows neither deletes a mapped file nor renames a folder above it. Here every system is made to refuse."""
    old = library.get("Cells")
    ((model, _),) = library.active()

    def refusing(step):
        def run(path, *arguments, **options):
            if os.path.basename(path) == MODEL_FILE or Path(path) in (old.folder, old.folder.parent):
                raise PermissionError(path)
            return step(path, *arguments, **options)

        return run

    with monkeypatch.context() as patch:
        for name in ("rename", "unlink"):
            patch.setattr(os, name, refusing(getattr(os, name)))
        library.remove("Cells") if change == "remove" else add("Cells", "New text.", replacing=old)
    wanted = {} if change == "remove" else {"Cells": "New text."}
    assert (state(), "zorbulase" in model.vocabulary) == (wanted, True)
    assert [path.name for path in old.folder.iterdir()] == [MODEL_FILE]
    del model
    assert len(CorpusLibrary().active()) == len(wanted) == len(list(library.folder.rglob(MODEL_FILE)))
    assert not old.folder.exists()


def test_a_share_is_a_prior_unless_the_writer_chose_the_weight(library):
    add("Law")
    library.set_weight("Law", 0.8)
    assert [type(share) for _, share in library.active()] == [Prior, float]


def test_one_copy_does_not_sweep_away_what_another_is_building(library):
    with CorpusLibrary().workspace() as workspace:
        library.tidy()
        assert workspace.is_dir()


@pytest.mark.parametrize("change", ["add", "rebuild", "remove"])
def test_a_crash_between_any_two_steps_leaves_the_old_state_or_the_new(library, home, tmp_path, monkeypatch, change):
    """The store is copied before each step that changes it, as a crash there would have left it."""
    before, crashes, copying = state(), [], []

    def interrupted(step):
        def run(*arguments, **options):
            if not copying:
                copying.append(True)
                crashes.append(shutil.copytree(home, tmp_path / str(len(crashes))))
                copying.clear()
            return step(*arguments, **options)

        return run

    with monkeypatch.context() as patch:
        for name in ("rename", "replace", "mkdir", "unlink", "rmdir"):
            patch.setattr(os, name, interrupted(getattr(os, name)))
        if change == "remove":
            library.remove("Cells")
        else:
            add("Law", "New text.", replacing=library.get("Cells") if change == "rebuild" else None)
    after, seen = state(), []
    for crash in crashes:
        monkeypatch.setenv("TRIGRAMMAR_HOME", str(crash))
        seen.append(state())
        CorpusLibrary().tidy()
        assert state() == seen[-1] and seen[-1] in (before, after)
        assert len(list(Path(crash).rglob(TEXT_FILE))) == len(seen[-1])
    assert before in seen and after in seen and before != after


def test_a_damaged_model_is_set_aside_and_the_others_go_on(library):
    model = add("Law").folder / MODEL_FILE
    model.write_bytes(model.read_bytes()[:-70])
    assert len(library.active()) == 1
    assert "“Law” was damaged" in library.problems[0]
    assert [entry.damaged for entry in library.list()] == [False, True]


@pytest.mark.parametrize("data", [b"", bytes(500)], ids=["emptied", "zeroed"])
def test_a_model_that_lost_even_its_first_bytes_is_set_aside_too(library, data):
    (library.get("Cells").folder / MODEL_FILE).write_bytes(data)
    assert library.active() == []
    assert library.get("Cells").damaged


def test_a_damaged_record_is_set_aside_with_the_corpuss_text(library):
    entry = library.get("Cells")
    (entry.folder.parent / "corpus.json").write_text('{"version": 1, "name": 7}')
    assert library.list() == []
    assert "set aside" in library.problems[0]
    library.tidy()
    assert (entry.folder / TEXT_FILE).exists()


def test_a_corpus_of_a_newer_version_is_left_alone(library):
    record = library.get("Cells").folder.parent / "corpus.json"
    record.write_text(text := json.dumps({"version": 2, "anything": []}))
    library.tidy()
    assert (library.active(), record.read_text()) == ([], text)
    assert "newer Trigrammar" in library.problems[0]
    assert len(list(record.parent.rglob(TEXT_FILE))) == 1


def test_version_1_opens(home, request):
    shutil.copytree(request.config.rootpath / "tests/fixtures/v1/corpora", home / "corpora")
    library = CorpusLibrary()
    ((model, weight),) = library.active()
    assert (model.surface(model.vocabulary.id("quantiflux")), weight) == ("QuantiFlux", 0.25)
    assert library.get("Cells").facts.gain.words > 0
    assert "zorbulase" in "".join(library.text("Cells"))
