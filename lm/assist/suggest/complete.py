"""Finishes a sentence or a query with the likeliest several words, by beam search."""

import math

from lm.assist.suggest.cursor import split
from lm.assist.suggest.suggester import Suggester
from lm.text.tokens import fold

_MOST_WORDS = 6
_BRANCHES = 5
#: In log10: what a word must beat to be worth adding, as any real word costs something.
_WORD_BONUS = 0.75
#: And what counts against a single word, which the next-word list offers already.
_LONE_WORD = 2.0


def completions(suggester: Suggester, before: str, count: int) -> list[str]:
    """Texts to append to `before`, best first. Each ends where a sentence well might."""
    space = "" if split(before) else " "
    parts = split(before + space)
    if parts is None:
        return []
    head, typed = parts
    beam, finished = [(0.0, "")], []
    for step in range(_MOST_WORDS):
        grown = []
        for score, text in beam:
            if step == 0 and typed:
                choices = _ways_to_finish(suggester, head, typed, count)
            else:
                choices = suggester.ranked(head + text, "", max(_BRANCHES, count))
            used = [fold(word) for word in text.split()]
            grown += [
                (score + math.log10(max(share, 1e-12)) + _WORD_BONUS, f"{text}{word} ")
                for word, share in choices
                if fold(word) not in used[-3:]
            ]
        beam = sorted(grown, reverse=True)[: max(_BRANCHES, count)]
        finished += [
            (score + _ending(suggester, head + text) - _LONE_WORD * (len(text[len(typed) :].split()) < 2), text)
            for score, text in beam
        ]
    chosen: list[str] = []
    for _, text in sorted(finished, reverse=True):
        if text[len(typed) :].strip() and not any(a.startswith(text) or text.startswith(a) for a in chosen):
            chosen.append(text)
    return [space + text[len(typed) :].rstrip() for text in chosen[:count]]


def _ways_to_finish(suggester: Suggester, head: str, typed: str, count: int) -> list[tuple[str, float]]:
    """The word being typed, as it stands or completed, with what was typed kept as it is."""
    cursor = suggester.cursor(head)
    whole = sum(
        w * 10 ** float(c.after(cursor.history, [fold(typed)])[0][0]) for c, w in suggester.mixture(cursor.recent)
    )
    longer = suggester.ranked(head, typed, max(_BRANCHES, count))
    return [(typed, whole)] + [(typed + word[len(typed) :], share) for word, share in longer if len(word) > len(typed)]


def _ending(suggester: Suggester, text: str) -> float:
    """The log10 of the sentence ending here."""
    cursor = suggester.cursor(text)
    mixture = suggester.mixture(cursor.recent)
    return math.log10(sum(w * (10.0 ** c.after(cursor.history, ["</s>", ".", "।", "。"])[0]).sum() for c, w in mixture))
