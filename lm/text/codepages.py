"""Guessing the encoding of text that is not UTF-8 and has no byte-order mark."""

import re

#: Python's name for each legacy encoding that is guessed, with its name for people. Commoner ones come first.
NAMES = {
    "cp1252": "Windows-1252 (Western)",
    "cp1250": "Windows-1250 (Central European)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "cp1253": "Windows-1253 (Greek)",
    "cp1254": "Windows-1254 (Turkish)",
    "cp1255": "Windows-1255 (Hebrew)",
    "cp1256": "Windows-1256 (Arabic)",
    "cp1257": "Windows-1257 (Baltic)",
    "iso8859-2": "ISO 8859-2 (Central European)",
    "iso8859-15": "ISO 8859-15 (Western)",
    "mac-roman": "Mac Roman",
    "cp850": "DOS 850 (Western)",
    "koi8-r": "KOI8-R (Cyrillic)",
    "cp866": "DOS 866 (Cyrillic)",
    "cp932": "Shift JIS (Japanese)",
    "euc_jp": "EUC-JP (Japanese)",
    "gb18030": "GB 18030 (Simplified Chinese)",
    "cp950": "Big5 (Traditional Chinese)",
    "cp949": "Windows-949 (Korean)",
}


def guess_wide(data: bytes) -> str | None:
    """UTF-16 in one byte order, if the zero bytes stand where its spaces and line ends would put them."""
    even, odd = data[0:8192:2].count(0), data[1:8192:2].count(0)
    if len(data) % 2 or max(even, odd) <= 4 * min(even, odd) or max(even, odd) * 20 < min(len(data), 8192):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def guess(data: bytes, whole: bool = True) -> str:
    """The likeliest encoding of `data`, which is not valid UTF-8."""
    if not re.search(rb"[\x80-\xff]{4}", data):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=list(NAMES)).best()
    return best.encoding if best else "cp1252"
