"""How words are written as names, and which letters after a number are in lower case."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from lm.assist.case.forms import LIKELY, NUMERAL, SURE, WITH_UNIT, is_acronym
from lm.ngram.vocabulary import Strings
from resources.recipe import wordlists

#: The text that the odds come from is informal, so it has these in lower case far more often than edited text does.
_ALWAYS = {"i": "I", "ok": "OK"}
#: These are names more often than they are numerals.
_NAMES = {"xi": "Xi"}
#: The word lists have some rare surnames from headings alone, and so in capitals. Acronyms are shorter, or commoner.
_LONGEST_RARE_ACRONYM, _RARE = 6, 3.0
#: A unit has been seen after so many numbers, and after this share of them in lower case.
_LEAST_NUMBERS, _LOWER_SHARE = 3, 0.56
#: The natural log of the probability of a number with letters that is a word of its own, such as "3D".
_COMMON = -14.5


def case_arrays(forms: Mapping[str, str], odds: Mapping[str, float], lower: set[str]) -> dict[str, np.ndarray]:
    """`forms` has each word of the lexicon as it is most often written as a name, and `odds` how often that is."""
    zipf = wordlists.zipf()

    def settled(word: str) -> tuple[str, float]:
        form, (stem, apostrophe, ending), single = forms[word], word.partition("'"), word.removesuffix("s")
        if stem in _ALWAYS:
            return _ALWAYS[stem] + apostrophe + ending, SURE
        if word in _NAMES:
            return _NAMES[word], 0
        if NUMERAL.fullmatch(stem):
            return stem.upper() + apostrophe + ending, LIKELY
        # True of "SUVs" and "MPs", but not of "GPS", which is commoner than "GP".
        plural = single != word and single in forms and is_acronym(forms[single], odds[single]) and word not in lower
        if plural and form.isupper() and not is_acronym(form, odds[word]) and zipf.get(word, 0) < zipf.get(single, 0):
            return single.upper() + "s", LIKELY
        surname = form.isalpha() and form.isupper() and len(form) > _LONGEST_RARE_ACRONYM and zipf.get(word, 0) < _RARE
        return form.capitalize() if surname else form, 0

    written, fixed = zip(*map(settled, forms), strict=True)
    unusual = ["" if form == word.capitalize() else form for word, form in zip(forms, written, strict=True)]
    arrays = {"fixed_case": np.array(fixed, np.int8), "units": np.frombuffer(" ".join(_units()).encode(), np.uint8)}
    return arrays | Strings.of(unusual).arrays("capitalised")


def _units() -> list[str]:
    logs = wordlists.cased_log()
    numbers = {word: match[1] for word in logs if (match := WITH_UNIT.fullmatch(word))}
    as_written, in_any_case = Counter(numbers.values()), Counter(map(str.lower, numbers.values()))
    units = {
        unit for unit, count in in_any_case.items() if as_written[unit] >= max(_LOWER_SHARE * count, _LEAST_NUMBERS)
    }
    exceptions = {
        word
        for word, unit in numbers.items()
        if unit.isupper() and unit.lower() in units and logs[word] > max(logs.get(word.lower(), _COMMON), _COMMON)
    }
    # Newer than that text.
    return sorted(units | exceptions | {"5G"})
