"""Sentences as parallel arrays of the structure model's inputs and of the answers that it should give."""

import json
from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np

from lm.assist.analysis import structure
from lm.assist.analysis.batch import EDGE, Batch
from lm.assist.analysis.edits import NONE
from lm.assist.analysis.structure import INSERTIONS, REPLACEMENTS, ROLE
from lm.assist.english.inflection import FORMS
from lm.assist.english.lexicon import Lexicon
from lm.assist.english.tags import TAG
from lm.ngram.storage import container
from resources.recipe import corrected
from resources.recipe.structure.parsing import shard_path

#: An answer that is not known, and is left out of the loss.
UNKNOWN = -100
_SAME_TAG = {"prp$": "dt", "wp$": "wdt", "add": "nnp", "afx": "jj"}
_SAME_ROLE = {"nsubjpass": "nsubj", "csubjpass": "csubj", "auxpass": "aux", "dative": "dobj", "agent": "prep"}
_SAME_ROLE |= {"nmod": "compound", "neg": "advmod", "predet": "det", "oprd": "acomp"}
_CORRECTED = ("realec.jsonl", "realec-more.jsonl", "eracond.jsonl")


@dataclass
class Examples:
    """A row for each token. `heads` and `subjects` are row numbers; a token with none has its own number."""

    ids: np.ndarray
    shapes: np.ndarray
    opens: np.ndarray
    tags: np.ndarray
    roles: np.ndarray
    heads: np.ndarray
    subjects: np.ndarray
    replacements: np.ndarray
    insertions: np.ndarray

    def __len__(self) -> int:
        return len(self.ids)

    def take(self, rows: np.ndarray) -> "Examples":
        """These rows, which ascend and may repeat. A link to a repeated row goes to its last copy."""
        taken = Examples(*(getattr(self, field.name)[rows] for field in fields(self)))
        moved = np.full(len(self), NONE)
        moved[rows] = own = np.arange(len(rows))
        taken.heads, taken.subjects = (np.where(moved[to] < 0, own, moved[to]) for to in (taken.heads, taken.subjects))
        return taken

    def has_tag(self, names: str) -> np.ndarray:
        return np.isin(self.tags, [TAG[name] for name in names.split()])

    def has_role(self, names: str) -> np.ndarray:
        return np.isin(self.roles, [ROLE[name] for name in names.split()])

    def child(self, among: np.ndarray) -> np.ndarray:
        """For each token, the first of its dependents that is among these tokens, or NONE."""
        at = np.flatnonzero(among & (self.heads != np.arange(len(self))))[::-1]
        found = np.full(len(self), NONE)
        found[self.heads[at]] = at
        return found


def _unlabelled(batch: Batch) -> Examples:
    tags, roles = np.full((2, len(batch)), UNKNOWN, np.int8)
    replacements, insertions = np.zeros((2, len(batch)), np.int8)
    opens, own = batch.positions == batch.first + 1, batch.positions
    return Examples(batch.ids, structure.shapes(batch), opens, tags, roles, own, own, replacements, insertions)


def parsed(lexicon: Lexicon, shard: int) -> Examples:
    """A shard of correct prose. Where spaCy cuts a word in two ("do", "n't"), the first part speaks for it."""
    names, arrays = container.read(shard_path(shard), "parses", 1)
    sentences = arrays["text"].tobytes().decode().split("\n")
    batch = Batch(lexicon, sentences)
    solid = np.flatnonzero(batch.shapes != EDGE)
    ours = batch.paragraph[solid].astype(np.int64) << 16 | batch.starts[solid]
    theirs = np.repeat(np.arange(len(sentences)), arrays["lengths"]) << 16 | arrays["starts"]
    token = theirs.searchsorted(ours, "right") - 1
    tags = np.array([TAG.get(_SAME_TAG.get(name.lower(), name.lower()), TAG["punc"]) for name in names["tags"]])
    roles = np.array([ROLE.get(_SAME_ROLE.get(name, name), ROLE["other"]) for name in names["relations"]])
    found = _unlabelled(batch).take(solid)
    found.tags[:], found.roles[:] = tags[arrays["tags"][token]], roles[arrays["relations"][token]]
    found.heads = (ours.searchsorted(theirs[token + arrays["heads"][token]], "right") - 1).clip(0)
    found.subjects = _subjects(found)
    return found


def _subjects(found: Examples) -> np.ndarray:
    """The word that each finite verb agrees with: past "there" and "who", and shared across "and"."""
    own = np.arange(len(found))
    subject = found.child(found.has_role("nsubj csubj"))
    subject = np.where(found.child(found.has_role("expl")) >= 0, found.child(found.has_role("attr")), subject)
    relative = found.has_role("relcl") & (subject >= 0) & found.has_tag("wdt wp")[subject]
    subject = np.where(relative, found.heads, subject)
    for _ in range(3):
        subject = np.where((subject < 0) & found.has_role("conj"), subject[found.heads], subject)
    subject = np.where(found.has_role("aux"), subject[found.heads], subject)
    return np.where(found.has_tag("vbz vbp vbd md") & (subject >= 0), subject, own)


def learners(lexicon: Lexicon, folder: Path) -> Examples:
    """Learners' sentences, with those of their teachers' corrections that the model has an answer for."""
    lines = [json.loads(line) for name in _CORRECTED for line in (folder / name).read_bytes().splitlines()]
    rows = [
        corrected.Corrected(line["text"], [(one["start"], one["end"], one["fix"]) for one in line["edits"][0]])
        for line in lines
    ]
    batch = Batch(lexicon, [row.text for row in rows])
    found, edits = _unlabelled(batch), corrected.corrections(batch, rows)
    for number, (start, stop) in enumerate(zip(edits.start.tolist(), edits.stop.tolist(), strict=True)):
        new = " ".join(map(lexicon.word, edits.words(number)))
        if start == stop:
            new = "a" if new == "an" else new
            found.insertions[start] = INSERTIONS.index(new) if new in INSERTIONS else UNKNOWN
        else:
            found.replacements[start:stop] = _replacement(batch, start, new) if stop == start + 1 else UNKNOWN
    return found.take(np.flatnonzero(batch.shapes != EDGE))


def _replacement(batch: Batch, at: int, new: str) -> int:
    lexicon, old = batch.lexicon, batch.key(at)
    forms = [name for name in REPLACEMENTS if name[0] == ":" and new and FORMS[name[1:]](lexicon, old) == new]
    if forms:
        # Without a parse, only a change that can be read in one way is of use. A tense may hang on other sentences.
        noun = lexicon.tag[batch.ids[at]] in (TAG["nn"], TAG["nns"])
        forms = [name for name in forms if (name in (":plural", ":singular")) == noun]
        if forms[:1] == [":plural_verb"] and old not in (FORMS["singular_verb"](lexicon, new),):
            forms = forms[1:]
        return REPLACEMENTS.index(forms[0]) if forms and forms[0] != ":past" else UNKNOWN
    name = new or "nothing"
    return REPLACEMENTS.index(name) if name in REPLACEMENTS[1:] and name not in ("the", "to", "that") else UNKNOWN
