"""What may be done with the text of each kind of field, content control and protected document."""

import re

from lm.text.formats.word.model import Scope
from lm.text.formats.word.tree import Node

_CITATIONS = frozenset({"ADDIN", "CITATION", "BIBLIOGRAPHY"})
_LISTS = frozenset({"TOC", "INDEX", "TOA"})
_CHOSEN = frozenset({"dropDownList", "date", "picture", "citation", "bibliography", "equation", "checkbox"})
#: Finds a citation manager's name in the tag or the title of a content control.
_CITATION_MANAGER = re.compile(
    r"mendeley|citavi|zotero|endnote\.|refworks|^rw\.|paperpile|readcube|smartcite|sciwheel|f1000|jabref", re.IGNORECASE
)
_DELETED = frozenset({"del", "moveFrom"})


def locked(reason: str, prose: bool = False) -> Scope:
    return Scope(lock=reason, prose=prose)


def of_field(instruction: str) -> Scope:
    """The scope of a field. Most are locked, because Word writes their text again and would lose an edit."""
    kind = next(iter(instruction.upper().split()), "")
    if kind == "HYPERLINK":
        return Scope(link=True)
    if kind == "FORMTEXT":
        return Scope(control=True, whole="A form's field cannot be split into paragraphs.")
    what = "a citation" if kind in _CITATIONS else "a table of contents or an index" if kind in _LISTS else "a field"
    return locked(f"That is {what}, which Word writes itself. Change it in Word.")


def of_control(properties: Node | None, inline: bool) -> Scope:
    names = {child.name.lstrip(":") for child in properties.children} if properties else set()
    if properties and properties.value("lock") in ("contentLocked", "sdtContentLocked"):
        return locked("That is a locked content control. Unlock it in Word.", prose=True)
    if properties and _holds_citations(properties):
        return locked("That is a citation or a bibliography, which a citation manager writes. Change it in Word.")
    if "showingPlcHdr" in names:
        return locked("That is the prompt of a content control. Fill it in in Word.")
    if "dataBinding" in names:
        return locked("Word fills that content control from the document's properties. Change it in Word.", prose=True)
    if names & _CHOSEN:
        return locked("That content control holds a choice, a date or a citation. Change it in Word.")
    one_paragraph = inline or "text" in names
    return Scope(control=True, whole="That content control cannot be split into paragraphs." if one_paragraph else "")


def is_google_wrapper(node: Node) -> bool:
    """Whether this is a content control that Google Docs puts round commented or suggested text. It means nothing."""
    return node.name == "sdt" and node.value("sdtPr", "tag").startswith("goog_rdk")


def _holds_citations(properties: Node) -> bool:
    named = any(_CITATION_MANAGER.search(properties.value(name)) for name in ("tag", "alias"))
    return named or properties.value("docPartObj", "docPartGallery") == "Bibliographies"


def of_document(restriction: str) -> tuple[Scope, ...]:
    if restriction not in ("", "trackedChanges"):
        return (Scope("Editing is restricted in this document. Stop its protection in Word first.", shaded=False),)
    return ()


def fields(root: Node) -> dict[Node, Scope]:
    """The scope of each field that is spelt out in runs, by the `fldChar` that begins it and the one that ends it.

    One that is never ended has none, or it would lock all that follows.
    """
    scopes: dict[Node, Scope] = {}
    begun: list[tuple[Node, list[str]]] = []
    for node in root.descendants(_DELETED):
        if node.name == "instrText" and begun:
            begun[-1][1].append(node.text)
        elif node.name == "fldChar" and node.get("fldCharType") == "begin":
            begun.append((node, []))
        elif node.name == "fldChar" and node.get("fldCharType") == "end" and begun:
            beginning, instruction = begun.pop()
            scopes[beginning] = scopes[node] = of_field("".join(instruction))
    return scopes
