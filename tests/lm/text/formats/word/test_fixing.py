"""Fixing seeded typos keeps a document's structure, as lxml sees it."""

import random
from itertools import count, pairwise

import pytest
from lxml import etree

from lm import Assistant
from lm.text.formats.word.document import Document
from lm.text.formats.word.tracking import Tracker
from tests import word
from tests.lm.text.formats.word.test_tracking import without_mine
from tests.word import BOLD, ITALIC, W, control, document, field, link, members, p, r

SENTENCES = (
    "We did not receive the results because the station was closed.",
    "The river rose until the separate channels became one.",
    "They believe that the government will definitely help the village.",
)
TYPOS = {
    "receive": "recieve",
    "because": "becuase",
    "until": "untill",
    "separate": "seperate",
    "believe": "beleive",
    "government": "goverment",
    "definitely": "definately",
}
#: Each puts some text in markup. The number is for an id.
INLINE = (
    lambda text, _: r(text),
    lambda text, _: r(text),
    lambda text, _: r(text, BOLD),
    lambda text, _: r(text, ITALIC),
    lambda text, _: link(text),
    lambda text, _: field("HYPERLINK x", text),
    lambda text, _: control(r(text)),
    lambda text, number: word.google(r(text), number),
    lambda text, number: word.inserted(text, number),
    lambda text, number: word.commented(r(text), number),
    lambda text, number: (
        f'<w:bookmarkStart w:id="{number}" w:name="b{number}"/>{r(text)}<w:bookmarkEnd w:id="{number}"/>'
    ),
)
BLOCKS = (
    lambda xml: xml,
    lambda xml: word.table([xml, "Rain"]),
    lambda xml: control(xml),
    lambda xml: p("A box follows.", word.text_box(xml)),
    lambda xml: p(word.EQUATION) + xml,
)


def with_typos(chance):
    """A document whose markup begins and ends anywhere, even within a word."""
    blocks, numbers = [], count(20)
    for _ in range(5):
        words = [TYPOS.get(each, each) for each in chance.choice(SENTENCES).split()]
        words.insert(at := words.index("the"), words[at])
        text, runs = " ".join(words), []
        edges = [at + shift for at, letter in enumerate(text) if letter == " " for shift in (0, 1, 3)]
        cuts = sorted({0, len(text), *chance.sample(edges, chance.randint(2, 14))})
        for start, end in pairwise(cuts):
            runs.append(chance.choice(INLINE)(text[start:end], next(numbers)))
        blocks.append(chance.choice(BLOCKS)(p(*runs, chance.choice((word.NOTE, word.deleted("x"), r(""))))))
    return document(*blocks, p("The end."))


def structure(data):
    """Every element but runs and text, with its depth, and whether each link still has text."""
    root = etree.fromstring(members(data)["word/document.xml"])
    for wrapper in root.xpath("//w:sdt[w:sdtPr/w:tag[starts-with(@w:val, 'goog')]]", namespaces={"w": W}):
        wrapper.getparent().remove(wrapper)  # It holds only text, and goes when all of that does.
    skipped = [f"{{{W}}}{name}" for name in ("r", "t", "rPr", "b", "i", "u", "ins")]
    outline = [(each.tag, len(list(each.iterancestors()))) for each in root.iter() if each.tag not in skipped]
    links = [bool(each.xpath("string()")) for each in root.iter(f"{{{W}}}hyperlink")]
    results = root.xpath("//w:r[w:fldChar/@w:fldCharType='separate']/following-sibling::*[1]", namespaces={"w": W})
    return outline, links, [bool(each.xpath("string()")) for each in results]


@pytest.mark.parametrize("tracker", [None, Tracker("Me", "2025-02-03T04:05:00Z")], ids=["plain", "tracked"])
def test_fixes_mend_the_text_and_keep_the_structure(tracker):
    assistant, made_count, left_count = Assistant(), 0, 0
    for seed in range(12):
        made = Document.read(original := with_typos(random.Random(seed)), "")
        edits = [(each.start, each.end, each.suggestions[0]) for each in assistant.check(made.text, made.format)]
        data, refused = made.with_edits(edits, tracker)
        made_count, left_count = made_count + len(edits) - len(refused), left_count + len(refused)
        assert set(refused.values()) <= {"That would remove a link."}
        assert without_mine(data) == without_mine(original) if tracker else structure(data) == structure(original)
        text = Document.read(data, "").text
        assert sum(text.count(typo) for typo in (*TYPOS.values(), "the the")) == len(refused), seed
        assert {**members(data), "word/document.xml": b""} == {**members(original), "word/document.xml": b""}
    assert made_count > 150 and left_count > 0
