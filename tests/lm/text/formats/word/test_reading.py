"""The text of a Word document, and the prose in it."""

import io

import pytest

from lm import Assistant
from lm.text.formats.word.document import Document, prose
from lm.text.formats.word.review import placed_comments
from tests import word
from tests.word import BY, EQUATION, NOTE, W, control, document, field, link, opening, p, r, stage, table, text_box

COURIER = '<w:rFonts w:ascii="Courier New"/>'
RAISED, LOWERED = (f'<w:vertAlign w:val="{each}script"/>' for each in ("super", "sub"))
FRENCH, GERMAN = '<w:lang w:val="fr-FR"/>', '<w:lang w:val="de-DE"/>'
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
        # Drop caps
        (p("W", properties=word.DROP_CAP) + p("hen it rained."), ["When it rained."]),
        # A sentence goes on after a displayed equation, with its number or without.
        (p("It is") + p(EQUATION) + p("where x") + p("so"), ["It is", " where x", "so"]),
        (p(EQUATION, ", (2.1a)") + p() + p("and so"), ["\ufffc, (2.1a)", " and so"]),
        (table([p("<w:r><w:object/></w:r>"), "(3)"]) + p("with y"), [" (3)", " with y"]),
        (p("It is", "<w:r><w:br/></w:r>", EQUATION) + p("where"), ["It is", " where"]),
        (p("We have ", EQUATION, ".") + p("then"), ["We have \ufffc.", "then"]),
        (p(EQUATION) + p("Then"), ["Then"]),
        # Raised and lowered letters
        (p("The rate k", r("obs", LOWERED), " of H", r("2", LOWERED), "O."), ["The rate \ufffc of \ufffc."]),
        (p("The score", r("a", RAISED), " and a", r("n", RAISED), " rose."), ["The score and \ufffc rose."]),
        (p(r("a", RAISED), "Adjusted for ", r("14", RAISED), "C."), ["Adjusted for \ufffc."]),
        (p("On the 2", r("nd", RAISED), " day", r("b, c ", RAISED), "only."), ["On the 2nd day only."]),
        (p("The mean", r("b", '<w:position w:val="6"/>'), " rose."), ["The mean rose."]),
        (p(r("A whole line is raised.", RAISED)), ["A whole line is raised."]),
        # Citation managers
        (p("As ", control(r("Goehte"), '<w:tag w:val="MENDELEY_CITATION_v3_e30="/>'), " says."), ["As \ufffc says."]),
        (control(p("Lee, A."), '<w:alias w:val="CitaviBibliography"/>'), []),
        (p(control(r("A form"), '<w:tag w:val="Name"/>')), ["A form"]),
    ],
)
def test_only_prose_is_checked_and_each_line_stands_alone(body, paragraphs):
    assert checked(body) == paragraphs


def default_style(properties):
    return f'<w:style w:type="paragraph" w:default="1" w:styleId="Standard"><w:rPr>{properties}</w:rPr></w:style>'


def underlined(*body, styles=""):
    made = Document.read(document(*body, styles=styles), "")
    return [made.text[each.start : each.end] for each in Assistant().check(made.text, made.format)]


def test_the_default_style_applies_to_paragraphs_that_name_none():
    styles = default_style(COURIER) + '<w:style w:styleId="Body"><w:basedOn w:val="Standard"/></w:style>'
    body = p("It came untill noon."), p("We did not recieve it.", properties='<w:pStyle w:val="Body"/>')
    assert underlined(*body, styles=styles) == ["untill", "recieve"]


@pytest.mark.parametrize(
    ("body", "default", "words"),
    [
        (p("She wrote ", r("the libary", "<w:noProof/>"), " and did not recieve it."), "", ["recieve"]),
        (p("We did not recieve ", r("un petit mot de bienvenue", FRENCH), " from them."), "", ["recieve"]),
        (p(r("Literatur und Quellen", GERMAN)) + p("We waited untill noon."), "", ["untill"]),
        # English that is set to the writer's own language
        (p("Seperate results"), GERMAN, ["Seperate"]),
        (
            p(r("We did not recieve the letter.", GERMAN)) + p(r("Seperate results", GERMAN)),
            "",
            ["recieve", "Seperate"],
        ),
        (p(r("We did not recieve the letter.", GERMAN)) + p(r("Literatur und Quellen", GERMAN)), "", ["recieve"]),
        (p(r("It is called ", '<w:lang w:val="en-GB"/>'), "Literatur"), GERMAN, []),
    ],
)
def test_text_in_another_proofing_language_is_left_alone_unless_it_is_english(body, default, words):
    assert underlined(body, styles=default_style(default)) == words


def test_a_document_that_is_mostly_unchecked_says_so():
    assert "Do not check" in read(p(r("All of it.", "<w:noProof/>"))).cautions()[0]
    assert not read(p("Most of it is ", r("not", "<w:noProof/>"))).cautions()


def test_lists_and_headings_have_the_numbers_that_word_shows():
    def item(number, level):
        return p("x", properties=f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{number}"/></w:numPr>')

    items = (1, 0), (1, 1), (1, 1), (1, 2), (2, 0), (1, 0), (1, 1), (3, 0), (3, 0), (4, 0), (4, 1), (0, 0), (9, 0)
    made = Document.read(document(*(item(*each) for each in items), numbering=word.NUMBERING), "")
    labels = made.numbering.labels(made.lines)
    assert " ".join(label or "-" for label in labels) == "1. (a) (b) iv. • 2. (a) 7. 8. 1 1.1 - •"


def test_comments_have_their_ranges_and_replies():
    start, end = (f'<w:commentRange{edge} w:id="2"/>' for edge in ("Start", "End"))
    body = p("A ", word.commented(r("few words"), 0, 1)), start, p("Two"), p("lines"), end, p(word.commented("", 3))
    thread = ("Ann", "Why?", None), ("Bo", "Because.", 0), ("Ann", "Both", None), ("Cy", "Here", None)
    made = Document.read(document(*body, **word.comments(*thread, resolved=[2])), "")
    placed = placed_comments(made.comments, enumerate(made.lines))
    assert [(start, end, each.text, each.resolved) for start, end, each in placed] == [
        ((0, 2), (0, 11), "Why?", False),
        ((1, 0), (3, 0), "Both", True),
        ((3, 0), (3, 0), "Here", False),
    ]
    assert [(each.author, each.text) for each in placed[0].comment.replies] == [("Bo", "Because.")]


def test_damaged_comments_and_lists_do_not_keep_the_text_from_opening():
    made = Document.read(document(p("Text"), comments="<broken", numbering="<broken"), "")
    assert (made.text, made.comments, made.numbering.labels(made.lines)) == ("Text", {}, [""])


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
