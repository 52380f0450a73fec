"""The candidates that only the neural pass tries."""

from types import SimpleNamespace

from lm.assist.models import builtin
from lm.assist.models.scored import ScoredBatch
from lm.assist.propose.wording.candidates import changeable
from lm.assist.propose.wording.repairs import repairs
from lm.assist.score.likeliest import likeliest_edits


def described(batch, edits):
    return [
        (" ".join(batch.texts[edits.start[n] : edits.stop[n]]), " ".join(map(batch.lexicon.word, edits.words(n))))
        for n in range(len(edits))
    ]


def test_the_structure_models_likeliest_repair_is_a_candidate():
    scored = ScoredBatch(builtin.ensemble(), ["The shoes that I bought last week is too small."])
    edits, probabilities = repairs(scored)
    assert described(scored.batch, edits)[probabilities.argmax()] == ("is", "are")


def test_an_expected_word_is_a_candidate_only_if_it_looks_alike_or_may_be_missing():
    batch = ScoredBatch(builtin.ensemble(), ["They gave some good advise."]).batch
    expected = [("advice", -0.5), ("ideas", -0.5), ("of", -0.7), ("advised", -4.0), ("Advice", -0.5)]
    passage = SimpleNamespace(surprises=lambda among, below: [(batch.texts.index("advise"), -5.0, expected)])
    assert described(batch, likeliest_edits(batch, passage, changeable(batch))) == [("advise", "advice"), ("", "of")]
