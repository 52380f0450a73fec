"""A tree of XML elements that know where they lie among the bytes, so that all the rest can be copied as it is."""

import codecs
import re
from collections.abc import Iterable, Iterator
from xml.parsers import expat

#: Far deeper than Word nests, and shallow enough to walk by recursion.
_DEEPEST = 200
NAMESPACE = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
#: The namespace of WordprocessingML, transitional and strict. Its elements go by their bare names.
_WORD = (NAMESPACE, "http://purl.oclc.org/ooxml/wordprocessingml/main")
_TAG = re.compile(rb"""<(?:[^>"']++|"[^"]*+"|'[^']*+')*+>""")
_COMMENT = re.compile(rb"<!--.*?-->|<\?.*?\?>", re.DOTALL)
_INTEGER = re.compile(r"-?[0-9]{1,9}")
_NAME = re.compile(rb"<([^\s/>]+)")
_ENCODING = re.compile(rb"""<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""")
_DECLARATION = re.compile(r"\A<\?xml[^>]*>")
_NAMESPACE = re.compile(rb"""\s(xmlns:[^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')""")


class Malformed(Exception):
    """XML that cannot be read. The message follows the name of the part, as in "is not well-formed XML"."""


class Node:
    """An element. One from outside WordprocessingML has a colon before its name, as in `:oMath`."""

    __slots__ = ("attributes", "children", "end", "name", "start", "text")

    def __init__(self, name: str, attributes: dict[str, str] | None, start: int) -> None:
        self.name, self.attributes = name, attributes
        self.start = self.end = start
        self.children: list[Node] = []
        self.text = ""

    def get(self, attribute: str, default: str = "") -> str:
        """An attribute, in whatever namespace."""
        for name, value in (self.attributes or {}).items():
            if name.rpartition(" ")[2] == attribute:
                return value
        return default

    def number(self, attribute: str, default: int = 0) -> int:
        """The whole part of an attribute that is a number."""
        match = _INTEGER.match(self.get(attribute))
        return int(match[0]) if match else default

    def find(self, *names: str) -> "Node | None":
        """The first child of the first name, its first child of the second, and so on."""
        for child in self.children:
            if child.name == names[0]:
                return child.find(*names[1:]) if names[1:] else child
        return None

    def value(self, *names: str) -> str:
        """The `val` of what `find` finds."""
        found = self.find(*names)
        return found.get("val") if found else ""

    def descendants(self, skipping: frozenset[str] = frozenset()) -> Iterator["Node"]:
        """Every element within this one, in order, but not the insides of the elements named in `skipping`."""
        waiting = self.children[::-1]
        while waiting:
            node = waiting.pop()
            yield node
            if node.children and node.name not in skipping:
                waiting += node.children[::-1]


def is_on(value: str) -> bool:
    return value not in ("0", "false", "off")


def as_utf8(data: bytes) -> bytes:
    """XML in UTF-8, which it nearly always is already. Raises ValueError if it is not what it says."""
    declared = _ENCODING.match(data)
    encoding = declared[1].decode().lower() if declared else "utf-8"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif encoding.startswith("utf"):
        return data
    try:
        return _DECLARATION.sub('<?xml version="1.0" encoding="UTF-8"?>', data.decode(encoding)).encode()
    except LookupError:
        raise ValueError(encoding) from None


def parse(data: bytes) -> Node:
    """The root of some XML in UTF-8. Raises Malformed."""
    if b"\0" in data[:4]:  # Expat would take it for UTF-16, and count other bytes than ours.
        raise Malformed("is not well-formed XML")
    top = Node("", None, 0)
    stack = [top]
    names: dict[str, str] = {}

    def start(tag: str, attributes: dict[str, str]) -> None:
        if (name := names.get(tag)) is None:
            namespace, _, name = tag.rpartition(" ")
            name = names[tag] = name if namespace in _WORD else f":{name}"
        if len(stack) > _DEEPEST:
            raise Malformed(f"is nested more than {_DEEPEST} deep")
        node = Node(name, attributes or None, parser.CurrentByteIndex)
        stack[-1].children.append(node)
        stack.append(node)

    def end(_tag: str) -> None:
        node, at = stack.pop(), parser.CurrentByteIndex
        # Expat stands after an element that closes itself, and before the end tag of any other.
        closed = not node.children and not node.text and data.endswith(b"/>", 0, at)
        node.end = at if closed else data.index(b">", at) + 1

    def characters(text: str) -> None:
        if not stack[-1].children:
            stack[-1].text += text

    def doctype(*_: object) -> None:
        # Its entities could expand without end, or read other files.
        raise Malformed("declares a document type or XML entities, which Word never does")

    parser = expat.ParserCreate("utf-8", " ")
    parser.buffer_text, parser.buffer_size = True, 1 << 20
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = characters, doctype
    try:
        parser.Parse(data, True)
    except expat.ExpatError:
        raise Malformed("is not well-formed XML") from None
    finally:
        # They refer to the parser, and so would keep the tree until the collector ran.
        parser.StartElementHandler = parser.EndElementHandler = None
    return top.children[0]


def start_tag(data: bytes, node: Node) -> bytes:
    """The element's start tag, as it would be if it had content."""
    match = _TAG.match(data, node.start)
    assert match
    return match[0][:-2] + b">" if match[0].endswith(b"/>") else match[0]


def end_tag(start: bytes) -> bytes:
    match = _NAME.match(start)
    assert match
    return b"</%s>" % match[1]


def prefix(tag: bytes) -> bytes:
    """The prefix that a start tag uses, with its colon."""
    name = end_tag(tag)[2:]
    return name[: name.find(b":") + 1]


def element(w: bytes, name: bytes, content: bytes) -> bytes:
    """The XML of an element with no attributes. `w` is the prefix."""
    return b"<%s%s>%s</%s%s>" % (w, name, content, w, name)


def children(xml: bytes) -> dict[str, bytes]:
    """The XML of each child of an element that holds properties, by the child's name. Repeated ones are joined."""
    xml, found, depth, start = _COMMENT.sub(b"", xml), dict[str, bytes](), 0, 0
    for tag in list(_TAG.finditer(xml))[1:-1]:
        start = start if depth else tag.start()
        depth += -1 if tag[0].startswith(b"</") else not tag[0].endswith(b"/>")
        if not depth:
            name = end_tag(xml[start:])[2:-1].removeprefix(prefix(xml)).decode()
            found[name] = found.get(name, b"") + xml[start : tag.end()]
    return found


def declaring(tag: bytes, others: Iterable[bytes], content: bytes | None = None) -> bytes:
    """A start tag that also declares the namespaces of `others`, so that what was inside those may move into it.

    If that `content` is given, only the namespaces that it may use are declared.
    """
    own = {match[1] for match in _NAMESPACE.finditer(tag)}
    lacking = {match[1]: match[0] for other in others for match in _NAMESPACE.finditer(other) if match[1] not in own}
    used = (xml for name, xml in lacking.items() if content is None or name.removeprefix(b"xmlns:") + b":" in content)
    return tag[:-1] + b"".join(used) + b">"


def escaped(text: str) -> bytes:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace('"', "&quot;").encode()
