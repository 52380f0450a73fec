"""Files that cannot be read as Word documents."""

import pytest

from lm.text.decoding import Unreadable
from lm.text.formats.word import package
from lm.text.formats.word.document import Document
from tests.documents import zipped
from tests.word import W, document, members, p

COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(1000)
WHOLE = document(p("Text."))
LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
BAD = {
    "old": (COMPOUND + "WordDocument".encode("utf-16-le"), "old .doc format"),
    "encrypted": (COMPOUND + "EncryptedPackage".encode("utf-16-le"), "encrypted with a password"),
    "cut": (WHOLE[:-40], "damaged Word document: it is cut short"),
    "rtf": (b"{\\rtf1 Text.}", "Rich Text"),
    "text": (b"Not found", "not a Word document"),
    "sheet": (zipped({"xl/workbook.xml": "<workbook/>"}), "not a Word document"),
    "xml": (document("<w:p>"), "word/document.xml is not well-formed"),
    "encoding": (document(xml='<?xml version="1.0" encoding="none"?><a/>'), "damaged"),
    "laughs": (document(xml=f'<!DOCTYPE d [<!ENTITY e0 "ha">{LAUGHS}]><d>&e9;</d>'), "XML entities"),
    "outside": (document(xml='<!DOCTYPE d [<!ENTITY e SYSTEM "other.txt">]><d>&e;</d>'), "XML entities"),
    "deep": (document("<w:sdt>" * 5000 + "</w:sdt>" * 5000), "nested more than"),
}


@pytest.mark.parametrize("name", BAD)
def test_the_message_names_the_file_and_the_cause(name):
    data, cause = BAD[name]
    with pytest.raises(Unreadable, match=rf"^essay\.docx .*{cause}"):
        Document.read(data, "essay.docx")


@pytest.mark.parametrize(("limit", "cause"), [("MAX_BYTES", "MB unpacked"), ("MAX_XML_BYTES", "MB of unpacked text")])
def test_the_limits_are_on_the_unpacked_size(monkeypatch, limit, cause):
    monkeypatch.setattr(package, limit, 1_000_000)
    with pytest.raises(Unreadable, match=f"over the limit of 1 {cause}"):
        Document.read(document(p("a" * 1_000_000)), "essay.docx")


def test_a_damaged_picture_stops_editing_but_not_reading():
    data = zipped(members(WHOLE) | {"word/media/a.png": bytes(range(256))})
    made = Document.read(data.replace(bytes(range(100, 110)), bytes(10)), "essay.docx")
    assert made.text == "Text."
    with pytest.raises(Unreadable, match=r"word/media/a\.png cannot be unpacked"):
        made.verify()


def test_damage_to_any_byte_is_our_own_error_or_harmless():
    refusals = 0
    for at in range(0, len(WHOLE), 3):
        try:
            made = Document.read(WHOLE[:at] + bytes([WHOLE[at] ^ 0x55]) + WHOLE[at + 1 :], "essay.docx")
            assert Document.read(made.with_edits([(0, 1, "N")])[0], "").text == "Next."
        except Unreadable:
            refusals += 1
    assert refusals > 100


def test_the_main_part_is_found_by_its_relationship():
    link = '<Relationships><Relationship Type="x/officeDocument" Target="/Text/My%20Main.xml"/></Relationships>'
    xml = f'<w:document xmlns:w="{W}"><w:body>{p("Found.")}</w:body></w:document>'
    assert Document.read(zipped({"_rels/.rels": link, "text/my main.xml": xml}), "").text == "Found."


def test_an_empty_file_is_an_empty_document():
    assert Document.read(Document.read(b"", "").with_edits([(0, 0, "Words")])[0], "").text == "Words"
