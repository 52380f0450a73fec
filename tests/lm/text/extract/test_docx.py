import io

import pytest

from lm.text.decoding import Unreadable
from lm.text.extract import docx
from tests.documents import word_part


def prose(part):
    return "".join(docx.prose(io.BytesIO(part), "essay.docx"))


def test_runs_join_into_words_and_tracked_changes_are_accepted():
    body = (
        "<w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr><w:r><w:t>Mito</w:t></w:r><w:r><w:t>chondria</w:t><w:tab/></w:r>"
        "<w:del><w:r><w:delText>is</w:delText></w:r></w:del><w:ins><w:r><w:t>are</w:t></w:r></w:ins>"
        "<w:r><w:instrText>PAGEREF x</w:instrText><w:t> small &amp; many.</w:t></w:r></w:p>"
        "<w:tbl><w:tr><w:tc><w:p><w:r><w:t>A cell</w:t></w:r></w:p></w:tc></w:tr></w:tbl>"
    )
    assert prose(word_part(body)) == "Mitochondria are small & many.\n\nA cell\n\n"


@pytest.mark.parametrize("part", [word_part("<w:p>")[:-9], b'<!DOCTYPE d [<!ENTITY a "b">]><d>&a;</d>', b""])
def test_damage_is_our_own_error(part):
    with pytest.raises(Unreadable, match=r"essay\.docx is a damaged Word document"):
        prose(part)
