"""Checks a paragraph in another language, by its corpora alone. They are small, so it needs strong evidence."""

from collections.abc import Collection, Sequence

import numpy as np

from lm.assist.english import typography
from lm.assist.models.corpus import Corpus
from lm.assist.propose.review import CAUTION, folded
from lm.assist.results import Finding, Options
from lm.text.sentences import paragraph_sentences
from lm.text.tokens import WORD, Token, fold, tokenize

_RULE = "misspelling"
_EXPLANATION = "Your corpus has a word much like this one beside the same neighbours, but never this one."
_LONGEST = 40
_LETTERS = "abcdefghijklmnopqrstuvwxyz"
#: The gain in log10 that a fix needs.
_NEEDED = 5.0


def one_slip_away(key: str, alphabet: str) -> list[str]:
    cuts = [(key[:at], key[at:]) for at in range(len(key) + 1)] if len(key) <= _LONGEST else []
    near = [head + tail[1:] for head, tail in cuts] + [head + tail[1::-1] + tail[2:] for head, tail in cuts]
    near += [head + letter + rest for head, tail in cuts for rest in (tail, tail[1:]) for letter in alphabet]
    return [word for word in dict.fromkeys(near) if word and word != key]


def near_terms(key: str, corpora: Sequence[Corpus], dictionary: Collection[str] = ()) -> list[str]:
    """The words of corpora and of the dictionary that are one typo away from the key, in their own case."""
    terms = []
    for corpus in corpora:
        near = one_slip_away(key, corpus.alphabet)
        terms += [corpus.surface(near[at]) or near[at] for at in np.flatnonzero(corpus.terms(near)).tolist()]
    if dictionary and (own := folded(frozenset(dictionary)).intersection(one_slip_away(key, _LETTERS))):
        terms += sorted(word for word in dictionary if fold(word) in own)
    return list(dict.fromkeys(terms))


def check(paragraph: str, corpora: Sequence[Corpus], options: Options) -> list[Finding]:
    """Unknown words that are one typo away from a word which the corpus has seen beside the same neighbours."""
    if not corpora or "spelling" in options.disabled_kinds or _RULE in options.disabled_rules:
        return []
    findings = []
    for span in paragraph_sentences(paragraph):
        tokens = tokenize(paragraph, *span)
        keys = [fold(token.text) for token in tokens]
        known = np.any([corpus.ids(keys) >= 0 for corpus in corpora], axis=0)
        for at, token in enumerate(tokens):
            unknown = token.kind == WORD and not known[at] and keys[at] not in folded(options.dictionary)
            if unknown and len(keys[at]) > 2 and (at == 0 or not token.text[0].isupper()):
                findings += _mend(token, keys, at, corpora, _NEEDED + CAUTION[options.sensitivity])
    return findings


def _mend(token: Token, keys: list[str], at: int, corpora: Sequence[Corpus], needed: float) -> list[Finding]:
    gains: dict[str, float] = {}
    for corpus in corpora:
        near = one_slip_away(keys[at], corpus.alphabet)
        words = [near[number] for number in np.flatnonzero(corpus.terms(near)).tolist()]
        if words:
            log10, orders = corpus.after(keys[:at], [keys[at], *words])
            ahead = corpus.leads_to(keys[:at], words, keys[at + 1 : at + 4])
            for word, gain, seen in zip(
                words, log10[1:] - log10[0] + ahead, (orders[1:] > 1) | (ahead > 0.5), strict=True
            ):
                if seen and gain > needed:
                    gains[corpus.surface(word) or word] = float(gain)
    fixes = tuple(typography.like(token.text, word) for word in sorted(gains, key=gains.__getitem__, reverse=True)[:5])
    message = f"“{token.text}” is not in your corpus."
    return [Finding(token.start, token.end, "spelling", message, fixes, _RULE, _EXPLANATION)] * bool(fixes)
