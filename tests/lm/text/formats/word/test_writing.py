"""Whatever is edited, the file opens elsewhere and differs only there. The files are read by other code than ours."""

import io
import random
import re
from collections import Counter

import docx
import pytest
from lxml import etree

from lm import Assistant
from lm.errors import TrigrammarError
from lm.text.formats.edits import applied
from lm.text.formats.word import editing, writing
from lm.text.formats.word.document import Document, text_of
from tests import word
from tests.word import W, found, members

DOCUMENTS = {
    "LibreOffice": word.BY_LIBREOFFICE,
    "python-docx": word.by_python_docx(),
    "everything": word.with_everything(),
}
TEXT_PARTS = ("word/document.xml", "word/footnotes.xml", "word/endnotes.xml")
TYPED = ("", "", "\n", "x", " ", "new words", "\t", "one\ntwo\n", "<&é😀>", "\u2028")
LASTING = (
    "bookmarkStart bookmarkEnd commentRangeStart commentRangeEnd commentReference footnoteReference endnoteReference "
    "footnoteRef drawing pict oMath fldChar instrText delText sdt tbl tr tc sectPr txbxContent footnote endnote"
).split()


def roots(data):
    return [etree.fromstring(xml) for name, xml in members(data).items() if name in TEXT_PARTS]


def lasting(data):
    return [
        (name, each.get(f"{{{W}}}id")) for name in LASTING for root in roots(data) for each in root.iter("{*}" + name)
    ]


def letters(data):
    """Each character with its run's properties and the elements round that run, in each part."""
    counts = Counter()
    for root in roots(data):
        for text in root.iter(f"{{{W}}}t"):
            around = tuple(each.tag for each in text.iterancestors())
            properties = [(each.tag, each.get(f"{{{W}}}val")) for each in text.getparent().iterfind(f"{{{W}}}rPr/*")]
            counts.update((letter, around, *properties) for letter in text.text or "")
    return counts


def boxes_last(lines):
    return text_of(sorted(lines, key=lambda line: line.region.place == "a text box"))


def randomly_edited(made, seed, counts=(1, 2, 5, 40)):
    """The lines after some edits, and how many characters those took out."""
    chance, lines, text, removed = random.Random(seed), made.lines, made.text, 0
    for _ in range(chance.choice(counts)):
        start = chance.randint(0, len(text))
        edit = start, min(start + chance.choice((0, 0, 1, 1, 4, 30)), len(text)), chance.choice(TYPED)
        lines, refused = editing.edited(lines, [edit])
        if not refused:
            text, removed = applied(text, [edit]), removed + edit[1] - edit[0]
        assert text_of(lines) == text
    return lines, removed


@pytest.mark.parametrize(("name", "rounds"), [("LibreOffice", 25), ("python-docx", 5), ("everything", 100)])
def test_random_edits_are_kept_and_nothing_else_changes(name, rounds):
    original = DOCUMENTS[name]
    made, parts = Document.read(original, name, labelled=True), members(original)
    kept, formats, changed = lasting(original), letters(original), 0
    for seed in range(rounds):
        lines, removed = randomly_edited(made, seed)
        data = made.write(lines)
        now, changed = members(data), changed + (data != original)
        assert boxes_last(Document.read(data, name, labelled=True).lines) == boxes_last(lines)
        assert list(now) == list(parts) and all(now[part] == parts[part] for part in parts if part not in TEXT_PARTS)
        assert lasting(data) == kept
        in_boxes = 2  # A text box is stored twice.
        assert (formats - letters(data)).total() <= removed * in_boxes
        for line in lines:
            xml = line.region.part.data[slice(*line.span)] if line.span else b""
            assert b"txbxContent" in xml or xml in now[line.region.part.name]
        ids = found(data, "//w:ins/@w:id | //w:del/@w:id | //w:rPrChange/@w:id | //@w14:paraId")
        assert len(ids) == len(set(ids)) and not found(data, "//w:tc[not(*[last()][self::w:p])]")
        assert docx.Document(io.BytesIO(data)).paragraphs
    assert changed > rounds * 0.7


def test_with_no_edit_the_file_is_the_same():
    assert Document.read(word.BY_LIBREOFFICE, "").with_edits([]) == (word.BY_LIBREOFFICE, {})


def test_a_fault_in_writing_is_caught_before_any_file_is(monkeypatch):
    monkeypatch.setattr(writing, "_text", lambda piece: b"<broken")
    with pytest.raises(TrigrammarError, match="The file is unchanged"):
        Document.read(word.BY_LIBREOFFICE, "").with_edits([(0, 3, "A")])


def fixed(data):
    made = Document.read(data, "")
    findings = [each for each in Assistant().check(made.text, made.format) if each.kind == "spelling"]
    data, refused = made.with_edits((each.start, each.end, each.suggestions[0]) for each in findings)
    assert not refused
    return data, [made.text[each.start : each.end] for each in findings]


def test_fixes_reach_runs_tables_boxes_and_notes_but_not_code():
    data, words = fixed(word.BY_LIBREOFFICE)
    assert words == ["recieve", "Febuary", "seperate", "becuase"]
    mended = {b"ieve<": b"eive<", b"Febuary": b"February", b"seperate": b"separate", b"becuase": b"because"}
    for name, xml in members(word.BY_LIBREOFFICE).items():
        wanted = re.sub(b"|".join(mended), lambda match: mended[match[0]], xml)
        assert members(data)[name].replace(b' xml:space="preserve"', b"") == wanted.replace(
            b' xml:space="preserve"', b""
        )


def test_python_docx_finds_a_fix_in_the_runs_that_were_there():
    runs = docx.Document(io.BytesIO(fixed(DOCUMENTS["python-docx"])[0])).paragraphs[1].runs
    assert [(run.text, run.bold, run.italic) for run in runs[1:3]] == [("rec", True, None), ("eive", None, True)]


@word.needs_libreoffice
def test_libreoffice_finds_the_edits_and_no_other_change(tmp_path):
    files = []
    for name, data in DOCUMENTS.items():
        made = Document.read(data, name)
        at = re.search("(is) all|The (end)", made.text).end()
        files += data, made.with_edits([(at, at, " for\nnow")])[0], made.write(randomly_edited(made, 5, [60])[0])
    texts = word.texts_by_libreoffice(tmp_path, files)
    for before, after, scrambled in zip(texts[::3], texts[1::3], texts[2::3], strict=True):
        assert after == re.sub("is all|The end", r"\g<0> for\nnow", before) != before
        assert "one\ntwo\n" in scrambled and "one\ntwo\n" not in before
    ours = Document.read(
        files[5], ""
    ).text  # The one with no notes or tracked changes, which LibreOffice shows its way.
    assert texts[5].replace("•", "").split() == ours.replace("\ufffc", "").split()
