"""Markdown's prose is held against the HTML that the CommonMark spec gives for each of its examples."""

import json
import os
import re
from html.parser import HTMLParser
from pathlib import Path

import pytest

from lm.text import formats
from lm.text.formats.prose import UI_TEXT

#: The folder that holds examples.jsonl, which has a line [source, HTML] for each example of the spec, version 0.31.2.
FOLDER = os.environ.get("TRIGRAMMAR_TEST_COMMONMARK")
#: The examples that are read otherwise, and why.
DIFFERENT = {
    "an unfinished tag is markup, though Python's parser shows it": (156, 157, 158),
    "a fence straight after a tag is taken for code, as its writer meant": (161,),
    "a link's definition is known by its first line": (196, 199, 201, 208, 541),
    "a reference is a link whether or not it is defined, so that no paragraph depends on another": (545, 569, 571),
    "double brackets are a wiki's link, and brackets round no word are a key": (548, 550, 559, 590),
    "angle brackets that look like a tag are markup": (610, 624),
    "Python's parser does not know that `<!-->` is a whole comment": (626,),
}


class Rendered(HTMLParser):
    """The paragraphs that a reader of the page would see, without code or links that show their own address."""

    def __init__(self, page):
        super().__init__()
        self.text, self._hidden, self._target = "", 0, ""
        self.feed(page)
        self.close()

    def handle_starttag(self, tag, attrs):
        self._target = dict(attrs).get("href") or ""
        self._edge(tag, 1)

    def handle_endtag(self, tag):
        self._target = ""
        self._edge(tag, -1)

    def handle_data(self, data):
        if not self._hidden and not (self._target and re.fullmatch(r"[\w+.-]+:\S*|\S+@\S+", data)):
            self.text += data

    def _edge(self, tag, step):
        if tag in ("code", "pre", "script", "style", "textarea"):
            self._hidden = max(self._hidden + step, 0)
        if re.fullmatch(r"p|li|h\d|hr|pre|[ou]l|blockquote|div|t[dr]|table", tag):
            self.text += "\0"


def words(paragraphs):
    """The letters and digits of each paragraph that has any."""
    return [letters for text in paragraphs if (letters := "".join(filter(str.isalnum, text)))]


def differences():
    for number, line in enumerate(Path(FOLDER, "examples.jsonl").read_text(encoding="utf-8").splitlines(), 1):
        source, page = json.loads(line)
        ours = words(prose.text for prose in formats.named("markdown").prose(source) if prose.role != UI_TEXT)
        if ours != (theirs := words(Rendered(page).text.split("\0"))):
            yield number, source, ours, theirs


@pytest.mark.skipif(not FOLDER, reason="TRIGRAMMAR_TEST_COMMONMARK does not name the folder of the examples")
def test_every_example_has_the_paragraphs_and_words_that_the_spec_gives():
    known = {number for numbers in DIFFERENT.values() for number in numbers}
    found = {number: rest for number, *rest in differences()}
    assert {number: found[number] for number in found.keys() - known} == {}
    # Newer versions of Python read the last of them rightly.
    assert known - found.keys() <= {156, 157, 158, 624, 626}
