"""The remark above `\\data\\` in our ARPA files, which says how the model reads text. Other toolkits pass over it."""

import json
from collections.abc import Mapping
from typing import Any

from lm.ngram.settings import BOUNDARIES, CLASSES

_PREFIX = "# Trigrammar remark 1: "
_FLAGS = ("capitals", "folded", "pretokenized", "punctuation")


def write(meta: Mapping[str, Any]) -> str:
    return _PREFIX + json.dumps(_understood(meta), sort_keys=True)


def read(line: str) -> dict[str, Any]:
    """What the line says, if it is a remark of this version. Without one, the file is still a whole model."""
    try:
        fields = json.loads(line.removeprefix(_PREFIX)) if line.startswith(_PREFIX) else {}
    except (RecursionError, ValueError):
        return {}
    return _understood(fields) if isinstance(fields, dict) else {}


def _understood(fields: Mapping[str, Any]) -> dict[str, Any]:
    kept: dict[str, Any] = {name: fields[name] for name in _FLAGS if isinstance(fields.get(name), bool)}
    if fields.get("boundaries") in BOUNDARIES:
        kept["boundaries"] = fields["boundaries"]
    if isinstance(fields.get("classes"), list):
        kept["classes"] = [name for name in CLASSES if name in fields["classes"]]
    return kept
