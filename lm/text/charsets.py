"""The encoding that a web page declares. Labels mean what the WHATWG Encoding Standard says."""

import codecs
import re

#: How far into a page its declaration is looked for.
_REACH = 4096
_DECLARATION = re.compile(
    rb"""<!--(?s:.*?)(?:-->|\Z)|<(?:meta[^>]+?charset|\?xml[^>]+?encoding)\s*=\s*["']?\s*([\w.:-]+)""", re.IGNORECASE
)
#: The standard decodes the first with its superset, and has a page that names the second read as Windows-1252.
_DECODERS = {"gbk": "gb18030", "x-user-defined": "cp1252", "iso2022_jp": "iso2022_jp_ext"}


def declared(head: bytes) -> str | None:
    """The legacy encoding that a page's first bytes declare, unless they show that it was saved again in Unicode."""
    label = next(filter(None, _DECLARATION.findall(head[:_REACH])), None)
    if label is None or _is_unicode(head):
        return None
    import webencodings  # type: ignore[import-untyped]

    encoding = webencodings.lookup(label.decode())
    name = encoding.codec_info.name if encoding else "utf-8"
    return None if name.startswith("utf") or name == "replacement" else _DECODERS.get(name, name)


def _is_unicode(head: bytes) -> bool:
    try:
        return not codecs.utf_8_decode(head, "strict", False)[0].isascii()
    except UnicodeDecodeError:
        return head.startswith(codecs.BOM_UTF8)
