"""The JSON of the replies. Offsets and lengths count UTF-16 units."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from app.servers.languagetool.request import DIALECTS
from app.servers.languagetool.rules import CATEGORIES, public_id
from app.session.offsets import units
from lm.assist.language.names import LANGUAGE_NAMES
from lm.assist.results import HINT, Finding
from lm.assist.rules import catalogue
from lm.text.sentences import sentences

#: How many characters on each side of a finding make its context, and how many are searched for its sentence.
_CONTEXT, _SENTENCE = 40, 500
_ON_ONE_LINE = str.maketrans("\r\n", "  ")


def languages(client: str) -> list[dict[str, str]]:
    """The dialects of English, and the other languages, since some clients send only a listed mother tongue.

    LibreOffice would take us for a checker of all that are listed, so it is told of English alone. `client` is the
    User-Agent, of which LibreOffice 7.4 sends none.
    """
    listed = [{"name": name, "code": "en", "longCode": code} for code, (name, _) in DIALECTS.items()]
    if not client or "LibreOffice" in client:
        return listed
    return listed + [
        {"name": name, "code": code, "longCode": code} for code, name in LANGUAGE_NAMES.items() if code != "en"
    ]


def checked(source: str, findings: Iterable[Finding], language: str) -> dict[str, Any]:
    """The reply to `/v2/check`. `findings` are in order, with offsets into `source`."""
    name = DIALECTS[language][0] if language in DIALECTS else LANGUAGE_NAMES.get(language.partition("-")[0], language)
    named = {"name": name, "code": language}
    return {
        "software": _software(),
        "warnings": {"incompleteResults": False},
        "language": {**named, "detectedLanguage": named},
        "matches": list(_matches(source, findings)),
    }


@cache
def _software() -> dict[str, Any]:
    from importlib.metadata import version

    about = {"name": "Trigrammar", "version": version("trigrammar"), "buildDate": "", "apiVersion": 1}
    return {**about, "premium": False, "status": ""}


def _matches(source: str, findings: Iterable[Finding]) -> Iterator[dict[str, Any]]:
    counted = offset = 0
    for finding in findings:
        offset, counted = offset + units(source[counted : finding.start]), finding.start
        length = units(source[finding.start : finding.end])
        category, title = CATEGORIES[finding.kind], catalogue()[finding.rule].title
        yield {
            "message": f"{finding.message} {finding.explanation}".strip(),
            "shortMessage": finding.message,
            "replacements": [{"value": fix} for fix in finding.suggestions],
            "offset": offset,
            "length": length,
            "context": _context(source, finding, length),
            "sentence": _sentence(source, finding),
            "type": {"typeName": _type(finding)},
            "rule": {
                "id": public_id(finding.rule),
                "description": title,
                "issueType": category.issue_type,
                "category": {"id": category.id, "name": category.name},
            },
            "ignoreForIncompleteSentence": False,
            "contextForSureMatch": 0,
        }


def _type(finding: Finding) -> str:
    return "UnknownWord" if finding.kind == "spelling" else "Hint" if finding.severity == HINT else "Other"


def _context(source: str, finding: Finding, length: int) -> dict[str, Any]:
    first, last = max(finding.start - _CONTEXT, 0), finding.end + _CONTEXT
    before = "..." * (first > 0) + source[first : finding.start]
    text = before + source[finding.start : last] + "..." * (last < len(source))
    return {"text": text.translate(_ON_ONE_LINE), "offset": units(before), "length": length}


def _sentence(source: str, finding: Finding) -> str:
    first = max(finding.start - _SENTENCE, 0)
    near = source[first : finding.end + _SENTENCE]
    spans = sentences(near.replace("\r", " "))
    return next((near[start:end] for start, end in spans if first + end > finding.start), near.strip())
