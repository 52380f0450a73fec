"""Reads the parameters of `/v2/check`: the text, its language and the options."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from urllib.parse import parse_qsl

from app.servers.languagetool.rules import named_kinds, named_rules
from app.session.whole_text import with_every_hint
from lm.assist.results import Options
from lm.assist.rules import catalogue
from lm.errors import TrigrammarError
from lm.text.formats.prose import Piece, Prose

#: Each dialect that is checked: its name, and the variety of spelling that it keeps to, or "" for the writer's own.
DIALECTS = {
    "en": ("English", ""),
    "en-US": ("English (US)", "american"),
    "en-GB": ("English (GB)", "british"),
    "en-AU": ("English (Australian)", "british"),
    "en-CA": ("English (Canadian)", "any"),
    "en-IE": ("English (Irish)", "british"),
    "en-IN": ("English (Indian)", "any"),
    "en-NZ": ("English (New Zealand)", "british"),
    "en-ZA": ("English (South African)", "british"),
}
ALL, WHOLE_TEXT_ONLY, ALL_BUT_WHOLE_TEXT = _MODES = ("all", "textLevelOnly", "allButTextLevelOnly")

_LANGUAGE = re.compile(r"([A-Za-z]{2,3})(?:[-_]([A-Za-z0-9]{2,8}))?(?:[-_][A-Za-z0-9]{1,20})*")
_LIBREOFFICE_FORM = re.compile(r"text=(.*)&language=([\w-]+)(?:&username=[^&]*&apiKey=[^&]*)?", re.DOTALL)
_NEVER_IN_A_FORM = re.compile(r"[^!-~]")
_CARRIAGE_RETURN = re.compile(r"(\r\n?)")
_SURROGATE = re.compile("[\ud800-\udfff]")
_DATA = 'Give it as {"text": "..."} or as {"annotation": [{"text": "..."}, {"markup": "..."}]}.'


class BadRequest(TrigrammarError):
    """The client's mistake. The message says what to send instead."""


def form(body: bytes, has_user_agent: bool) -> dict[str, str]:
    """The fields of a form. LibreOffice 7.4 names no user agent, and sends its text without encoding it."""
    text = body.decode("utf-8", "replace")
    unencoded = None if has_user_agent else _LIBREOFFICE_FORM.fullmatch(text)
    if unencoded and _NEVER_IN_A_FORM.search(unencoded[1]):
        return {"text": unencoded[1], "language": unencoded[2]}
    return dict(parse_qsl(text.rstrip("\r\n"), keep_blank_values=True))


class CheckRequest:
    """Raises BadRequest. Parameters that it does not know are passed over."""

    def __init__(self, fields: Mapping[str, str]) -> None:
        self._fields = fields
        #: Its `text` is what is checked, and its `source` is what the client's offsets count in.
        self.prose = _prose(fields)
        if not fields.get("language"):
            raise BadRequest("Missing 'language' parameter. Give a code such as en-US, or auto.")
        self.is_auto = fields["language"] == "auto"
        preferred = (code for code in map(_code, self._list("preferredVariants")) if _is_english(code))
        #: With "auto", this is the dialect that English text is taken to be in.
        self.language = next(preferred, "en") if self.is_auto else _code(fields["language"])
        self.mode = fields.get("mode") or ALL
        if self.mode not in _MODES:
            raise BadRequest(f"'mode' must be one of {', '.join(_MODES)}.")
        mother_tongue = fields.get("motherTongue", "").lower().replace("_", "-")
        self._is_learner = bool(mother_tongue) and not _is_english(mother_tongue)

    def options(self, own: Options) -> Options:
        """The writer's `own` options, with the request's choices in place of theirs."""
        own = with_every_hint(own) if self._fields.get("level") == "picky" else replace(own, hints=False)
        rules_on, kinds_on = named_rules(self._list("enabledRules")), named_kinds(self._list("enabledCategories"))
        rules_off = (own.disabled_rules - rules_on) | named_rules(self._list("disabledRules"))
        kinds_off = (own.disabled_kinds - kinds_on) | named_kinds(self._list("disabledCategories"))
        if self._fields.get("enabledOnly") in ("true", "yes"):
            rules_off |= {id for id, rule in catalogue().items() if id not in rules_on and rule.kind not in kinds_on}
        return replace(
            own,
            variety=DIALECTS.get(self.language, DIALECTS["en"])[1] or own.variety,
            learner=own.learner or self._is_learner,
            disabled_rules=rules_off,
            disabled_kinds=kinds_off,
        )

    def _list(self, name: str) -> list[str]:
        return self._fields.get(name, "").replace(",", " ").split()


def _is_english(code: str) -> bool:
    return code.partition("-")[0] == "en"


def _code(language: str) -> str:
    """A language's code in its usual spelling, such as en-GB."""
    if not (match := _LANGUAGE.fullmatch(language.strip())):
        raise BadRequest("That is not a language code. Give one such as en-US, or auto.")
    return match[1].lower() + (f"-{match[2].upper()}" if match[2] else "")


def _prose(fields: Mapping[str, str]) -> Prose:
    if ("text" in fields) == ("data" in fields):
        raise BadRequest("Give either a 'text' or a 'data' parameter.")
    parts = [(fields["text"], None)] if "text" in fields else list(_parts(fields["data"]))
    pieces, muted, at = [], [], 0
    for source, meaning in parts:
        if meaning is None:
            for number, text in enumerate(_CARRIAGE_RETURN.split(source)):
                pieces.append(Piece("\n" if number % 2 else text, at, at + len(text)))
                at += len(text)
            continue
        pieces.append(Piece(meaning, at, at + len(source)))
        if meaning:  # No fix can be made in what markup stands for.
            muted.append((at, at + len(source)))
        at += len(source)
    prose = Prose("".join(source for source, _ in parts), [piece for piece in pieces if piece.text])
    prose.muted = tuple(muted)
    return prose


def _parts(data: str) -> Iterator[tuple[str, str | None]]:
    """Each part's source, and for markup the text that it stands for."""
    try:
        value = json.loads(data)
    except (ValueError, RecursionError):
        raise BadRequest(f"'data' is not JSON. {_DATA}") from None
    parts = value.get("annotation", [value]) if isinstance(value, dict) else None
    for part in parts if isinstance(parts, list) else [None]:
        match part:
            case {"text": str(text)}:
                yield _whole(text), None
            case {"markup": str(markup), **rest} if isinstance(meaning := rest.get("interpretAs") or "", str):
                yield _whole(markup), _whole(meaning)
            case _:
                raise BadRequest(f"'data' has the wrong form. {_DATA}")


def _whole(text: str) -> str:
    """JSON can spell half of a UTF-16 pair. Its replacement is as long, so no offset moves."""
    return _SURROGATE.sub("\ufffd", text)
