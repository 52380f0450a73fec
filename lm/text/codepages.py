"""Guessing the encoding of text that is not UTF-8 and has no byte-order mark.

General detectors need more text than a writer's note has, and take English with one accent for almost anything. Here a
one-byte code page is judged by how much its reading looks like words of one language, and an East Asian one by how much
of its reading is everyday characters.
"""

import codecs
import re
from collections import Counter
from itertools import islice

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

# Each East Asian standard keeps its punctuation, its syllables and its commonest ideographs in these ranges of codes.
# Korean goes first, to win a tie: its bytes are everyday Chinese and Japanese too, while theirs stray out of its range.
_EVERYDAY = {
    "cp949": ((0xA1A1, 0xA3FE), (0xB0A1, 0xC8FE)),
    "cp932": ((0x8140, 0x8396), (0x889F, 0x9872)),
    "euc_jp": ((0xA1A1, 0xA5F6), (0xB0A1, 0xCFD3)),
    "gb18030": ((0xA1A1, 0xA3FE), (0xB0A1, 0xD7F9)),
    "cp950": ((0xA140, 0xA3BF), (0xA440, 0xC67E)),
}
# The letters beyond ASCII of each language that a code page serves, commonest first.
_WESTERN = (
    "éèàêçôîùûâœëï",
    "üäöß",
    "óíáéñúü",
    "ãçáéíóõêúâàô",
    "èàùòéì",
    "óéàèíçòúïü",
    "äöåé",
    "åøæé",
    "áðíéóúþæöý",
)
_CENTRAL = ("łęąóżśćńź", "íáéěřýčžšůúňťď", "áíéýčžšúľťäôňďóĺŕ", "éáóöőíüúű", "ăîşţâ", "čšžćđ")
_CYRILLIC = (
    "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё",
    "оанівиретсклудмпзябьгчйхцжюшїєщфґ",
    "аоеитнрсвклдпмузјгбчшцжћфхњљђџќѓ",
)
_ALPHABETS = {
    **dict.fromkeys(("cp1252", "iso8859-15", "mac-roman", "cp850"), _WESTERN),
    **dict.fromkeys(("cp1250", "iso8859-2"), _CENTRAL),
    **dict.fromkeys(("cp1251", "koi8-r", "cp866"), _CYRILLIC),
    "cp1253": ("ατοεινρσπκμυηςλίάόέδγήωχύθφώβξζψϊΐ",),
    "cp1254": ("ıüşçğöİâî",),
    "cp1255": ("יוהלתארמבנשעכדחקםפסןגטצזךףץ",),
    "cp1256": ("اليمنورتدبهةفعسكقحأجشخصطإىزضذغثئءظآؤکگپچژ",),
    "cp1257": ("šėųįžąūčę", "āēīšūņļžķģč", "äõüöšž"),
}
_RUN = re.compile(rb"[\x80-\xff](?:[A-Za-z]{0,2}[\x80-\xff]){0,40}[A-Za-z]?")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
_SAMPLE_RUNS, _SAMPLE_CHARACTERS = 400, 2000
_BETWEEN_LETTERS = "’–—…·´\u00a0\u00ad"
_PUNCTUATION = _BETWEEN_LETTERS + "‘“”„«»•€£°©®™±×½¼¾²³§¿¡µºª،؛؟№"
_UNLIKELY = 10.0


def guess_wide(data: bytes) -> str | None:
    """UTF-16 in one byte order, if the zero bytes stand where its spaces and line ends would put them."""
    even, odd = data[0:8192:2].count(0), data[1:8192:2].count(0)
    if len(data) % 2 or max(even, odd) <= 4 * min(even, odd) or max(even, odd) * 20 < min(len(data), 8192):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def guess(data: bytes, whole: bool = True) -> str:
    """The likeliest encoding of `data`, which is not valid UTF-8. Unless `whole`, it may end inside a character."""
    # Chance makes little valid UTF-8, so if most is valid, the file is UTF-8 with a few stray bytes.
    as_utf8 = data.decode("utf-8", "replace")
    broken = as_utf8.count("\ufffd")
    if len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) >= broken * (2 if broken < 3 else 3):
        return "utf-8"
    runs = islice(_RUN.finditer(data), _SAMPLE_RUNS)
    words = Counter(data[max(run.start() - 1, 0) : run.end()] for run in runs)
    costs = {encoding: _cost(words, encoding) for encoding in NAMES if encoding in _ALPHABETS}
    best = next(encoding for encoding in sorted(costs, key=costs.__getitem__) if _decodes(data, encoding, whole))
    high = sum(count * sum(byte > 127 for byte in word) for word, count in words.items())
    if high >= 4 and costs[best] > 1.6 * high:
        return _guess_east_asian(data, whole) or best
    return best


def _cost(words: Counter[bytes], encoding: str) -> float:
    """How unlike words of one language the sample reads in a one-byte code page."""
    letters: Counter[str] = Counter()
    cost = 0.0 if encoding == "cp1252" else 3 + list(NAMES).index(encoding) / 20
    for word, count in words.items():
        text = f" {word.decode(encoding, 'replace')} "
        for before, character, after in zip(text, text[1:], text[2:], strict=False):
            if not character.isascii():
                cost += count * _oddness(before, character, after)
                if character.isalpha() and character not in _PUNCTUATION:
                    letters[character if character == "İ" else character.lower()] += count
    return cost + min(
        sum(count * _rarity(letter, alphabet) for letter, count in letters.items()) for alphabet in _ALPHABETS[encoding]
    )


def _rarity(letter: str, alphabet: str) -> float:
    rank = alphabet.find(letter)
    return 4 if rank < 0 else rank / 12 if len(alphabet) > 20 else 0.7 + rank / 12


def _oddness(before: str, character: str, after: str) -> float:
    """What it costs for a character to stand between its neighbours, whatever the language."""
    inside = before.isalpha() and after.isalpha()
    if character in _PUNCTUATION:
        return _UNLIKELY / 2 if inside and character not in _BETWEEN_LETTERS else 0.7
    if not character.isalpha():
        return _UNLIKELY if inside or character == "\ufffd" or not character.isprintable() else _UNLIKELY / 2
    if character.isupper() and (before.islower() or (before.isalpha() and after.islower())):
        return _UNLIKELY
    if character >= "\u0370":  # Not a Latin letter.
        beside_latin = any(other.isascii() and other.isalpha() for other in (before, after))
        final_form_inside = character in "ςםןךףץة" and after.isalpha()
        return _UNLIKELY if beside_latin or final_form_inside else 0.5 * character.isupper()
    return 3.0 if inside and not before.isascii() and not after.isascii() else 0.5 * character.isupper()


def _guess_east_asian(data: bytes, whole: bool) -> str | None:
    shares = {encoding: _everyday_share(data, encoding) for encoding in _EVERYDAY if _decodes(data, encoding, whole)}
    return max((encoding for encoding in shares if shares[encoding] > 0.7), key=shares.__getitem__, default=None)


def _everyday_share(data: bytes, encoding: str) -> float:
    """The share of everyday characters among the first that are not ASCII."""
    wide = [found[0] for found in islice(_NOT_ASCII.finditer(data.decode(encoding, "ignore")), _SAMPLE_CHARACTERS)]
    codes = (int.from_bytes(character.encode(encoding, "ignore")) for character in wide)
    return sum(any(low <= code <= high for low, high in _EVERYDAY[encoding]) for code in codes) / max(len(wide), 1)


def _decodes(data: bytes, encoding: str, whole: bool) -> bool:
    try:
        codecs.getincrementaldecoder(encoding)().decode(data, whole)
    except UnicodeError:
        return encoding == "cp1252"  # Its five unassigned bytes are read as controls, as Windows reads them.
    return True
