"""A session and its documents, with no Qt."""

import re
import subprocess
import sys
import threading

import pytest

from app.neural import store
from app.session.document import Document, link
from app.session.engine import Models
from app.session.log import log_path
from app.session.session import Session
from lm import Assistant, Finding, Options


class Running:
    """A session, and the thread that it belongs to."""

    def __init__(self):
        self.session, self._woken, self.told = Session(), threading.Event(), []
        self.session.wake = self._woken.set
        self.session.told.append(self.told.append)
        self.session.start()

    def open(self, text, path=None, **options):
        document = Document(self.session)
        document.adjust = lambda own: Options(**{**vars(own), "hints": False, **options})
        document.open(path)
        document.set_text(text)
        return document

    def underlined(self, document):
        while not (document.finished() and document.neural_pass.finished()):
            assert self._woken.wait(60)
            self._woken.clear()
            self.session.deliver()
        return [underline.text for _, underline in document.underlines.spots()]


@pytest.fixture
def running():
    running = Running()
    yield running
    running.session.stop()
    assert not log_path().exists(), log_path().read_text()


@pytest.fixture
def checked(monkeypatch):
    """The paragraphs that reach the assistant."""
    seen, check = [], Assistant.check_paragraphs
    monkeypatch.setattr(Assistant, "check_paragraphs", lambda self, texts: seen.extend(texts) or check(self, texts))
    return seen


class FindsVery:
    """A stand-in for an assistant with the neural model. It finds fault with "very", and with nothing else."""

    def __init__(self):
        self.go = threading.Event()
        self.go.set()

    def with_options(self, options):
        return self

    def check_sentence(self, paragraph, start, end):
        self.go.wait(60)
        return [Finding(*at.span(), "unusual", "No.", ()) for at in re.compile("very").finditer(paragraph, start, end)]


@pytest.fixture
def neural(monkeypatch, running):
    model, make = FindsVery(), Models.assistant
    monkeypatch.setattr(store, "open_model", lambda: model)
    monkeypatch.setattr(Models, "assistant", lambda self, neural=None: neural or make(self))
    yield model
    model.go.set()


def test_nothing_in_a_session_imports_qt():
    script = "import sys, app.session.document, app.session.whole_text; sys.exit('PySide6' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_document_is_edited_a_finding_is_ignored_and_neural_findings_arrive(running, neural):
    document = running.open("We did not recieve it.\n\nIt was very sad.")
    assert running.underlined(document) == ["recieve"]
    document.set_text("We did not recieve it.\n\nIt took a hour. It was very sad.")
    assert running.underlined(document) == ["recieve", "a"]
    document.ignore(document.underlines.rows[0][0])
    assert running.underlined(document) == ["a"]
    running.session.neural.open_now()
    running.session.neural.renewed()
    assert running.underlined(document) == ["very"]


def test_an_old_verdict_does_not_hide_an_error_typed_since(running, neural):
    running.session.neural.open_now()
    document = running.open("We waited at the station for a bus.")
    assert running.underlined(document) == []
    neural.go.clear()
    document.set_text("We waited at the station for a hour.")
    document.neural_pass.finished = lambda: True
    assert running.underlined(document) == ["a"]


def test_only_what_has_changed_is_checked_again_and_each_set_of_options_keeps_its_results(running, checked):
    text = "The colour is good.\n\nIt rained.\n\nWe left."
    british, american = (running.open(text, variety=variety) for variety in ("british", "american"))
    assert running.underlined(british) == [] and running.underlined(american) == ["colour"]
    checked.clear()
    british.set_text(text.replace("rained", "snowed"))
    assert running.underlined(british) == [] and running.underlined(running.open(text, variety="american"))
    assert checked == ["It snowed."]


def test_ignoring_outlasts_the_document_and_can_be_undone(running, tmp_path):
    def reopened():
        return running.open("We did not recieve it.", tmp_path / "a.txt")

    document = reopened()
    running.underlined(document)
    (underline,) = document.underlines.rows[0]
    document.ignore(underline)
    assert running.underlined(reopened()) == []
    document.unignore(underline)
    assert running.underlined(document) == running.underlined(reopened()) == ["recieve"]


def test_a_project_applies_as_it_changes(running, tmp_path):
    document = running.open("The color is good.", tmp_path / "a.txt")
    assert running.underlined(document) == []
    for settings, underlined in [('variety = "british"', ["color"]), ('variety = "british"\nexclude = ["a.*"]', [])]:
        (tmp_path / "trigrammar.toml").write_text(settings)
        running.session.read_words()
        assert running.underlined(document) == underlined
    (tmp_path / "trigrammar.toml").write_text("variety = 3")
    running.session.read_words()
    running.session.read_words()
    assert len(running.told) == 1 and "variety" in running.told[0] and not document.excluded


def test_hints_follow_edits_elsewhere_in_the_document(running):
    texts = [
        "The colour is good. I like that colour.\n\nIt rained.\n\nThe color is dull.",
        "The colour is good.\n\nThat color is red.\nIt rained.\n\nThe color is dull.",
        "That color is red.\nIt rained.\n\nThe color is dull.",
    ]
    document = running.open("", hints=True)
    for text, underlined in zip(texts, [["color"], ["colour"], []], strict=True):
        document.set_text(text)
        assert running.underlined(document) == underlined
        assert (document.underlines.count, document.underlines.hint_count) == (0, len(underlined))


def test_linked_documents_are_consistent_with_each_other_until_one_is_closed(running):
    first = running.open("The colour is good. I like that colour.", hints=True)
    second = running.open("The color is dull.", hints=True)
    assert running.underlined(second) == []
    link([first, second])
    assert running.underlined(second) == ["color"] and running.underlined(first) == []
    first.close()
    assert running.underlined(second) == []
