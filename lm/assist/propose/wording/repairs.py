"""The repairs that the structure model suggests, as edits for the neural model to score."""

import numpy as np

from lm.assist.analysis import articles
from lm.assist.analysis.batch import MARK, NUMBER
from lm.assist.analysis.edits import NONE, Edits
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.analysis.structure import INSERTIONS, REPLACEMENTS
from lm.assist.english.inflection import FORMS
from lm.assist.english.lexicon import Is, Slip
from lm.assist.models.scored import ScoredBatch
from lm.assist.propose.wording.candidates import changeable

#: A repair with a lower probability than this is left out.
LEAST = 0.002


def _by_repair(repairs: dict[Slip, str]) -> dict[str, Slip]:
    return {repair: slip for slip, own in repairs.items() for repair in own.split()}


_REPLACING = _by_repair(
    {
        Slip.AGREEMENT: ":singular_verb :plural_verb am",
        Slip.VERB_FORM: ":base :past :participle :ing",
        Slip.NUMBER: ":plural :singular",
        Slip.POSSESSIVE: ":owner :plural_owner",
        Slip.WORD_FORM: ":adverb :adjective",
        Slip.EXTRA_WORD: "nothing",
    }
)
_INSERTING = _by_repair(
    {
        Slip.NO_COMMA: ",",
        Slip.NO_ARTICLE: "the a",
        Slip.NO_VERB: "is are was were be have has",
        Slip.NO_PREPOSITION: "to of in for on at with",
    }
)


def repairs(scored: ScoredBatch) -> tuple[Edits, np.ndarray]:
    """The edits, and the probability of each. Those that end a sentence are left to the usage tables."""
    batch, lexicon, structure = scored.batch, scored.lexicon, scored.structure
    rows, probabilities = [], []
    before_word = following(batch.spaced & (batch.shapes <= NUMBER))
    for at, column in np.argwhere((structure.replacements > LEAST) & changeable(batch)[:, None]).tolist():
        repair = REPLACEMENTS[column]
        if repair in ("keep", "."):
            continue
        word = FORMS[repair[1:]](lexicon, lexicon.word(batch.ids[at])) if repair[0] == ":" else repair
        id = NONE if repair == "nothing" else lexicon.id(word)
        usable = before_word[at] if repair == "nothing" else id >= 0 and lexicon.flags[id] & Is.OFFERED
        if usable and id != batch.ids[at]:
            rows.append((at, 1, id, NONE, _REPLACING.get(repair, Slip.OTHER_WORD)))
            probabilities.append(structure.replacements[at, column])
    gaps = (batch.shapes <= NUMBER) & ((batch.spaced & preceding(batch.shapes <= MARK)) | batch.opens)
    for at, column in np.argwhere((structure.insertions > LEAST) & gaps[:, None]).tolist():
        word = INSERTIONS[column]
        if word not in ("keep", ".") and (word != "," or batch.shapes[at - 1] <= NUMBER):
            id = articles.indefinite(batch, np.array([at])).item() if word == "a" else lexicon.id(word)
            rows.append((at, 0, id, NONE, _INSERTING.get(word, Slip.NO_WORD)))
            probabilities.append(structure.insertions[at, column])
    return Edits.of(*np.array(rows, np.int32).reshape(-1, 5).T), np.array(probabilities, np.float32)
