"""Hints on style: very long sentences, wordy and redundant phrases, and a word that is used again and again."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

import numpy as np

from lm.assist.analysis.batch import NUMBER, Batch
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.document.facts import hint
from lm.assist.document.tables import words
from lm.assist.english import typography
from lm.assist.english.lexicon import Is
from lm.assist.english.tags import ADJECTIVES, NOUNS, TAG, VERBS
from lm.assist.results import Finding
from lm.assist.rules import lines

#: A sentence of more words than this is very long. Its hint covers its first few, so as to leave the rest readable.
_LONG_SENTENCE, _UNDERLINED = 45, 4
#: A word is overused if it comes so many times within so many tokens. A noun or participle is often a term.
_OVERUSE, _OVERUSE_OF_NOUN = (3, 32), (4, 28)
#: As zipf: a noun or adjective that is rarer than this is taken for a term.
_TERM = 4.3
_CONTENT = (*NOUNS, *ADJECTIVES, *VERBS)


def hints(batch: Batch) -> Iterator[tuple[int, Finding]]:
    """Each hint with its first token. Quotations are someone else's style."""
    yield from _long_sentences(batch)
    yield from _phrases(batch)
    yield from _overused(batch)


def _long_sentences(batch: Batch) -> Iterator[tuple[int, Finding]]:
    counted = (batch.is_word | (batch.shapes == NUMBER)) & ~(preceding(batch.among("-")) & batch.touches)
    # What is quoted or in brackets, such as a list of citations, does not make the writer's own sentence long.
    aside = batch.quoted | (batch.so_far(batch.among("(")) > batch.so_far(batch.among(")")))
    own, every = batch.so_far(counted & ~aside), batch.so_far(counted)
    for first in np.flatnonzero(batch.opens & (own[batch.last] > _LONG_SENTENCE)).tolist():
        last = first + int(np.argmax(every[first:] >= _UNDERLINED))
        message = f"This sentence has {every[batch.last[first]]} words. Could it be two?"
        yield first, hint(batch.starts.item(first), batch.ends.item(last), "long-sentence", message)


@cache
def _plainer() -> dict[str, list[tuple[list[str], str, list[str]]]]:
    """By first word, the longest first: a phrase's words, its rule and its plainer forms."""
    table = defaultdict(list)
    for line in lines("plainer.txt"):
        rule, phrase, plain = line.split(" ; ")
        # Words such as "make|makes|made" stand for several rows: one for their first forms, one for their second...
        for n in range(max(word.count("|") for word in phrase.split()) + 1):
            own, *fixes = (
                [word.split("|")[n] if "|" in word else word for word in text.split()]
                for text in (phrase, *plain.split(", "))
            )
            table[own[0]].append((own, rule, [" ".join(fix) for fix in fixes]))
    return {first: sorted(rows, key=lambda row: -len(row[0])) for first, rows in table.items()}


def _phrases(batch: Batch) -> Iterator[tuple[int, Finding]]:
    table, keys = _plainer(), [text.lower() for text in batch.texts]
    free = ~batch.quoted & ~batch.named & ~preceding(batch.among("-"))
    for first in np.flatnonzero(free & np.fromiter(map(table.__contains__, keys), bool, len(keys))).tolist():
        for phrase, rule, plain in table[keys[first]]:
            stop = first + len(phrase)
            if keys[first:stop] == phrase and batch.spaced[first + 1 : stop].all() and keys[stop] != "-":
                start, end = batch.starts.item(first), batch.ends.item(stop - 1)
                fixes = [typography.like(batch.texts[first], fix) for fix in plain]
                fault = "is a long way to say" if rule == "wordy" else "says no more than"
                yield first, hint(start, end, rule, f"“{' '.join(phrase).capitalize()}” {fault} “{plain[0]}”.", fixes)
                break


def _overused(batch: Batch) -> Iterator[tuple[int, Finding]]:
    """Of each run of uses, the last gets the hint."""
    lexicon, tag = batch.lexicon, batch.lexicon.tag[batch.ids]
    content = np.isin(tag, _CONTENT) & (lexicon.zipf[batch.ids] > _TERM) | (tag == TAG["rb"])
    content &= batch.is_word & ~batch.quoted & ~batch.named & ~batch.among(words("never overused"))
    content &= ~preceding(batch.among("- –")) & ~following(batch.among("- –")) & lexicon.has(batch.ids, Is.LOWER)
    at = np.flatnonzero(content)
    at = at[np.lexsort((at, batch.ids[at]))]
    times, reach = (
        np.where(np.isin(tag[at], [*NOUNS, TAG["vbg"], TAG["vbn"]])[:, None], _OVERUSE_OF_NOUN, _OVERUSE)
        .reshape(-1, 2)
        .T
    )
    earlier = np.arange(len(at)) - times + 1
    first = at[earlier.clip(0)]
    overused = (earlier >= 0) & (batch.ids[first] == batch.ids[at]) & (at - first <= reach)
    overused &= batch.paragraph[first] == batch.paragraph[at]
    for number in np.flatnonzero(overused & ~np.append(overused[1:], False)).tolist():
        last = at.item(number)
        # The same neighbour each time shows a term or a deliberate parallel: "deep learning", "more than".
        run = at[earlier[number] : number + 1]
        in_phrase = any(
            np.isin(tag[last + n], _CONTENT) and len(set(batch.ids[run + n].tolist())) == 1 for n in (-1, 1)
        )
        if tag[last] == TAG["rb"] or not in_phrase:
            message = f"“{batch.key(last).capitalize()}” is used {times[number]} times in a few lines."
            yield last, hint(batch.starts.item(last), batch.ends.item(last), "overused-word", message)
