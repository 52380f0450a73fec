"""What a corpus learns from a document: its prose, as paragraphs with blank lines between them."""

import re
from collections.abc import Iterable, Iterator
from typing import IO

from app.corpora.finding import Report
from lm.text import formats
from lm.text.formats import pdf
from lm.text.formats.prose import UI_TEXT
from lm.text.tokens import STAND_IN

_SENTENCE = re.compile(r"\w \w+ \w+[.!?]")
#: A stand-in with the letters that cling to it, as in "$n$th", which would otherwise be learned as a word.
_AROUND_STAND_IN = re.compile(rf"(?<!\w)\w*+{STAND_IN}(?:[\w{STAND_IN}]|['’](?=\w))*+")


def from_markup(format: str, pieces: Iterable[str], name: str, on_problem: Report) -> Iterator[str]:
    """Menus, buttons and the like are left out, unless they hold a sentence, as one that was never closed does."""

    def warn(line: int) -> None:
        on_problem(f"{name}: {formats.left_open(line)}")

    for paragraphs in formats.named(format).stream(pieces, warn):
        wanted = (prose.text for prose in paragraphs if prose.role != UI_TEXT or _SENTENCE.search(prose.text))
        yield tidied("".join(_whole(text).replace("\n", " ").strip() + "\n\n" for text in wanted))


def from_pdf(file: IO[bytes], name: str, on_problem: Report) -> str:
    return pdf.prose(file, name, _is_one_word, on_problem)


def tidied(text: str) -> str:
    return _AROUND_STAND_IN.sub(STAND_IN, text) if STAND_IN in text else text


def _whole(text: str) -> str:
    if "-\n" not in text:
        return text
    from lm.assist.analysis import hyphens
    from lm.assist.models import builtin

    return hyphens.mended(builtin.ensemble().lexicon, text).text


def _is_one_word(left: str, right: str) -> bool:
    from lm.assist.analysis import hyphens
    from lm.assist.models import builtin

    return hyphens.is_one_word(builtin.ensemble().lexicon, left, right)
