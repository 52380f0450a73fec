"""Tracked changes: rejecting ours gives the original, and accepting them gives the edited text."""

import io
import random
import re

import docx
import pytest
from lxml import etree

from lm.text.formats.edits import applied
from lm.text.formats.word import editing
from lm.text.formats.word.document import Document, text_of
from lm.text.formats.word.review import pending_changes
from lm.text.formats.word.tracking import Tracker
from tests import word
from tests.lm.text.formats.word.test_editing import span
from tests.word import BOLD, BY, HEADING, ITALIC, W, body_of, control, document, found, link, members, p, r

ME = Tracker("Me", "2025-02-03T04:05:00Z")
MINE = f'w:author="Me" w:date="{ME.date}"'
NEW_END, GONE_END = (f"<w:rPr><w:{name} {MINE}/></w:rPr>" for name in ("ins", "del"))
NORMAL = '<w:pStyle w:val="Normal"/>'
LINE = "<w:u/>"
TYPED = ("", "", "", "\n", "x", " ", "new words", "\t", "one\ntwo\n", "<&é😀>")


def ins(*runs):
    return f"<w:ins {MINE}>{''.join(each if each.startswith('<') else r(each) for each in runs)}</w:ins>"


def gone(*runs):
    return ins(*runs).replace("w:ins", "w:del").replace("w:t ", "w:delText ").replace("w:t>", "w:delText>")


def hers(text):
    return f"<w:ins {BY}>{text if text.startswith('<') else r(text)}</w:ins>"


def was(properties):
    return f"<w:pPrChange {MINE}><w:pPr>{properties}</w:pPr></w:pPrChange>"


def after(body, *steps):
    made = Document.read(document(body), "")
    lines = made.lines
    for marked, new in steps:
        lines, refused = editing.edited(lines, [(*span(text_of(lines), marked), new)], ME)
        assert not refused
    return re.sub(r' w:id="\d+"', "", body_of(made.write(lines)))


@pytest.mark.parametrize(
    ("body", "steps", "result"),
    [
        (p("We recieve it"), [("‹recieve›", "receive")], p("We ", gone("recieve"), ins("receive"), " it")),
        (p("a apple"), [("‹a apple›", "an apple")], p(gone("a"), ins("an"), " apple")),
        (
            p(r("rec", BOLD), r("ieve", ITALIC)),
            [("‹recieve›", "receive")],
            p(gone(r("rec", BOLD), r("ieve", ITALIC)), ins(r("rec", BOLD), r("eive", ITALIC))),
        ),
        (p(r("a", BOLD)), [("a|", " "), (" |", "b")], p(r("a", BOLD), ins(r(" b", BOLD)))),
        (p("abc"), [("‹c›", ""), ("‹b›", ""), ("a|", "x")], p("a", gone("bc"), ins("x"))),
        (p("abc"), [("‹a›", ""), ("‹b›", "")], p(gone("ab"), "c")),
        (p("a"), [("a|", " teh"), ("‹teh›", "the")], p("a", ins(" the"))),
        (p("a"), [("a|", "bc"), ("‹bc›", "")], p("a")),
        (
            p(link("teh")),
            [("‹teh›", "the")],
            p(link("X").replace(r("X", LINE), gone(r("teh", LINE)) + ins(r("the", LINE)))),
        ),
        (p(control(r("a"))), [("‹a›", ""), ("|", "b")], p(control(gone("a") + ins("b")))),
        (word.google(word.google(p("a"), 1)), [("a|", "b")], p("a", ins("b"))),
        # Another author's changes
        (p(word.inserted("ab")), [("a|", "x")], p(hers("a"), ins("x"), hers("b"))),
        (p(word.inserted("a teh")), [("‹teh›", "the")], p(hers(r("a ") + gone("teh")), ins("the"))),
        (
            p(r("a", f"{BOLD}<w:rPrChange {BY}><w:rPr/></w:rPrChange>")),
            [("a|", "b")],
            p(r("a", f"{BOLD}<w:rPrChange {BY}><w:rPr/></w:rPrChange>"), ins(r("b", BOLD))),
        ),
        # The ends of paragraphs
        (p("ab"), [("a|", "\n")], p("a", properties=NEW_END) + p("b")),
        (p("ab"), [("a|", "\n"), ("‹\n›", "")], p("ab")),
        (p("a") + p("b"), [("‹\n›", "")], p("a", properties=GONE_END) + p("b")),
        (
            p("a", properties=HEADING),
            [("a|", "\nb")],
            p("a", properties=HEADING + NEW_END) + p(ins("b"), properties=NORMAL + was(HEADING)),
        ),
        (p("a", properties=HEADING), [("a|", "\n"), ("‹\n›", "")], p("a", properties=HEADING)),
        (
            p("a", properties=HEADING) + p(),
            [("‹\n›", "")],
            p("a", properties=HEADING + GONE_END) + p(properties=HEADING + was("")),
        ),
    ],
)
def test_an_edit_is_recorded_as_word_records_it(body, steps, result):
    assert after(body, *steps) == result


def without_mine(data):
    """Each paragraph's properties and characters once our changes are rejected, by other code than the product's."""
    paragraphs = []
    for name in ("word/document.xml", "word/footnotes.xml"):
        root = etree.fromstring(members(data).get(name, b"<none/>"))
        waiting = {}
        for paragraph in root.iter(f"{{{W}}}p"):
            if paragraph.getparent() not in waiting:
                paragraphs.append(waiting.setdefault(paragraph.getparent(), []))
            own = waiting[paragraph.getparent()]
            for leaf in paragraph.xpath(".//w:r/*[not(self::w:rPr)]", namespaces=word.NAMESPACES):
                around = list(leaf.iterancestors())
                around = around[: [each.tag for each in around].index(f"{{{W}}}p") + 1]
                marks = [(etree.QName(each).localname, each.get(f"{{{W}}}author")) for each in around]
                if around[-1] is paragraph and ("ins", "Me") not in marks:
                    format = [(each.tag, each.get(f"{{{W}}}val")) for each in around[0].iterfind(f"{{{W}}}rPr/*")]
                    others = [mark for mark in marks if mark != ("del", "Me")]
                    own += [(letter, format, others) for letter in leaf.text or [leaf.tag]]
            if not paragraph.xpath("w:pPr/w:rPr/w:ins[@w:author='Me']", namespaces=word.NAMESPACES):
                former = "w:pPr/w:pPrChange[@w:author='Me']/w:pPr"
                holder = former if paragraph.xpath(former, namespaces=word.NAMESPACES) else "w:pPr"
                kept = f"{holder}/*/@w:val | w:pPr/w:rPr/*[@w:author!='Me']/@w:id"
                waiting.pop(paragraph.getparent()).append(sorted(paragraph.xpath(kept, namespaces=word.NAMESPACES)))
        assert not waiting
    return paragraphs


def randomly_edited(made, seed, count):
    chance, lines, text = random.Random(seed), made.lines, made.text
    start = 0
    for _ in range(count):
        start = chance.randint(0, len(text)) if chance.random() < 0.5 else min(max(start - 1, 0), len(text))
        edit = start, min(start + chance.choice((0, 0, 1, 1, 4, 30)), len(text)), chance.choice(TYPED)
        lines, refused = editing.edited(lines, [edit], ME)
        text = text if refused else applied(text, [edit])
        assert text_of(lines) == text
    return lines


@pytest.mark.parametrize(("original", "rounds"), [(word.with_everything(), 60), (word.BY_LIBREOFFICE, 10)], ids="12")
def test_rejecting_random_edits_gives_the_original_with_its_formats_and_other_changes(original, rounds):
    made, before, changed = Document.read(original, ""), without_mine(original), 0
    for seed in range(rounds):
        data = made.write(randomly_edited(made, seed, (2, 6, 40)[seed % 3]))
        changed += data != original
        assert without_mine(data) == before, seed
        ids = found(data, "//*[@w:author]/@w:id")
        assert len(ids) == len(set(ids)) and all(map(str.isdigit, ids))
        assert not found(data, "//w:del//w:t | //w:delText[not(ancestor::w:del)] | //w:ins[not(*)][not(parent::w:rPr)]")
        assert not found(data, "//w:ins/w:ins | //w:ins/w:hyperlink | //w:del/w:ins | //w:rPr[count(w:ins) > 1]")
    assert changed > rounds * 0.7


@word.needs_libreoffice
def test_libreoffice_rejects_to_the_original_and_accepts_to_our_text(tmp_path):
    original = document(
        p("The title", properties=HEADING),
        p("We did not ", r("recieve", BOLD), " the ", link("results"), " in time."),
        word.table(["A cell", p("Two") + p("paragraphs")]),
        p("It ", word.deleted("was"), word.inserted("is very"), " good."),
        word.google(p("This one came from Google Docs.")),
        *(p(f"Paragraph number {number} has a few words.") for number in range(3)),
    )
    made = Document.read(original, "")
    edited = [randomly_edited(made, seed, 12) for seed in range(6)]
    results = word.reviewed_by_libreoffice(tmp_path, [original, *map(made.write, edited)])
    assert "It was good." in results[0][0]
    for lines, (rejected, accepted) in zip(edited, results[1:], strict=True):
        assert rejected == results[0][0] and accepted == text_of(lines) != made.text


def test_an_authors_name_stays_text():
    made = Document.read(document(p("a")), "")
    data, _ = made.with_edits([(1, 1, "b")], Tracker.now(' Zoë "<&>"\x07\nLi '))
    assert found(data, "//@w:author") == ['Zoë "<&>" Li'] and Tracker.now(" ").author


def test_a_document_with_no_prefix_takes_tracked_changes():
    xml = f'<document xmlns="{W}"><body><p><r><t>One teh</t></r></p></body></document>'
    data, _ = Document.read(document(xml=xml), "").with_edits([(4, 7, "the\nend")], ME)
    assert found(data, "//w:del[@w:author='Me']//w:delText/text()") == ["teh"] and len(found(data, "//w:ins")) == 3


def test_pending_changes_are_listed_with_their_authors_and_deleted_text():
    row = f"<w:tbl><w:tr><w:trPr><w:del {BY}/></w:trPr><w:tc>{p('A')}</w:tc><w:tc>{p('B')}</w:tc></w:tr></w:tbl>"
    body = row, p("It ", word.deleted("wa"), word.deleted("s"), word.inserted("is"), properties=GONE_END), p(" so")
    (line,) = Document.read(document(*body), "").lines
    assert [(*each[:2], *each.change[:2], each.deleted) for each in pending_changes(line)] == [
        (0, 0, "del", "Ann", "A | B"),
        (3, 3, "del", "Ann", "was"),
        (3, 5, "ins", "Ann", ""),
        (5, 5, "del", "Me", "¶"),
    ]


@pytest.mark.parametrize(
    ("settings", "on", "names"),
    [
        ("", True, ["trackRevisions"]),
        ("<w:zoom/><w:proofState/><w:compat/>", True, ["zoom", "proofState", "trackRevisions", "compat"]),
        ('<w:trackRevisions w:val="0"/><w:compat/>', True, ["trackRevisions", "compat"]),
        ("<w:trackRevisions/><w:compat/>", False, ["compat"]),
    ],
)
def test_the_switch_is_saved_where_the_schema_wants_it(settings, on, names):
    made = Document.read(document(p("a"), settings=settings), "")
    data = made.with_tracking(on).write(made.lines)
    assert Document.read(data, "").tracking == on != made.tracking
    assert [etree.QName(each).localname for each in found(data, "*", "word/settings.xml")] == names


def test_the_switch_is_saved_in_a_document_that_has_no_settings():
    made = Document.read(document(p("a"), settings=None), "")
    data = made.with_tracking(True).write(made.lines)
    assert docx.Document(io.BytesIO(data)).settings.element.find(f"{{{W}}}trackRevisions") is not None


def test_a_document_that_allows_only_tracked_changes_can_be_edited():
    protection = '<w:documentProtection w:edit="trackedChanges" w:enforcement="1"/>'
    made = Document.read(document(p("a"), settings=protection), "")
    assert made.tracking and made.tracking_locked and not made.with_edits([(0, 1, "b")], ME)[1]
