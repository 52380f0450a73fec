"""Restores letter case: which words are names, by the best path through each sentence."""

from collections.abc import Sequence

import numpy as np

from lm.assist.analysis.batch import Batch
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.case import forms as case_forms
from lm.assist.case.name_odds import capital_odds
from lm.assist.english.lexicon import Is
from lm.assist.english.tags import TAG
from lm.assist.models.corpus import Corpus
from lm.assist.models.scored import ScoredBatch

_SAYING = "said says say asked asks added adds replied wrote writes explained explains saying"
#: What it adds to the log10 odds of a name that a word is a speaker, or a letter before a hyphen.
_VERY_LIKELY = 3.0


def restore(scored: ScoredBatch, foreign: Sequence[Sequence[Corpus] | None]) -> list[str]:
    """Each paragraph with its words in their usual case. `foreign` holds the corpora of one that is not English."""
    batch = scored.batch
    at = np.flatnonzero(batch.is_word)
    odds = np.stack([capital_odds(scored, at, np.full(len(at), before)) for before in (0, 1)], axis=1)
    hints, acronyms = _hints(batch), set()
    for acronym, words in case_forms.definitions(batch):
        acronyms.add(acronym)
        hints[words] += case_forms.LIKELY
    odds += hints[at, None]
    english = [*scored.corpora, *filter(None, [scored.model])]
    forms = []
    for number, place in enumerate(at.tolist()):
        own = foreign[batch.paragraph[place]]
        form, sure = case_forms.as_name(batch, place, english if own is None else own, own is None, acronyms)
        odds[number] += sure
        forms.append(form)
    names = _best_path(odds, (np.diff(at, prepend=-1) == 1).tolist())
    paragraphs = [list(paragraph) for paragraph in batch.paragraphs]
    opens = (batch.opens & ~_follows_speech(batch)) | _opens_speech(batch)
    for place, form, name in zip(at.tolist(), forms, names, strict=True):
        written = batch.texts[place]
        word = case_forms.recased(written, form) if name else written.lower()
        if opens[place] and word == word.lower():
            word = word[0].title() + word[1:]
        if word.casefold() == written.casefold() and len(word) == len(written):
            paragraphs[batch.paragraph[place]][batch.starts[place] : batch.ends[place]] = word
    for place in np.flatnonzero(~batch.is_word & (batch.ends > batch.starts)).tolist():
        written = batch.texts[place]
        if form := case_forms.with_unit(batch.lexicon, written):
            paragraphs[batch.paragraph[place]][batch.starts[place] : batch.ends[place]] = form
    return ["".join(paragraph) for paragraph in paragraphs]


def _opens_speech(batch: Batch) -> np.ndarray:
    """Which words begin a quotation that a colon or a verb of saying leads into."""
    saying = batch.among(_SAYING)
    led = preceding(batch.among(":"), 2) | (preceding(batch.among(","), 2) & preceding(saying, 3))
    return preceding(batch.among("“")) & led


def _follows_speech(batch: Batch) -> np.ndarray:
    """Which words only seem to open a sentence: “Why?” she asked."""
    saying = batch.among(_SAYING)
    reports = saying | (batch.among("he she they we") & following(saying) & ~following(batch.is_word, 2))
    closed = preceding(batch.among("”")) & preceding(batch.among("? !"), 2)
    return reports & preceding(closed, 3) & (preceding(batch.paragraph, 4) == batch.paragraph)


def _hints(batch: Batch) -> np.ndarray:
    """What each token's place adds to the odds of a name, in ways too rare for the model to have learnt."""
    lexicon, hyphen = batch.lexicon, batch.among("-")
    tags = lexicon.tag[batch.ids]
    speaker = preceding(batch.among("”")) & following(batch.among(_SAYING))
    speaker &= lexicon.has(batch.ids, Is.STAND_IN) | (lexicon.zipf[batch.ids] < 5)
    # "T-shirt", "X-ray", "U-turn"
    letter = following(hyphen) & ~preceding(hyphen) & batch.among("b c d f g h j l m s t u v x y")
    describes = np.isin(following(tags), [TAG["nn"], TAG["nns"], TAG["jj"]]) & following(batch.is_word)
    led = np.isin(preceding(tags), [TAG["in"], TAG["jj"], TAG["cc"]]) & ~preceding(batch.among("for with"))
    country = batch.among("us") & ((describes & led) | preceding(hyphen) | following(hyphen))
    particle = preceding(hyphen) & batch.among("ups ins ons offs outs downs")
    return _VERY_LIKELY * (speaker | letter) + case_forms.LIKELY * country - case_forms.SURE * particle


def _best_path(odds: np.ndarray, chained: list[bool]) -> list[bool]:
    """Viterbi over two states. `odds[n, s]` is for word n after a word in state s, if it is `chained` to that."""
    lower = (-np.logaddexp(0, odds * np.log(10))).tolist()
    upper = (-np.logaddexp(0, -odds * np.log(10))).tolist()
    plain, name, trail = 0.0, -np.inf, []
    for low, high, follows in zip(lower, upper, chained, strict=True):
        to_plain = plain + low[0], name + low[follows]
        to_name = plain + high[0], name + high[follows]
        trail.append((to_plain[1] > to_plain[0], to_name[1] > to_name[0]))
        plain, name = max(to_plain), max(to_name)
    state, states = name > plain, []
    for came_from in reversed(trail):
        states.append(state)
        state = came_from[state]
    return states[::-1]
