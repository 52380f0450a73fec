import io
import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lm.text import decoding
from lm.text.decoding import Unencodable, Unreadable, decode

TEXT = "The café’s “naïve” owner – she paid £5.\n\nA second\u00a0paragraph.\n"
FORMS = {
    "utf-8": lambda text: text.encode(),
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16 le": lambda text: f"\ufeff{text}".encode("utf-16-le"),
    "utf-16 be": lambda text: f"\ufeff{text}".encode("utf-16-be"),
    "utf-16 le, unmarked": lambda text: text.encode("utf-16-le"),
    "utf-16 be, unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
}


def streamed(data, **options):
    return "".join(decoding.stream(io.BytesIO(data), "file", **options))


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_as_the_clean_text_and_is_written_back_in_its_own(form, end):
    data = FORMS[form](TEXT.replace("\n", end))
    decoded = decode(data, "file")
    assert decoded.text == streamed(data) == TEXT
    assert decoded.guessed == (form.endswith("unmarked") or form == "windows-1252")
    assert decoded.encode(TEXT) == data
    edited = TEXT.replace("owner", "new\nowner")
    assert decoded.encode(edited) == FORMS[form](edited.replace("\n", end))


def test_an_edit_leaves_mixed_line_ends_and_stray_bytes_of_other_lines():
    data = "één café\r\nnaïve\n".encode() + b"it\x92s\rlast\r\n"
    decoded = decode(data, "file")
    assert decoded.text == "één café\nnaïve\nit’s\nlast\n"
    assert decoded.encode(decoded.text.replace("last", "final")) == data.replace(b"last", b"final")


@given(st.binary(max_size=60))
def test_any_bytes_are_refused_or_come_back_the_same(data):
    try:
        decoded = decode(data, "file")
    except Unreadable:
        return
    assert decoded.encode(decoded.text) == data
    assert decoded.saved(decoded.encode(decoded.text + "x")).text == decoded.text + "x"


@given(st.text("ab\r\né", max_size=30), st.text("ab\né", max_size=30))
def test_a_saved_edit_reads_back_whatever_the_line_ends(old, new):
    assert decode(decode(old.encode(), "file").encode(new), "file").text == new


@given(st.text("ab \r\né😀", max_size=200), st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]))
def test_a_stream_gives_the_same_text_wherever_its_blocks_end(text, encoding):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(decoding, "_BLOCK", 16)
        assert streamed(text.encode(encoding)) == text.replace("\r\n", "\n").replace("\r", "\n")


def test_a_stream_finds_its_code_page_after_a_megabyte_of_ascii():
    guesses = []
    text = "plain words\n" * 100_000 + TEXT
    assert streamed(text.encode("cp1252"), on_guess=guesses.append) == text
    assert guesses == ["file does not mark its encoding, and was read as Windows-1252 (Western)."]


def test_a_character_that_the_encoding_lacks_is_never_a_question_mark():
    decoded = decode("café\r\n".encode("cp1252"), "file")
    with pytest.raises(Unencodable, match=r"“ł”.*UTF-8"):
        decoded.encode("café ł\n")
    assert decoded.encode("café ł\n", "utf-8") == "café ł\r\n".encode()


def test_a_given_encoding_overrules_the_guess():
    decoded = decode("да".encode("koi8-r"), "file", "KOI8-R")
    assert (decoded.text, decoded.guessed) == ("да", False)


@pytest.mark.parametrize("name", ["klingon", "rot13", "zlib", ""])
def test_what_is_no_encoding_is_refused(name):
    with pytest.raises(Unreadable, match="not an encoding"):
        decode(b"text", "file", name)


def test_bytes_that_do_not_fit_the_given_encoding_are_named_by_line():
    with pytest.raises(Unreadable, match="line 3"):
        decode(b"one\r\ntwo\r\nthr\xe9e", "file", "ascii")


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"\x7fELF\x02\x01\x01" + bytes(9) + bytes(range(256)), "binary"),
        (b"text " * 300_000 + bytes(5000) + b"more", "binary"),
        (b"text\0more", "binary"),
        (b"%PDF-1.7\n", "PDF"),
        (b"PK\x03\x04", "Word document or a zip"),
        (b"{\\rtf1\\ansi Hello}", "Rich Text"),
        (b"\x89PNG\r\n\x1a\n", "picture"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_text_is_refused_by_its_kind(data, reason):
    for read in (lambda: decode(data, "file"), lambda: streamed(data)):
        with pytest.raises(Unreadable, match=reason):
            read()


def test_one_stray_nul_stops_a_document_but_not_a_stream():
    data = b"text\n" * 1000 + b"a\0b"
    assert streamed(data).endswith("text\na b")
    with pytest.raises(Unreadable, match="line 1001 has a NUL"):
        decode(data, "file")


def test_a_folder_a_missing_file_and_a_large_one_are_refused(tmp_path):
    with open(tmp_path / "large", "wb") as file:
        file.truncate(decoding.MAX_BYTES + 1)
    for name, reason in ((".", "is a folder"), ("absent", "does not exist"), ("large", "limit of 32 MB")):
        with pytest.raises(Unreadable, match=reason):
            decoding.read(tmp_path / name)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_refused_without_waiting_on_it(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(Unreadable, match="not an ordinary file"):
        decoding.read(tmp_path / "pipe")


def test_a_web_page_is_read_in_the_encoding_that_it_declares():
    page = '<meta charset="iso-8859-9"><p>“başkenti”'
    decoded = decoding.decode(page.encode("cp1254"), "page.html")
    assert (decoded.text, decoded.guessed) == (page, False)
