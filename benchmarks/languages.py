"""How often `detect` names the language of a few words, on the translations of GNOME's user guide."""

import html
import random
import re
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Bench, Row
from lm.assist.language.detect import LANGUAGE_NAMES, detect_many
from resources.recipe.sources import unpacked

_RUNS_A_LANGUAGE = 100
_LENGTHS = (2, 5)
#: A translation counts if it has this many paragraphs that are long enough to take a run from.
_LEAST_PARAGRAPHS = 100
#: Where the folder's name does not begin with the code that `detect` gives.
_CODES = {"C": "en", "sr@latin": "hr"}
_PARAGRAPH = re.compile(r"<p>(.*?)</p>", re.DOTALL)
_NOT_PROSE = re.compile(r"<(code|cmd|file|key|keyseq|sys|input|output)\b.*?</\1>|<[^>]*>", re.DOTALL)


def run(bench: Bench) -> Iterator[Row]:
    translations = dict(_translations(unpacked("gnome-user-docs") / "usr" / "share" / "help"))
    for length in _LENGTHS:
        chance, right, silent = random.Random(length), 0, 0
        for name, paragraphs in translations.items():
            runs = []
            for words in chance.choices(paragraphs, k=_RUNS_A_LANGUAGE):
                start = chance.randrange(len(words) - length + 1)
                runs.append(" ".join(words[start : start + length]))
            answers = detect_many(runs)
            right, silent = right + answers.count(_code(name)), silent + answers.count(None)
        total = _RUNS_A_LANGUAGE * len(translations)
        work = f"`detect`, {total:,} runs of {length} words from {len(translations)} translations"
        yield Row(work, f"{right / total:.1%} right, {silent / total:.1%} with no answer", "", "", "", None)


def _translations(folder: Path) -> Iterator[tuple[str, list[list[str]]]]:
    """The words of each paragraph, for each translation in a listed language. Those left in English do not count."""
    english = _paragraphs(folder / "C")
    for translation in sorted(folder.iterdir()):
        if _code(translation.name) in LANGUAGE_NAMES:
            own = english if translation.name == "C" else _paragraphs(translation) - english
            paragraphs = [words for text in sorted(own) if len(words := text.split()) >= max(_LENGTHS)]
            if len(paragraphs) >= _LEAST_PARAGRAPHS:
                yield translation.name, paragraphs


def _paragraphs(folder: Path) -> set[str]:
    pages = (path.read_text("utf-8") for path in folder.glob("*/*.page"))
    texts = (html.unescape(_NOT_PROSE.sub(" ", text)) for page in pages for text in _PARAGRAPH.findall(page))
    return {" ".join(word for word in text.split() if any(map(str.isalpha, word))) for text in texts}


def _code(name: str) -> str:
    return _CODES.get(name, name[:2])
