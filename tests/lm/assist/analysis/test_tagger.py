from lm.assist.english.tags import TAGS
from lm.assist.models import builtin
from lm.assist.models.scored import ScoredBatch


def test_a_word_is_tagged_by_its_context():
    scored = ScoredBatch(builtin.ensemble(), ["They can book a flight.", "My book doesn't say."])
    tags, clitics = (found[scored.batch.is_word] for found in scored.tags)
    assert " ".join(TAGS[tag] for tag in tags) == "prp md vb dt nn dt nn vbz vb"
    assert TAGS[clitics[7]] == "rb"


def test_a_word_that_is_newer_than_the_lists_is_a_noun_if_it_has_a_plural():
    scored = ScoredBatch(builtin.ensemble(), ["The website dataset lists forty iconic apps."])
    assert " ".join(TAGS[tag] for tag in scored.tags[0][scored.batch.is_word][1:]) == "nn nn vbz cd jj nns"
