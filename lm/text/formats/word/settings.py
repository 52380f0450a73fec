"""The Track Changes switch in a document's settings: reading it, and the patches that set it."""

import posixpath

from lm.text.formats.word import tree
from lm.text.formats.word.package import Package, links_of
from lm.text.formats.word.tree import Node, is_on
from lm.text.formats.word.writing import Patch

#: The settings that the schema puts before `trackRevisions`.
_EARLIER = frozenset(
    "writeProtection view zoom removePersonalInformation removeDateAndTime doNotDisplayPageBoundaries "
    "displayBackgroundShape printPostScriptOverText printFractionalCharacterWidth printFormsData embedTrueTypeFonts "
    "embedSystemFonts saveSubsetFonts saveFormsData mirrorMargins alignBordersAndEdges bordersDoNotSurroundHeader "
    "bordersDoNotSurroundFooter gutterAtTop hideSpellingErrors hideGrammaticalErrors activeWritingStyle proofState "
    "formsDesign attachedTemplate linkStyles stylePaneFormatFilter stylePaneSortMethod documentType mailMerge "
    "revisionView".split()
)
_SCHEMAS = "http://schemas.openxmlformats.org"
_CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.settings+xml"


def restriction(settings: Node | None) -> str:
    """The only edits that the document allows, such as "comments" or "trackedChanges", or "" if it allows all."""
    protection = settings and settings.find("documentProtection")
    allowed = protection.get("edit") if protection and is_on(protection.get("enforcement", "0")) else ""
    return "" if allowed == "none" else allowed


def is_tracking(settings: Node | None) -> bool:
    switch = settings and settings.find("trackRevisions")
    return (switch is not None and is_on(switch.get("val"))) or restriction(settings) == "trackedChanges"


def tracking_patches(package: Package, main: str, on: bool) -> list[Patch]:
    """The patches that switch Track Changes on or off. `main` names the part that holds the body."""
    part = package.related(main, "settings", "word/settings.xml")
    if part is None:
        return _new_settings(package, main) if on else []
    data, root = package.parse(part)
    xml = b"<%strackRevisions/>" % tree.prefix(tree.start_tag(data, root)) if on else b""
    if switch := root.find("trackRevisions"):
        return [Patch(part, switch.start, switch.end, xml)]
    if earlier := [child.end for child in root.children if child.name in _EARLIER]:
        return [Patch(part, earlier[-1], earlier[-1], xml)]
    return [_first_child(package, part, xml)]


def _new_settings(package: Package, main: str) -> list[Patch]:
    part, links = posixpath.join(posixpath.dirname(main), "settings.xml"), links_of(main)
    settings = f'<w:settings xmlns:w="{tree.NAMESPACE}"><w:trackRevisions/></w:settings>'
    namespace = f'xmlns="{_SCHEMAS}/package/2006/relationships"'
    kind = f"{_SCHEMAS}/officeDocument/2006/relationships/settings"
    link = f'<Relationship {namespace} Id="rIdTrackedSettings" Type="{kind}" Target="settings.xml"/>'
    patches = [Patch(part, 0, 0, settings.encode())]
    if links in package:
        patches.append(_first_child(package, links, link.encode()))
    else:
        patches.append(Patch(links, 0, 0, f"<Relationships {namespace}>{link}</Relationships>".encode()))
    if (types := "[Content_Types].xml") in package and f'"/{part}"'.encode() not in package.xml(types):
        namespace = f'xmlns="{_SCHEMAS}/package/2006/content-types"'
        override = f'<Override {namespace} PartName="/{part}" ContentType="{_CONTENT_TYPE}"/>'
        patches.append(_first_child(package, types, override.encode()))
    return patches


def _first_child(package: Package, part: str, xml: bytes) -> Patch:
    """The patch that puts `xml` first in the root element of a part."""
    data, root = package.parse(part)
    tag = tree.start_tag(data, root)
    if root.children:
        return Patch(part, root.children[0].start, root.children[0].start, xml)
    return Patch(part, root.start, root.end, tag + xml + tree.end_tag(tag))
