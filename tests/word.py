"""Word documents to test with, and a way to look into them that shares no code with ours."""

import io
import shutil
import subprocess
import zipfile
from base64 import b64decode
from pathlib import Path

import docx
import pytest
from lxml import etree

from tests.documents import zipped

W = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"
NAMESPACES = {
    "w": W,
    "r": f"{_OFFICE}/relationships",
    "m": f"{_OFFICE}/math",
    "mc": "http://schemas.openxmlformats.org/markup-compatibility/2006",
    "wp": "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
    "wps": "http://schemas.microsoft.com/office/word/2010/wordprocessingShape",
    "w14": "http://schemas.microsoft.com/office/word/2010/wordml",
    "w15": "http://schemas.microsoft.com/office/word/2012/wordml",
    "v": "urn:schemas-microsoft-com:vml",
}
PNG = b64decode("iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==")
#: Made by `soffice --headless --convert-to docx` from the .fodt file beside it.
BY_LIBREOFFICE = (Path(__file__).parent / "fixtures" / "word" / "libreoffice.docx").read_bytes()
needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")

BOLD, ITALIC = "<w:b/>", "<w:i/>"
BY = 'w:author="Ann" w:date="2024-01-01T00:00:00Z"'
STYLES = (
    '<w:style w:styleId="Normal"><w:name w:val="Normal"/></w:style>'
    '<w:style w:styleId="berschrift1"><w:name w:val="heading 1"/><w:next w:val="Normal"/></w:style>'
    '<w:style w:styleId="VerbatimChar"><w:name w:val="Verbatim Char"/></w:style>'
    '<w:style w:styleId="KeywordTok"><w:name w:val="KeywordTok"/><w:basedOn w:val="VerbatimChar"/></w:style>'
)
HEADING = '<w:pStyle w:val="berschrift1"/>'
DROP_CAP = '<w:framePr w:dropCap="drop" w:lines="3"/>'
NOTE = '<w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr><w:footnoteReference w:id="2"/></w:r>'
EQUATION = "<m:oMath><m:r><m:t>x=teh</m:t></m:r></m:oMath>"


def r(text, properties=""):
    return f'<w:r>{properties and f"<w:rPr>{properties}</w:rPr>"}<w:t xml:space="preserve">{text}</w:t></w:r>'


def p(*content, properties=""):
    runs = "".join(each if each.startswith("<") else r(each) for each in content)
    return f"<w:p>{properties and f'<w:pPr>{properties}</w:pPr>'}{runs}</w:p>"


def table(*rows):
    cells = ("".join(f"<w:tc>{cell if cell.startswith('<') else p(cell)}</w:tc>" for cell in row) for row in rows)
    return f"<w:tbl><w:tblPr/>{''.join(f'<w:tr>{row}</w:tr>' for row in cells)}</w:tbl>"


def link(text):
    return f'<w:hyperlink w:anchor="top">{r(text, "<w:u/>")}</w:hyperlink>'


def stage(name):
    return f'<w:r><w:fldChar w:fldCharType="{name}"/></w:r>'


def opening(instruction):
    return f"{stage('begin')}<w:r><w:instrText>{instruction}</w:instrText></w:r>{stage('separate')}"


def field(instruction, result):
    return opening(instruction) + r(result) + stage("end")


def control(content, properties=""):
    return f"<w:sdt><w:sdtPr>{properties}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"


def inserted(text, number=7):
    return f'<w:ins w:id="{number}" {BY}>{r(text)}</w:ins>'


def deleted(text):
    return f'<w:del w:id="8" {BY}><w:r><w:delText>{text}</w:delText></w:r></w:del>'


def text_box(content):
    box = f"<w:txbxContent>{content}</w:txbxContent>"
    return (
        f'<w:r><mc:AlternateContent><mc:Choice Requires="wps"><w:drawing><wp:anchor><wps:txbx>{box}</wps:txbx>'
        f"</wp:anchor></w:drawing></mc:Choice><mc:Fallback><w:pict><v:shape><v:textbox>{box}</v:textbox></v:shape>"
        "</w:pict></mc:Fallback></mc:AlternateContent></w:r>"
    )


def google(content, number=0):
    """The wrapper that Google Docs puts round commented or suggested text."""
    return control(content, f'<w:tag w:val="goog_rdk_{number}"/><w:id w:val="{900 + number}"/>')


def commented(content, *numbers):
    starts = "".join(f'<w:commentRangeStart w:id="{number}"/>' for number in numbers)
    ends = (f'<w:commentRangeEnd w:id="{each}"/><w:r><w:commentReference w:id="{each}"/></w:r>' for each in numbers)
    return starts + content + "".join(ends)


def comments(*rows, resolved=()):
    """The parts for comments, each of which is an author, a text, and the number of the one that it answers or None."""
    texts = details = ""
    for number, (author, text, parent) in enumerate(rows):
        paragraph = p(text).replace("<w:p>", f'<w:p w14:paraId="{number + 1:08}">')
        texts += f'<w:comment w:id="{number}" w:author="{author}" w:date="2024-03-04T09:30:00Z">{paragraph}</w:comment>'
        answers = "" if parent is None else f' w15:paraIdParent="{parent + 1:08}"'
        details += f'<w15:commentEx w15:paraId="{number + 1:08}"{answers} w15:done="{int(number in resolved)}"/>'
    return {"comments": texts, "commentsExtended": details}


def _scheme(number, *levels):
    rows = (
        f'<w:lvl w:ilvl="{depth}"><w:start w:val="{start}"/><w:numFmt w:val="{kind}"/>'
        f'<w:lvlText w:val="{text}"/></w:lvl>'
        for depth, (kind, text, start) in enumerate(levels)
    )
    return f'<w:abstractNum w:abstractNumId="{number}">{"".join(rows)}</w:abstractNum>'


#: List 1 is numbered, 2 has bullets, 3 is the first begun again at 7, and 4 is for headings.
NUMBERING = (
    _scheme(1, ("decimal", "%1.", 1), ("lowerLetter", "(%2)", 1), ("lowerRoman", "%3.", 4))
    + _scheme(2, ("bullet", "\uf0b7", 1))
    + _scheme(4, ("decimal", "%1", 1), ("decimal", "%1.%2", 1))
    + "".join(f'<w:num w:numId="{each}"><w:abstractNumId w:val="{each}"/></w:num>' for each in (1, 2, 4))
    + '<w:num w:numId="3"><w:abstractNumId w:val="1"/>'
    '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="7"/></w:lvlOverride></w:num>'
)


def part(root, content):
    declarations = " ".join(f'xmlns:{prefix}="{name}"' for prefix, name in NAMESPACES.items())
    return f'<?xml version="1.0" encoding="UTF-8"?>\r\n<w:{root} {declarations}>{content}</w:{root}>'


def document(*body, settings="", xml=None, styles=STYLES, **others):
    """A file with these paragraphs and tables, and `others` as further parts. It has a footnote if NOTE is used."""
    kind = "application/vnd.openxmlformats-officedocument.wordprocessingml"
    contents = {"styles": styles, "settings": settings, **others}
    parts = {name: part(name, content) for name, content in contents.items() if content is not None}
    if NOTE in "".join(body):
        rule = '<w:footnote w:type="separator" w:id="0"><w:p><w:r><w:separator/></w:r></w:p></w:footnote>'
        note = p("<w:r><w:footnoteRef/></w:r>", " A note.")
        parts["footnotes"] = part("footnotes", f'{rule}<w:footnote w:id="2">{note}</w:footnote>')

    def links(targets):
        rows = (f'<Relationship Id="{to}" Type="{NAMESPACES["r"]}/{to}" Target="{at}"/>' for to, at in targets.items())
        namespace = "http://schemas.openxmlformats.org/package/2006/relationships"
        return f'<Relationships xmlns="{namespace}">{"".join(rows)}</Relationships>'

    types = {"document": "document.main"} | {name: name for name in parts}
    listed = "".join(f'<Override PartName="/word/{at}.xml" ContentType="{kind}.{of}+xml"/>' for at, of in types.items())
    listed += '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    return zipped(
        {
            "[Content_Types].xml": f'<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">{listed}</Types>',
            "_rels/.rels": links({"officeDocument": "word/document.xml"}),
            "word/_rels/document.xml.rels": links({name: f"{name}.xml" for name in parts}),
            "word/document.xml": xml or part("document", f"<w:body>{''.join(body)}</w:body>"),
            **{f"word/{name}.xml": content for name, content in parts.items()},
        }
    )


def with_everything():
    """Each construct that the reader treats in a way of its own, as Word writes it."""
    return document(
        p('<w:bookmarkStart w:id="1" w:name="top"/>', "A title", '<w:bookmarkEnd w:id="1"/>', properties=HEADING),
        control(p(opening("TOC"), link("A title")) + p(link("More"), stage("end"))),
        p("Plain, ", r("bo", BOLD), r("th", BOLD + ITALIC), " and ", link("a link"), NOTE, ". ", EQUATION),
        '<w:bookmarkStart w:id="3" w:name="between"/>',
        p("It ", deleted("was"), inserted("is very"), " good ", field("ADDIN ZOTERO", "(Lee, 2020)"), "."),
        '<w:bookmarkEnd w:id="3"/>',
        "<w:p/>",
        '<w:p w14:paraId="0000000A"><w:r><w:t>One</w:t><w:tab/><w:t>two</w:t><w:br/><w:t>3 &amp; 😀</w:t></w:r></w:p>',
        p("Joined ", properties=f'<w:rPr><w:del w:id="9" {BY}/></w:rPr>'),
        p("to this.", properties=f'<w:jc w:val="center"/><w:rPr><w:ins w:id="10" {BY}/></w:rPr>'),
        p(
            "Name: ",
            control(r("Ann Lee")),
            " at ",
            field('HYPERLINK "#top"', "home"),
            '<w:r><w:br w:type="page"/></w:r>',
        ),
        p(r("Restyled words", f'{BOLD}<w:rPrChange w:id="11" {BY}><w:rPr/></w:rPrChange>')),
        table(["A cell", "<w:p/>"], [p("Two") + p("paragraphs"), table(["Inner"]) + "<w:p/>"]),
        p("Before", text_box(p("In a box") + p(r("twice", ITALIC))), " after."),
        p("A section ends.", properties="<w:sectPr/>"),
        control(p("In a control") + p("of two")),
        p("O", properties=DROP_CAP),
        p("nce upon a time."),
        p("The end."),
        "<w:sectPr/>",
    )


def by_python_docx():
    made = docx.Document()
    made.sections[0].header.paragraphs[0].text = "A header"
    made.add_heading("The water cycle", 1)
    paragraph = made.add_paragraph("We did not ")
    paragraph.add_run("rec").bold = True
    paragraph.add_run("ieve").italic = True
    made.add_comment(paragraph.add_run(" the results"), "Which?", "Ann")
    paragraph.add_run(" in time.")
    made.add_paragraph("First point", "List Bullet")
    made.add_paragraph("Second point", "List Bullet")
    made.add_picture(io.BytesIO(PNG))
    for cell, text in zip(made.add_table(2, 2, "Table Grid")._cells, ("Rain", "Snow", "", "Hail"), strict=True):
        cell.text = text
    made.add_section()
    made.add_paragraph("The end.")
    made.save(data := io.BytesIO())
    return data.getvalue()


def members(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def body_of(data):
    """The XML between the tags of the body."""
    return members(data)["word/document.xml"].decode().partition("<w:body>")[2].rpartition("</w:body>")[0]


def found(data, path, name="word/document.xml"):
    return etree.fromstring(members(data)[name]).xpath(path, namespaces=NAMESPACES)


def texts_by_libreoffice(folder, files):
    """The text that LibreOffice finds in each of these documents."""
    paths = [folder / f"{number}.docx" for number in range(len(files))]
    for path, data in zip(paths, files, strict=True):
        path.write_bytes(data)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "txt:Text (encoded):UTF8", "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return [path.with_suffix(".txt").read_text("utf-8-sig") for path in paths]


_MACRO = """<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1"
script:language="StarBasic">
Sub Review(folder As String, count As String)
  Dim hidden(0) As New com.sun.star.beans.PropertyValue, filter(1) As New com.sun.star.beans.PropertyValue
  hidden(0).Name = "Hidden" : hidden(0).Value = True
  filter(0).Name = "FilterName" : filter(0).Value = "Text (encoded)"
  filter(1).Name = "FilterOptions" : filter(1).Value = "UTF8"
  dispatcher = createUnoService("com.sun.star.frame.DispatchHelper")
  For number = 0 To CInt(count) - 1
    For Each verb In Array("Reject", "Accept")
      made = StarDesktop.loadComponentFromURL(folder + "/" + CStr(number) + ".docx", "_blank", 0, hidden())
      command = ".uno:" + verb + "AllTrackedChanges"
      dispatcher.executeDispatch(made.CurrentController.Frame, command, "", 0, Array())
      made.storeToURL(folder + "/" + CStr(number) + verb + ".txt", filter())
      made.close(True)
    Next
  Next
End Sub
</script:module>"""


def reviewed_by_libreoffice(folder, files):
    """For each document, its text after LibreOffice's Reject All and after its Accept All."""
    for number, data in enumerate(files):
        (folder / f"{number}.docx").write_bytes(data)
    soffice = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    subprocess.run([*soffice, "--terminate_after_init"], check=True, capture_output=True, timeout=600)
    (folder / "profile" / "user" / "basic" / "Standard" / "Module1.xba").write_text(_MACRO, "utf-8")
    macro = f'macro:///Standard.Module1.Review("{folder.as_uri()}","{len(files)}")'
    subprocess.run([*soffice, macro], check=True, capture_output=True, timeout=600)
    return [
        [(folder / f"{number}{verb}.txt").read_text("utf-8-sig").removesuffix("\n") for verb in ("Reject", "Accept")]
        for number in range(len(files))
    ]
