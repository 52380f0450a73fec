"""The repairs that the structure model suggests, in the form that patterns use: sets of tokens, and log10 odds.

In a pattern `<:plural>` is a token whose likeliest repair is its plural, and `<+it>` one with "it" missing before it.
"""

from functools import cached_property

import numpy as np

from lm.assist.analysis.batch import Batch
from lm.assist.analysis.structure import INSERTIONS, REPLACEMENTS, ROLE, Structure
from lm.assist.english.lexicon import Is
from lm.assist.english.tags import TAG

REPLACED = {f"<{name}>": number for number, name in enumerate(REPLACEMENTS) if number}
INSERTED = {f"<+{name}>": number for number, name in enumerate(INSERTIONS) if number}
#: A class for each way in which a verb that does not agree can stand to its subject. Such a verb is in just one.
SUBJECT_CLASSES = (
    "AFTER_THERE", "BEFORE_SUBJECT", "AFTER_RELATIVE", "SECOND_VERB", "AFTER_JOINED_SUBJECT", "APART_FROM_SUBJECT",
    "AFTER_NAME_SUBJECT", "BESIDE_SUBJECT",
)  # fmt: skip
#: A repair that is less probable than this is not considered. A token FITS if all repairs together are less so.
_LEAST, _FITS = 0.08, 0.004
_MOST = 0.9995
#: How much of the probability of repairing the subject counts for repairing its verb.
_SHARED = 0.8
#: The model seldom misreads a short sentence. Its odds get a bonus there, which falls to 0 at a long one, in tokens.
_SHORT_BONUS, _SHORT, _LONG = 0.45, 13, 24
_SINGULAR_VERB, _PLURAL_VERB, _PAST = (REPLACED[name] for name in ("<:singular_verb>", "<:plural_verb>", "<:past>"))
#: For each repair of a verb's number, the repair of its subject that would do as well.
_OF_SUBJECT = {_SINGULAR_VERB: REPLACED["<:plural>"], _PLURAL_VERB: REPLACED["<:singular>"]}


class Repairs:
    def __init__(self, structure: Structure, batch: Batch) -> None:
        self._structure, self._batch = structure, batch
        self._replacement, self._insertion = map(_likeliest, (structure.replacements, structure.insertions))

    def tokens(self, test: str) -> np.ndarray:
        """The tokens that pass a test from `REPLACED`, `INSERTED` or `SUBJECT_CLASSES`, or the test FITS."""
        if test in REPLACED:
            return self._replacement == REPLACED[test]
        if test in INSERTED:
            return self._insertion == INSERTED[test]
        if test == "FITS":
            return self._structure.replacements[:, 0] > 1 - _FITS
        found = np.zeros(len(self._batch), bool)
        found[[verb for verb, name in self._subject_classes.items() if name == test]] = True
        return found

    def odds(self, test: str, at: int) -> float:
        """The log10 odds of a repair at a token.

        "The dog bark" can be corrected in the verb's number, in its tense or in the noun, and the model divides its
        belief among these. So the others count towards the likeliest.
        """
        structure = self._structure
        if test in INSERTED:
            chance = structure.insertions.item(at, INSERTED[test])
        else:
            repair, own = REPLACED[test], structure.replacements[at]
            chance = own.item(repair)
            if repair in (_SINGULAR_VERB, _PAST):
                chance = own.item(_SINGULAR_VERB) + own.item(_PAST)
            if repair in _OF_SUBJECT:
                in_subject = structure.replacements.item(structure.subject(at), _OF_SUBJECT[repair])
                chance += _SHARED * min(in_subject, chance, 1 - chance)
        chance = min(chance, _MOST)
        length = self._batch.last.item(at) - self._batch.first.item(at)
        return float(np.log10(chance / (1 - chance)) + np.interp(length, (_SHORT, _LONG), (_SHORT_BONUS, 0)))

    @cached_property
    def subjects(self) -> dict[int, int]:
        """The head of the subject of each verb that does not seem to agree with it."""
        verbs = np.flatnonzero((self._replacement == _SINGULAR_VERB) | (self._replacement == _PLURAL_VERB))
        return {verb: self._structure.subject(verb) for verb in verbs.tolist()}

    @cached_property
    def _subject_classes(self) -> dict[int, str]:
        return {verb: self._subject_class(verb, subject) for verb, subject in self.subjects.items()}

    def _subject_class(self, verb: int, subject: int) -> str:
        """The verb's class, or "" if the subject that was found does not explain the repair."""
        batch, structure = self._batch, self._structure
        before = verb - 1
        while before > subject and structure.tags[before] == TAG["rb"] and batch.key(before) != "there":
            before -= 1
        joined = any(batch.key(at) in ("and", "nor", "or") for at in range(subject + 1, verb))
        wants_plural = self._replacement[verb] == _PLURAL_VERB
        if subject > verb:
            return "AFTER_THERE" if ROLE["expl"] in structure.roles[verb - 2 : verb + 2] else "BEFORE_SUBJECT"
        tag = structure.tags[subject]
        plural = tag in (TAG["nns"], TAG["nnps"]) and batch.lexicon.has(batch.ids[subject], Is.PLURAL)
        # A participle is no subject: "attached are the files".
        if (plural and not wants_plural) or tag == TAG["vbn"]:
            return ""
        # A name in -s may be one person.
        name = batch.named[subject] or not batch.lexicon.has(batch.ids[subject], Is.LOWER)
        counted = plural and structure.tags[subject - 1] in (TAG["dt"], TAG["cd"], TAG["jj"])
        if wants_plural and name and not counted and not joined:
            return ""
        if before > subject and batch.key(before) in ("who", "which", "that"):
            return "AFTER_RELATIVE"
        if before > subject and batch.key(before) in ("and", "but", "or"):
            return "SECOND_VERB"
        if wants_plural and not plural and joined:
            return "AFTER_JOINED_SUBJECT"
        if before > subject:
            return "APART_FROM_SUBJECT"
        return "AFTER_NAME_SUBJECT" if tag == TAG["nnp"] and not wants_plural else "BESIDE_SUBJECT"


def _likeliest(probabilities: np.ndarray) -> np.ndarray:
    """The number of each token's likeliest repair, or 0."""
    found = np.zeros(len(probabilities), np.intp)
    at = np.flatnonzero(probabilities[:, 0] < 1 - _LEAST)
    best = probabilities[at, 1:].argmax(axis=1) + 1
    found[at] = best * (probabilities[at, best] > _LEAST)
    return found
