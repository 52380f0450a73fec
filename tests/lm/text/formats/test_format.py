"""What holds for every format, on any input."""

import random

import pytest

from lm.text import formats
from lm.text.formats.format import Format
from lm.text.paragraphs import MAX_LENGTH
from tests.markup import DOCUMENTS, shuffled

MARKS = [
    *"[]()<>{}*_`$\\%&#|~:-=!^\"'@.é\t\n\n  ",
    *"word Word <a </p> <!-- --> {{ }} ``` \\begin{a} \\emph{ \\footnote{ &amp; ![ ]( .. :: [^ \\item <code>".split(),
]


def sources(format):
    chance = random.Random(0)
    yield from (shuffled(format, chance) for _ in range(100))
    yield from ("".join(chance.choices(MARKS, k=30)) for _ in range(300))


def summary(paragraphs):
    return [(prose.text, prose.span(0, len(prose.text))) for prose in paragraphs]


@pytest.mark.parametrize("format", DOCUMENTS)
def test_each_letter_of_the_prose_maps_to_its_own_place_in_the_source(format):
    for source in sources(format):
        used = set()
        for prose in formats.named(format).prose(source):
            spans = [prose.span(at, at + 1) for at in range(len(prose.text))]
            assert [start for start, _ in spans] == sorted(start for start, _ in spans), source
            for at, (letter, (start, end)) in enumerate(zip(prose.text, spans, strict=True)):
                if letter.isalpha():
                    assert source[start:end] == letter or source[start] in "\\&", source
                    assert prose.index(start) == at and start not in used, source
                    used.add(start)


@pytest.mark.parametrize("format", DOCUMENTS.keys() - {"text"})
@pytest.mark.parametrize("size", [1, 7, 100])
def test_a_document_gives_the_same_prose_however_it_is_cut(format, size):
    source, reader = DOCUMENTS[format], formats.named(format)
    pieces = [source[at : at + size] for at in range(0, len(source), size)]
    streamed = [prose.text for paragraphs in reader.stream(pieces) for prose in paragraphs]
    assert streamed == [prose.text for prose in reader.prose(source)]


def test_plain_text_s_short_cut_gives_what_its_passages_give():
    plain = formats.named("text")
    for source in sources("text"):
        assert summary(plain.prose(source)) == summary(Format.prose(plain, source)), source


@pytest.mark.parametrize("format", DOCUMENTS)
def test_an_endless_paragraph_is_cut_and_loses_no_word(format):
    paragraphs = list(formats.named(format).prose("Some words go on. " * 2000 + "\nand on" * 3000))
    assert max(len(prose.text) for prose in paragraphs) <= MAX_LENGTH
    assert sum(len(prose.text.split()) for prose in paragraphs) == 14_000


def test_depth_does_not_grow_the_state():
    for format, line in (("html", "<nav>"), ("latex", "{"), ("markdown", "> ")):
        shallow, deep = (next(formats.named(format).passages([line * n + "x"])).states[-1] for n in (100, 4000))
        assert shallow.open == deep.open
