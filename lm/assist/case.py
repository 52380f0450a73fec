"""Restores letter case: which words are names, by the best path through each sentence."""

from collections.abc import Sequence

import numpy as np

from lm.assist.batch import Batch
from lm.assist.corpus import Corpus
from lm.assist.lexicon import Is
from lm.assist.maxent import hashed
from lm.assist.respelling import RARE, RIGHT, standing
from lm.assist.scene import Scene

# w is a word, c its cluster, s its sort, o how often it has a capital, n whether it makes a name with the next.
# 0 is the word itself, l and r its neighbours. "before" is whether the word before has a capital.
_TEMPLATES = (
    *(
        "",
        "w0",
        "c0",
        "o0",
        "o0 t0",
        "wl w0",
        "w0 wr",
        "wl o0",
        "o0 wr",
        "o0 or",
        "ol o0",
        "ol o0 or",
        "nl n0",
        "nl n0 o0",
    ),
    *(
        "sl o0 sr",
        "cl o0",
        "o0 cr",
        "sl w0",
        "w0 sr",
        "w0 or",
        "o0 sr orr",
        "w0 wr orr",
        "tl t0 tr",
        "sll wl t0",
        "c0 or",
    ),
)
_CHAINED = (
    "before",
    "before w0",
    "before c0",
    "before o0 t0",
    "before o0 or",
    "before nl",
    "before wl",
    "before t0 sr",
)


def features(batch: Batch, at: np.ndarray, before: np.ndarray) -> np.ndarray:
    """Keys for the words `at`, which tell nothing of how they are written now."""
    lexicon, ids = batch.lexicon, batch.ids.copy()
    odds = np.where(lexicon.flags[ids] & Is.SPELT, np.rint(lexicon.capital[ids].clip(-2.4, 2) * 3.3) + 8, 0)
    odds = odds.astype(np.int32) * 4 + (lexicon.flags[ids] & Is.SPELT)
    for place in np.flatnonzero(batch.is_word & ~lexicon.has(ids, Is.SPELT)).tolist():
        key = batch.key(place)
        ids[place], known = lexicon.unknown, standing(lexicon, key, False)
        odds[place] = 100 + known + 8 * (known == RARE and key.capitalize() in lexicon.rare) + 16 * key.endswith("'s")
    pair = lexicon.name_pairs.get(ids, np.roll(ids, -1))
    columns = {"before": before, "nl": pair[at - 1], "n0": pair[at]}
    for side, offset in (("ll", -2), ("l", -1), ("0", 0), ("r", 1), ("rr", 2)):
        own = ids[at + offset]
        columns |= {f"w{side}": own, f"c{side}": lexicon.cluster[own], f"s{side}": lexicon.sort[own]}
        columns |= {f"t{side}": lexicon.tag[own], f"o{side}": odds[at + offset]}
    return hashed(columns, _TEMPLATES + _CHAINED)


def capital_odds(scene: Scene, at: np.ndarray, before: np.ndarray) -> np.ndarray:
    """The log10 odds that each word is a name, given whether the word before it is."""
    log10 = scene.knowledge.capitals.log10(features(scene.batch, at, before))
    return log10[:, 1] - log10[:, 0]


def restore(scene: Scene, foreign: Sequence[Sequence[Corpus] | None]) -> list[str]:
    """Each paragraph with its words in their usual case. `foreign` holds the corpora of one that is not English."""
    batch = scene.batch
    at = np.flatnonzero(batch.is_word)
    odds = np.stack([capital_odds(scene, at, np.full(len(at), before)) for before in (0, 1)], axis=1)
    english = [*scene.corpora, *filter(None, [scene.model])]
    forms = []
    for number, place in enumerate(at.tolist()):
        corpora = foreign[batch.paragraph[place]]
        form, sure = _name_form(batch, place, english if corpora is None else corpora, corpora is None)
        odds[number] += sure
        forms.append(form)
    names = _best_path(odds, (np.diff(at, prepend=-1) == 1).tolist())
    paragraphs = [list(paragraph) for paragraph in batch.paragraphs]
    opens = batch.opens | _opens_speech(batch)
    for place, form, name in zip(at.tolist(), forms, names, strict=True):
        written = batch.texts[place]
        word = _recased(written, form) if name else written.lower()
        if opens[place] and word == word.lower():
            word = word[0].title() + word[1:]
        if word.casefold() == written.casefold() and len(word) == len(written):
            paragraphs[batch.paragraph[place]][batch.starts[place] : batch.ends[place]] = word
    for place in np.flatnonzero(~batch.is_word & (batch.ends > batch.starts)).tolist():
        written = batch.texts[place]
        if written[0].isdigit() and written.lower().endswith(
            ("st", "nd", "rd", "th", "s", "am", "pm", "m", "kg", "bn")
        ):
            paragraphs[batch.paragraph[place]][batch.starts[place] : batch.ends[place]] = written.lower()
    return ["".join(paragraph) for paragraph in paragraphs]


def _opens_speech(batch: Batch) -> np.ndarray:
    """Which words begin a quotation that a colon or a verb of saying leads into."""
    saying = batch.among("said says say asked asks added adds replied wrote writes explained explains saying")
    led = np.roll(batch.among(":"), 2) | (np.roll(batch.among(","), 2) & np.roll(saying, 3))
    return np.roll(batch.among("“"), 1) & led


def _name_form(batch: Batch, at: int, corpora: Sequence[Corpus], english: bool) -> tuple[str, float]:
    """How the word is written if it is a name, and what a corpus or its shape adds to the odds that it is one."""
    lexicon, key, id = batch.lexicon, batch.key(at), int(batch.ids[at])
    ordinary = english and lexicon.flags[id] & Is.SPELT and lexicon.zipf[id] > 3.5
    for corpus in corpora:
        if (surface := corpus.surface(key)) and (not ordinary or surface != key):
            return surface, (2.0 if ordinary else 9.0) * (1 if surface != key else -1)
    if not english:
        return key.capitalize(), -9.0
    if key.partition("'")[0] == "i":
        return key.capitalize(), 9.0
    if not lexicon.flags[id] & Is.STAND_IN:
        return lexicon.capitalised(id), 0.0
    stem, ending = (key[:-2], "'s") if key.endswith("'s") else (key, "")
    if (id := lexicon.id(stem)) >= 0:
        return lexicon.capitalised(id) + ending, float(np.clip(2 * lexicon.capital[id], -3, 1))
    initials = "." in stem or "&" in stem or not set(stem) & set("aeiouy") or any(map(str.isdigit, stem))
    if initials or (len(stem) <= 3 and standing(lexicon, stem, True) != RIGHT):
        return stem.upper() + ending, 1.0
    return ("Mc" + stem[2:].capitalize() if stem.startswith("mc") else stem.capitalize()) + ending, 0.0


def _recased(written: str, form: str) -> str:
    """The written characters in the case of `form`, which may differ from them in accents and apostrophes."""
    if form.rstrip(".").isupper():
        return written.upper()
    capitals = {number for number, letter in enumerate(form) if letter.isupper()}
    return "".join(c.upper() if number in capitals else c for number, c in enumerate(written.lower()))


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
