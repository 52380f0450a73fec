import os
import stat

import pytest

from app.corpora import building
from app.corpora.entries import MODEL_FILE, TEXT_FILE, Request
from app.corpora.gain import WEIGHTS, keys_saved
from lm.assist.results import Suggestions
from lm.errors import TrigrammarError
from lm.ngram.estimation.training import train
from lm.ngram.model import Model
from tests.field import arpa, field_text

ORDINARY = """I think that we should go home now. She said that it was the best day of her life.
He did not know what to do about it. They have been here for a long time. There is nothing wrong with that.
We are going to need a lot more money. It is hard to say what will happen next. You can see it from the window.
Most people would like to have more time. The children went to school in the morning. Thank you for your help.
""".replace(". ", ".\n")


@pytest.fixture
def build(tmp_path_factory):
    def build(text, name="text.txt", progress=lambda *_: None):
        source, workspace = tmp_path_factory.mktemp("source") / name, tmp_path_factory.mktemp("workspace")
        source.write_text(text, "utf-8")
        facts = building.build(Request([str(source)]), workspace, progress)
        return facts, Model.open(workspace / MODEL_FILE), workspace

    return build


def count(model, word):
    return model.count(model.vocabulary.id(word))


def test_a_fields_text_gains_on_its_held_out_part_and_all_of_it_is_in_the_model(build):
    shares = []
    facts, model, workspace = build(field_text(), progress=lambda _, share: shares.append(share))
    assert (facts.words, facts.language, facts.fitted_weight) == (len(field_text().split()), "en", WEIGHTS[1])
    assert 0 < facts.gain.words <= facts.words / 4
    assert facts.gain.perplexity_after < facts.gain.perplexity_before / 10
    assert facts.gain.keys_saved_after > facts.gain.keys_saved_before + 0.2
    assert count(model, "zorbulase") == field_text().count("zorbulase")
    assert shares == sorted(shares)
    if os.name == "posix":
        assert {stat.S_IMODE((workspace / name).stat().st_mode) & 0o077 for name in (MODEL_FILE, TEXT_FILE)} == {0}


def test_the_gain_is_measured_on_text_that_the_model_has_not_seen(build, monkeypatch):
    monkeypatch.setattr(building, "RETRAINED_WORDS", 0)
    facts, model, _ = build("\n".join(dict.fromkeys(field_text().split("\n"))))
    assert model.meta["tokens"] - model.meta["sentences"] == facts.words - facts.gain.words


def test_text_that_the_built_in_model_knows_better_gets_little_weight():
    weight, _ = building.weigh(train(field_text(), meta={"language": "en"}), ORDINARY.split("\n"), None)
    assert weight == WEIGHTS[0]


def test_keys_saved_is_as_worked_out_on_paper():
    class Offers:
        def suggest(self, before, n):
            return Suggestions(0, {"": ("The",), "the ki": ("kinase",)}.get(before, ()))

    # "the " takes 1 key of 4, "kinase " 3 of 7, and "binds " all 6.
    assert keys_saved(Offers(), [("", "the"), ("the ", "kinase"), ("the kinase ", "binds")]) == pytest.approx(7 / 17)


@pytest.mark.parametrize("text", ["Word", "One. Two. Three.", "The same line again.\n" * 500], ids=len)
def test_too_little_text_trains_with_no_fitted_weight(build, text):
    facts, model, _ = build(text)
    assert (facts.fitted_weight, facts.gain, facts.language, model.order) == (None, None, "en", 3)


@pytest.mark.parametrize("text", ["", " \n", "... --- !"])
def test_no_words_are_refused(build, text):
    with pytest.raises(TrigrammarError, match="no text to learn from"):
        build(text)


@pytest.mark.parametrize(
    ("language", "text", "word"),
    [
        ("hi", "मैं किताब पढ़ता हूँ। वह विद्यालय जाती है।", "विद्यालय"),
        ("bn", "আমি বই পড়ি। সে বিদ্যালয়ে যায়।", "আমি"),
        ("or", "ମୁଁ ବହି ପଢ଼େ। ସେ ବିଦ୍ୟାଳୟକୁ ଯାଏ।", "ବିଦ୍ୟାଳୟକୁ"),
        ("zh", "我们 喜欢 学习 中文 。 他们 今天 没有 时间 。", "学习"),
        ("de", "Wir gehen heute nicht zur Schule. Die Brücke ist noch immer gesperrt.", "brücke"),
    ],
)
def test_any_script_keeps_its_words_and_sentences(build, language, text, word):
    facts, model, _ = build(text)
    assert (facts.language, model.meta["language"]) == (language, language)
    assert (count(model, word), model.meta["sentences"]) == (1, 2)


@pytest.mark.parametrize(("case", "surface"), [(str, "QuantiFlux"), (str.upper, "quantiflux")])
def test_a_ready_model_is_looked_up_in_lower_case(build, case, surface):
    facts, model, _ = build(arpa(case("The QuantiFlux probe is in the water")), "field.arpa")
    the, term = model.vocabulary.ids(["the", "quantiflux"])
    assert (facts.words, facts.vocabulary, facts.language) == (None, 6, "en")
    assert model.surface(term) == surface
    assert model.distribution([the])[term] == pytest.approx(-0.2)
