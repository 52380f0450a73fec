import io

import pytest

from lm.text.decoding import Unreadable
from lm.text.formats.pdf import prose
from tests.documents import pdf


def read(data, on_problem=pytest.fail):
    return prose(io.BytesIO(data), "paper.pdf", lambda left, right: left == "mito", on_problem)


def test_contents_running_heads_and_page_numbers_go_and_broken_words_are_mended():
    bodies = [
        ["Cells . . . . . . . . 2", "The mito-", "chondria are well-known."],
        ["They are well-", "known."],
        ["Anglo-", "Saxon too."],
    ]
    pages = [[f"Journal of Cells, page {number}", *body, str(number)] for number, body in enumerate(bodies, 1)]
    text = read(pdf(*pages))
    assert text == "The mitochondria are well-known.\nThey are well-known.\nAnglo-Saxon too.\n"


@pytest.mark.parametrize(
    ("data", "reason"),
    [(pdf([]), "only pictures"), (pdf(["Text."], password="secret"), "encrypted"), (pdf(["Text."])[:150], "damaged")],
    ids=["scanned", "encrypted", "cut"],
)
def test_what_has_no_text_to_give_says_why(data, reason):
    with pytest.raises(Unreadable, match=reason):
        read(data)


def test_a_page_without_text_is_reported():
    problems = []
    assert read(pdf(["Some text."], []), problems.append).strip() == "Some text."
    assert problems == ["paper.pdf has no text on page 2. If that is a scan, run text recognition (OCR) on it."]


def test_a_missing_package_for_encryption_is_named(monkeypatch):
    from pypdf._crypt_providers import _fallback

    monkeypatch.setattr("pypdf.PdfReader", lambda _: _fallback.aes_cbc_decrypt(b"", b"", b""))
    with pytest.raises(Unreadable, match="needs the package cryptography"):
        read(b"")
