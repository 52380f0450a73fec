"""Sentences that people have corrected, and their corrections as edits of a batch."""

import json
import os
from collections.abc import Sequence
from functools import cache
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lm.assist.analysis.batch import EDGE, Batch
from lm.assist.analysis.edits import NONE, Edits
from lm.errors import TrigrammarError

#: The variable that names their folder. `--training` sets it.
FOLDER = "TRIGRAMMAR_RECIPE_TRAINING"
_FILES = ("realec.jsonl", "eracond.jsonl", "realec-more.jsonl", "git-fixes.jsonl")


class Corrected(NamedTuple):
    text: str
    #: The start, end and new text of each correction.
    fixes: list[tuple[int, int, str]]


@cache
def sentences() -> list[Corrected]:
    paths = [Path(os.environ.get(FOLDER, ""), name) for name in _FILES]
    if not all(path.is_file() for path in paths):
        raise TrigrammarError(
            f"The corrected sentences were not found. Give --training a folder that has {', '.join(_FILES)}; "
            "docs/developers/builtin-model.md says where they come from."
        )
    rows = (json.loads(line) for path in paths for line in path.read_bytes().splitlines())
    return [Corrected(row["text"], [(one["start"], one["end"], one["fix"]) for one in row["edits"][0]]) for row in rows]


def corrections(batch: Batch, rows: Sequence[Corrected]) -> Edits:
    """Each correction that changes at most two tokens into at most two. The batch has the rows' texts, unmended."""
    owners = [number for number, row in enumerate(rows) for _ in row.fixes]
    texts = [row.text[:start] + fix + row.text[end:] for row in rows for start, end, fix in row.fixes]
    if not texts:
        return Edits.of(np.zeros(0, np.int32), 0)
    fixed = Batch(batch.lexicon, texts)
    places, fixed_places, found = _tokens(batch), _tokens(fixed), []
    for own, owner in zip(fixed_places, owners, strict=True):
        at = places[owner]
        old, new = [batch.key(place) for place in at], [fixed.key(place) for place in own]
        same = _shared(old, new)
        same_end = _shared(old[same:][::-1], new[same:][::-1])
        gone, ids = at[same : len(old) - same_end], fixed.ids[own[same : len(new) - same_end]].tolist()
        if at and (gone or ids) and max(len(gone), len(ids)) <= 2:
            found.append((at[same] if same < len(at) else at[-1] + 1, len(gone), *[*ids, NONE, NONE][:2]))
    return Edits.of(*np.array(found, np.int32).reshape(-1, 4).T)


def _shared(old: list[str], new: list[str]) -> int:
    """How many tokens they both begin with."""
    return sum(takewhile(bool, map(str.__eq__, old, new)))


def _tokens(batch: Batch) -> list[list[int]]:
    """The places of each paragraph's tokens."""
    places: list[list[int]] = [[] for _ in batch.paragraphs]
    for at in np.flatnonzero(batch.shapes != EDGE).tolist():
        places[batch.paragraph[at]].append(at)
    return places


def among(batch: Batch, edits: Edits, made: Edits) -> np.ndarray:
    """Which edits are among those that were made. "A" counts as "an"."""
    a, an = batch.lexicon.ids("a an").tolist()

    def rows(own: Edits) -> list[tuple[int, ...]]:
        words = (np.where(ids == an, a, ids).tolist() for ids in (own.first, own.second))
        return list(zip(own.start.tolist(), own.stop.tolist(), *words, strict=True))

    wanted = set(rows(made))
    return np.array([row in wanted for row in rows(edits)], bool)
