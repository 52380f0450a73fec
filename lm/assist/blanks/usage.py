"""What the usage tables say of a blank. It is read as every preposition at once, and then as every article.

A pattern that would correct that word tells what belongs there, which is often no word at all.
"""

from functools import cache

import numpy as np

from lm.assist.analysis.edits import NONE
from lm.assist.models import gaps
from lm.assist.models.scored import ScoredBatch
from lm.assist.propose.usage.entries import called_for
from lm.assist.propose.usage.patterns import OLD, Pattern, compiled
from lm.assist.propose.usage.tokens import Tokens
from lm.assist.rules import lines

#: The rules whose rows say what a word or a phrase takes. Others say only what is wrong.
_RULES = ("verb-preposition", "needless-preposition", "adjective-preposition", "needless-article")
#: In log10: against the other words of its kind where the tables name one, and where they name none.
_AGAINST_OTHERS, _AGAINST_ALL = 0.8, 2.0
#: And for the empty choice there, which is otherwise taken to be rare.
_FOR_NO_WORD = 2.0


@cache
def _usual() -> list[Pattern]:
    return [compiled(line) for line in lines("blanks.txt")]


def objections(scored: ScoredBatch, at: np.ndarray, ids: np.ndarray) -> np.ndarray:
    """What to add to the log10 of each choice, given as a row of `ids` for each blank `at`."""
    lexicon, added = scored.lexicon, np.zeros(ids.shape, np.float32)
    rows = {place: row for row, place in enumerate(at.tolist())}
    for kind in (f"{gaps.PREPOSITIONS} {gaps.RARER_PREPOSITIONS}", gaps.ARTICLES):
        tokens, words = Tokens(scored, blanks_as=kind), kind.split()
        patterns = [entry.pattern for entry in called_for(tokens) if entry.cells and entry.rule.id in _RULES]
        wanted: dict[int, set[str]] = {}
        for pattern in (*patterns, *_usual()):
            if right := {" ".join(items) for _, items in pattern.fixes}.intersection(["", *words]):
                for _, _, spans in pattern.matches(tokens):
                    if spans[OLD][0] in rows and spans[OLD][1] == spans[OLD][0] + 1:
                        wanted.setdefault(rows[spans[OLD][0]], set()).update(right)
        for row, right in wanted.items():
            others = np.isin(ids[row], lexicon.ids(" ".join(set(words) - right)))
            added[row, others] -= _AGAINST_ALL if right == {""} else _AGAINST_OTHERS
            if "" in right:
                added[row, ids[row] == NONE] = _FOR_NO_WORD
    return added
