"""What an edit does to the XML, and which edits are refused."""

import re

import pytest

from lm.text.formats.word import editing
from lm.text.formats.word.document import Document
from lm.text.formats.word.tracking import Tracker
from tests import word
from tests.word import (
    BOLD,
    BY,
    DROP_CAP,
    HEADING,
    ITALIC,
    NOTE,
    body_of,
    control,
    document,
    field,
    found,
    google,
    link,
    p,
    r,
    table,
)

NORMAL = '<w:pStyle w:val="Normal"/>'
CENTRED = '<w:jc w:val="center"/>'
NEW_END = f'<w:rPr><w:ins w:id="3" {BY}/></w:rPr>'
BOOKMARK = '<w:bookmarkStart w:id="1" w:name="b"/>'


def span(text, marked):
    """The span of the words in ‹›, or the place of |, where the text round them is as in `marked`."""
    before, old, after = re.split("[‹›]", marked.replace("|", "‹›"))
    start = text.index(before + old + after) + len(before)
    return start, start + len(old)


def after(body, *steps):
    """The file after one edit upon another, each given as its place and its new text."""
    made = Document.read(document(body), "", labelled=True)
    lines = made.lines
    for marked, new in steps:
        lines, refused = editing.edited(lines, [(*span("\n".join(line.text for line in lines), marked), new)])
        assert not refused
    return made.write(lines)


@pytest.mark.parametrize(
    ("body", "marked", "new", "result"),
    [
        # A fix across runs
        (p(r("rec", BOLD), r("ieve", ITALIC)), "‹recieve›", "receive", p(r("rec", BOLD), r("eive", ITALIC))),
        (p(r("te", BOLD), "h"), "‹teh›", "the", p(r("th", BOLD), "e")),
        (p("could ", r("of", BOLD), " went"), "‹of went›", "have gone", p("could ", r("have", BOLD), " gone")),
        (p("a ", r("apple", ITALIC)), "‹a apple›", "an apple", p("an ", r("apple", ITALIC))),
        (p("go to ", link("school")), "‹school›", "the school", p("go to the ", link("school"))),
        (p("I ", r("rite", BOLD)), "‹rite›", "write", p("I ", r("write", BOLD))),
        (p("two ", link("page"), "."), "‹page›", "pages", p("two ", link("pages"), ".")),
        (p("teh", NOTE, " cta"), "‹teh[1] cta›", "the[1] cat", p("the", NOTE, " cat")),
        (p("t", BOOKMARK, word.deleted("x"), "eh"), "‹teh›", "the", p("t", BOOKMARK, word.deleted("x"), "he")),
        (p(word.inserted("teh")), "‹teh›", "the", p(word.inserted("the"))),
        # Typing
        (p(r("a", BOLD), "b"), "a|", " <&>", p(r("a &lt;&amp;&gt;", BOLD), "b")),
        (p(r("a", BOLD)), "|a", "So ", p(r("So a", BOLD))),
        (p(r("See ", ITALIC), link("this")), "this|", " too", p(r("See ", ITALIC), link("this"), r(" too", ITALIC))),
        (p(word.inserted("Hers")), "Hers|", " mine", p(word.inserted("Hers"), " mine")),
        (p("End", NOTE), "[1]|", " More", p("End", NOTE, " More")),
        (p(field("PAGE", "1")), "1|", "st", p(field("PAGE", "1"), "st")),
        (p(field("PAGE", "1")), "|1", "p", p("p", field("PAGE", "1"))),
        (p(control(r("Ann"))), "Ann|", " Lee", p(control(r("Ann Lee")))),
        (p(properties=f"<w:rPr>{BOLD}</w:rPr>"), "|", "a", p(r("a", BOLD), properties=f"<w:rPr>{BOLD}</w:rPr>")),
        ("<w:sectPr/>", "|", "a\nb", p("a") + p("b") + "<w:sectPr/>"),
        # Deleting
        (p("a", link("b"), BOOKMARK, "c"), "‹abc›", "", p(BOOKMARK)),
        (p(control(r("Ann"))), "‹Ann›", "", p(control(""))),
        # Splitting
        (p(r("ab", BOLD), properties=CENTRED), "a|", "\n", "".join(p(r(x, BOLD), properties=CENTRED) for x in "ab")),
        (p(link("ab")), "a|", "\n", p(link("a")) + p(link("b"))),
        (p("a", properties=HEADING), "a|", "\nb", p("a", properties=HEADING) + p("b", properties=NORMAL)),
        (p("ab", properties="<w:sectPr/>"), "a|", "\n", p("a", properties=" ") + p("b", properties="<w:sectPr/>")),
        (p(BOOKMARK, "a"), "|a", "\n", p() + p(BOOKMARK, "a")),
        # Joining
        (p("a", properties=HEADING) + BOOKMARK + p("b"), "a‹\n›", "", p("a", BOOKMARK, "b", properties=HEADING)),
        (p("a", properties=HEADING) + p("b"), "‹a\n›", "", p("b")),
        (p("a") + p("b", properties=HEADING), "a‹\nb›", "", p("a")),
        (p("a", properties=HEADING + NEW_END) + p(), "a‹\n›", "", p("a", properties=HEADING + NEW_END)),
        (p("a", properties=NEW_END) + p("b"), "a‹\n›", "", p("a", "b")),
        (p() + p("b", properties=HEADING), "‹\n›", "", p("b", properties=HEADING)),
        (p("a") + p("b", properties="<w:sectPr/>"), "a‹\n›", "", p("a", "b", properties="<w:sectPr/>")),
        # A drop cap
        (p("T", properties=DROP_CAP) + p("eh"), "‹Teh›", "The", p("T", properties=DROP_CAP) + p("he")),
        # Google's wrappers
        (google(p("ab")), "a|", "\n", google(p("a") + p("b"))),
        (google(p("a")) + p("b"), "a‹\n›", "", google(p("a", "b"))),
        (p("a") + google(google(p("b"), 1)) + p("c"), "a‹\n›", "", p("a", "b") + p("c")),
        (google(p("a")) + google(p("b") + p("c"), 1), "a‹\n›", "", google(p("a", "b")) + google(p("c"), 1)),
        (p("a") + google(p("b")), "‹a\nb›", "", p()),
    ],
)
def test_an_edit_changes_what_word_would(body, marked, new, result):
    assert body_of(after(body, (marked, new))) == result.replace("> </w:pPr>", "></w:pPr>")


@pytest.mark.parametrize("body", [table([p(r("Old", BOLD))]), p("It is ", r("Old", BOLD)), p(control(r("Old", BOLD)))])
def test_what_is_typed_where_text_was_deleted_has_its_format(body):
    data = after(body + p("."), ("Ol‹d›", ""), ("O‹l›", ""), ("‹O›", ""), ("|\n.", "New"))
    assert body_of(data) == body.replace("Old", "New") + p(".")


def test_a_new_paragraph_goes_on_in_the_format_of_the_one_before():
    assert body_of(after(p(r("a", BOLD)), ("a|", "\n"), ("a\n|", "b"))) == p(r("a", BOLD)) + p(r("b", BOLD))


def test_a_split_leaves_no_id_twice():
    mark = f'<w:pPr><w:rPr><w:ins w:id="3" {BY}/></w:rPr></w:pPr>'
    data = after(f'<w:p w14:paraId="0000000A">{mark}{word.inserted("abc")}</w:p>', ("a|", "\n"), ("b|", "\n"))
    assert len(set(found(data, "//w:ins/@w:id"))) == 6 and found(data, "//@w14:paraId") == ["0000000A"]


def test_enter_in_googles_wrapper_leaves_no_id_twice():
    data = after(p(google(r("ab"))), ("a|", "\n"))
    assert found(data, "//w:p/w:sdt//w:t/text()") == ["a", "b"] and len(set(found(data, "//w:id/@w:val"))) == 2


@pytest.mark.parametrize(
    ("body", "result"),
    [
        (p("see ", link("see")), p(link("see"))),
        (p(link("see"), " see"), p(link("see"))),
        (p("see ", field("HYPERLINK", "see")), p(field("HYPERLINK", "see"))),
        (p(link("see"), " ", link("see")), None),
    ],
)
def test_a_fix_never_removes_a_link(body, result):
    data, refused = Document.read(document(body), "").with_edits([(0, 7, "see")])
    assert body_of(data) == (result or body) and list(refused.values()) == ["That would remove a link."] * (not result)


@pytest.mark.parametrize("tracker", [None, Tracker("Me", "")])
@pytest.mark.parametrize("runs", [1, 400])
def test_the_work_of_many_fixes_to_a_paragraph_grows_with_their_number(monkeypatch, runs, tracker):
    made = Document.read(document(p(*[r("We teh go. " * (400 // runs), BOLD)] * runs)), "")
    sizes, gaps = [], editing._gaps
    monkeypatch.setattr(editing, "_gaps", lambda pieces, column: sizes.append(len(pieces)) or gaps(pieces, column))
    data, refused = made.with_edits([(at + 3, at + 6, "the") for at in range(0, len(made.text), 11)], tracker)
    assert not refused and "".join(found(data, "//w:r[w:rPr/w:b]/w:t/text()")) == "We the go. " * 400
    assert sum(sizes) < 400 * 120  # Going through the whole paragraph for each fix would be 400 * 800 or more.


def test_a_text_box_is_changed_in_both_its_forms_along_with_its_paragraph():
    body = p("Shown", word.text_box(p("teh box")), " here")
    data = after(body, ("‹teh›", "the"), ("the|", "\n"), ("‹here›", "there"))
    assert body_of(data) == p("Shown", word.text_box(p("the") + p(" box")), " there")


def test_a_deleted_paragraph_mark_outlasts_edits_on_both_sides():
    gone = f'<w:rPr><w:del w:id="1" {BY}/></w:rPr>'
    data = after(p("Teh ", properties=gone) + p("cta"), ("‹Teh cta›", "The cat"))
    assert body_of(data) == p("The ", properties=gone) + p("cat")


def test_a_namespace_moves_with_what_uses_it():
    data = after(p("a") + '<w:p xmlns:x="urn:x"><w:r x:y="1"><w:t>b</w:t></w:r></w:p>', ("a‹\n›", ""))
    assert len(found(data, "//w:p")) == 1 and found(data, "//w:r/@*") == ["1"]


def test_a_revised_passage_that_is_pasted_over_the_old_keeps_formats_and_marks():
    body = p("Title", properties=HEADING) + p("Gone") + p("It is ", r("very", BOLD), NOTE, " god.")
    data = after(body, ("‹Title\nGone\nIt is very[1] god.›", "Title\nIt is very[1] good."))
    assert body_of(data) == p("Title", properties=HEADING) + p("It is ", r("very", BOLD), NOTE, " good.")


@pytest.mark.parametrize(
    ("body", "marked", "new", "reason"),
    [
        (p("a", NOTE), "‹a[1]›", "b", "the number of a note"),
        (p("a", word.EQUATION), "[equ|", "x", "an equation"),
        (p("a", "<w:r><w:drawing/></w:r>"), "picture‹]›", "", "a picture"),
        (p(field("PAGE", "1")), "‹1›", "2", "a field"),
        (p(word.opening("ADDIN"), "Lee", " 2020", word.stage("end")), "Lee|", ",", "a citation"),
        (p(word.opening("TOC"), "a") + p("b", word.stage("end")), "a‹\n›", "", "table of contents"),
        (table(["a", "b"]), "a‹\n›", "", "edge of a table cell"),
        (p("a") + table(["b"]), "a‹\n›", "", "edge of a table"),
        (p("a", properties="<w:sectPr/>") + p("b"), "a‹\n›", "", "edge of a section"),
        (p(NOTE, "a"), "a‹\n›", "", "edge of a note"),
        (p(word.text_box(p("b")), "a"), "a‹\n›", "", "edge of a text box"),
        (p("a") + "<w:altChunk/>" + p("b"), "a‹\n›", "", "edge of an embedded document"),
        (p(control(r("ab"))), "a|", "\n", "cannot be split"),
        (p("a") + p("W", properties=DROP_CAP) + p("e"), "a‹\n›", "", "drop cap"),
        (p(control(r("Lee"), '<w:tag w:val="MENDELEY_CITATION_v3"/>')), "L|", "x", "citation manager"),
        (p(control(r("ab"), '<w:lock w:val="contentLocked"/>')), "a|", "x", "locked"),
        (control(p("ab"), "<w:dataBinding/>"), "ab|", "x", "document's properties"),
        (table(["<w:tcPr><w:vMerge/></w:tcPr><w:p/>"]), "|", "x", "merged"),
        (p("a"), "a|", "\x07", r"U\+0007"),
        ("", "|", "a", "no paragraph"),
    ],
)
def test_an_edit_that_cannot_be_kept_is_left_out_with_its_reason(body, marked, new, reason):
    made = Document.read(document(body), "", labelled=True)
    edit = (*span(made.text, marked), new)
    data, refused = made.with_edits([edit])
    assert data == made.data and re.search(reason, refused[edit])


def test_a_document_whose_editing_is_restricted_takes_no_edit():
    made = Document.read(document(p("a"), settings='<w:documentProtection w:edit="readOnly" w:enforcement="1"/>'), "")
    assert "restricted" in made.with_edits([(0, 1, "b")])[1][0, 1, "b"]
