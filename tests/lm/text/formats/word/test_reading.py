"""The text of a Word document, and the prose in it."""

import io

import pytest

from lm.text.formats.word.document import Document, prose
from tests import word
from tests.word import BY, EQUATION, NOTE, W, control, document, field, link, opening, p, r, stage, table, text_box

COURIER = '<w:rFonts w:ascii="Courier New"/>'
STRICT = "http://purl.oclc.org/ooxml/wordprocessingml/main"


def read(*body):
    return Document.read(document(*body), "essay.docx")


def checked(*body):
    made = read(*body)
    return [paragraph.text for paragraph in made.format.prose(made.text)]


def test_there_is_a_line_for_each_paragraph_with_the_notes_last():
    assert Document.read(word.BY_LIBREOFFICE, "", labelled=True).text.split("\n") == [
        "The water cycle",
        "We did not recieve the results[1] from the station in time.",
        "The river rose quickly in the spring, as page 1 says.[endnote 1]",
        "Call teh mesure first",
        "Read the gauge",
        "pritn(teh levle)",
        *("Month", "Rain", "Febuary", ""),
        "The gauge looks like this: [picture]",
        "The levels are shown in the table.[text box]",
        "A seperate box",
        "That is all.",
        "[1]\tThey came a week later, becuase of the snow.",
        "[endnote 1]\tSee the appendix.",
    ]


@pytest.mark.parametrize(
    ("body", "text"),
    [
        (p("Mito", "chondria ", word.deleted("is"), word.inserted("are"), " &amp; so"), "Mitochondria are & so"),
        (p("Shown", text_box(p("Figure")), " here."), "Shown\ufffc here.\nFigure"),
        (p("Left", "<w:r><w:ptab/></w:r>", "right", properties="<w:tabs><w:tab/></w:tabs>"), "Left\tright"),
        (p("a", "<w:r><w:br/><w:cr/><w:noBreakHyphen/><w:softHyphen/></w:r>"), "a\u2028\u2028\u2011\u00ad"),
        (p("They are ", properties="<w:rPr><w:del/></w:rPr>") + p("here."), "They are here."),
        (p("Last", properties="<w:rPr><w:del/></w:rPr>") + table(["Cell"]), "Last\nCell"),
        (p(f"<w:moveFrom>{r('Old')}</w:moveFrom><w:moveTo>{r('New')}</w:moveTo>"), "New"),
        (f"<w:tbl><w:tr><w:trPr><w:del {BY}/></w:trPr><w:tc><w:p/></w:tc></w:tr></w:tbl>" + p("After"), "After"),
        (p(stage("begin"), field("PAGE", "1"), stage("separate"), "yes", stage("end")), "yes"),
        (p("Line\nend\ufeff"), "Line end\u2060"),
        (p("<w:r><w:t><![CDATA[a<b/>]]></w:t><!-- /> --><w:t></w:t></w:r>"), "a<b/>"),
        (p("<w:r><mc:AlternateContent><mc:Fallback><w:t>😀</w:t></mc:Fallback></mc:AlternateContent></w:r>"), "😀"),
        (p(f"<w:r><w:ruby><w:rt>{r('かん')}</w:rt><w:rubyBase>{r('漢')}</w:rubyBase></w:ruby></w:r>"), "漢"),
    ],
)
def test_the_text_is_what_word_shows_with_changes_accepted(body, text):
    assert read(body).text == text


@pytest.mark.parametrize(
    ("body", "paragraphs"),
    [
        (p("A line that goes on to the") + p("next one."), ["A line that goes on to the", "next one."]),
        (p("```") + p("# No *Markdown*  here"), ["```", "# No *Markdown*  here"]),
        (p("The cat", NOTE, " sat ", link("here"), "."), ["The cat sat here.", "A note."]),
        (p("Let ", EQUATION, " be."), ["Let \ufffc be."]),
        (p("Call", r(" teh fn ", '<w:rStyle w:val="KeywordTok"/>'), "now."), ["Call \ufffc now."]),
        (p("Then call ", r("teh", COURIER), "."), ["Then call \ufffc."]),
        (p(r("A whole screenplay.", COURIER)), ["A whole screenplay."]),
        (p("pritn(x)", properties='<w:pStyle w:val="SourceCode"/>'), []),
        (p("As ", field("CITATION", "Lee"), " says.", field("ADDIN", "12"), " So."), ["As \ufffc says. So."]),
        (p("The results", r("1,2", '<w:vertAlign w:val="superscript"/>'), " hold."), ["The results hold."]),
        (p("It is ", r("secretly ", "<w:vanish/>"), "so."), ["It is so."]),
        (p("Title", properties=word.HEADING) + table(["cell"]), [" Title", " cell"]),
        (p("Date", "<w:r><w:tab/></w:r>", "Date"), ["Date", " Date"]),
        (p(opening("TOC"), "Contents") + p("1", stage("end")) + p("Text."), ["Text."]),
        (p(opening("TOC"), "Never ended.") + p("Text."), ["Never ended.", "Text."]),
        (p(control(r("Click here"), "<w:showingPlcHdr/>")), []),
    ],
)
def test_only_prose_is_checked_and_each_line_stands_alone(body, paragraphs):
    assert checked(body) == paragraphs


def test_a_corpus_gets_the_prose_and_word_of_what_is_left_out():
    problems = []
    data = document(p("Shown", text_box(p("Figure one")), " here."), '<w:altChunk r:id="a"/>')
    assert prose(io.BytesIO(data), "essay.docx", problems.append) == "Shown here.\n\nFigure one\n\n"
    assert len(problems) == 1 and "essay.docx" in problems[0] and "altChunk" in problems[0]


@pytest.mark.parametrize(
    "xml",
    [
        f'<document xmlns="{W}"><body><p><r><t>Café</t></r></p></body></document>'.encode(),
        f'<x:document xmlns:x="{STRICT}"><x:body><x:p><x:r><x:t>Café</x:t></x:r></x:p></x:body></x:document>'.encode(),
        word.part("document", f"<w:body>{p('Café')}</w:body>").replace("><", ">\r\n  <").encode("utf-8-sig"),
        word.part("document", f"<w:body>{p('Café')}</w:body>").replace("UTF-8", "UTF-16").encode("utf-16"),
        word.part("document", f"<w:body>{p('Café')}</w:body>").replace("UTF-8", "windows-1252").encode("cp1252"),
    ],
    ids=["no prefix", "strict", "indented", "utf-16", "windows-1252"],
)
def test_xml_as_other_programs_write_it_is_read_and_edited(xml):
    data, _ = Document.read(document(xml=xml), "").with_edits([(4, 4, "s\tand\nmore")])
    assert Document.read(data, "").text == "Cafés\tand\nmore"
