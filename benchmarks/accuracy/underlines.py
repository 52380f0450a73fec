"""The figures of errors and hints. A finding is right when its first fix gives what a corrector's edit gives."""

import re
from collections.abc import Iterator
from itertools import pairwise

from benchmarks.accuracy.sets import Json, Sets, percent, straight


def check(sets: Sets) -> dict[str, float]:
    figures = {}
    for name in ("learner", "web", "papers", "typos", "confusions", "agreement", "misspelt"):
        rows, right, made, wanted = sets.rows(name), 0, 0, 0
        for row, found in zip(rows, sets.findings([row["text"] for row in rows]), strict=True):
            ours = [_fixed(row["text"], finding) for finding in found]
            correctors = [{_edited(row["text"], **edit) for edit in edits} for edits in row["edits"]]
            nearest = max(correctors, key=lambda theirs: (len(theirs.intersection(ours)), -len(theirs)))
            hits = len(nearest.intersection(ours))
            right, made, wanted = (
                right + hits,
                made + hits + sum(each not in nearest for each in ours),
                wanted + len(nearest),
            )
        precision, recall = right / max(made, 1), right / wanted
        figures[f"{name}.recall"], figures[f"{name}.precision"] = 100 * recall, 100 * precision
        figures[f"{name}.f05"] = right and 125 * precision * recall / (0.25 * precision + recall)
    texts, wants = zip(*_single_errors(sets.rows("learner")), strict=True)
    checked = zip(texts, wants, sets.findings(texts), strict=True)
    caught = [any(_fixed(text, finding) == want for finding in found) for text, want, found in checked]
    figures["learner.last_error_recall"] = percent(caught)
    for name in ("edited", "academic", "fiction"):
        paragraphs = sets.paragraphs(name)
        figures[f"{name}.alarms"] = _per_thousand(sum(map(len, sets.findings(paragraphs))), paragraphs)
    return figures


def cases(sets: Sets) -> dict[str, float]:
    """A case passes when taking every first fix gives a text that is wanted."""
    figures = {}
    for path in sorted(sets.folder.glob("cases*.jsonl")):
        rows, passed = sets.rows(path.stem, whole=True), []
        for row, found in zip(rows, sets.findings_apart(rows), strict=True):
            text = row["text"]
            for finding in reversed(found):
                text = text[: finding["start"]] + (finding["suggestions"] or ["<no fix>"])[0] + text[finding["end"] :]
            passed.append(text in ([row["want"]] if isinstance(row["want"], str) else row["want"]))
        figures[path.stem] = percent(passed)
    return figures


def hints(sets: Sets) -> dict[str, float]:
    """A case passes when a finding overlaps each of its marks, or when it has no marks and gets no finding."""
    rows, passed = sets.rows("hints", whole=True), []
    for row, found in zip(rows, sets.findings_apart(rows, "--hints"), strict=True):
        spans = [(start := row["text"].rindex(mark), start + len(mark)) for mark in row["marks"]]
        passed.append(all(_overlaps(found, *span) for span in spans) if spans else not found)
    rows = sets.rows("misspelt")
    slips = zip(
        (row["edits"][0][0] for row in rows), sets.findings([row["text"] for row in rows], "--hints"), strict=True
    )
    marked = [_overlaps(found, slip["start"], slip["end"]) for slip, found in slips]
    figures = {"hints": percent(passed), "misspelt.marked": percent(marked)}
    for name in ("edited", "academic"):
        paragraphs = sets.paragraphs(name)
        found = [finding for own in sets.findings(paragraphs, "--hints") for finding in own]
        for kind in ("spelling", "style"):
            count = sum((finding["severity"], finding["kind"]) == ("hint", kind) for finding in found)
            figures[f"{name}.{kind}_alarms"] = _per_thousand(count, paragraphs)
    return figures


def _single_errors(rows: list[Json]) -> Iterator[tuple[str, str]]:
    """Each error with the rest of its sentence mended, and that sentence with it mended too."""
    for row in rows:
        edits = sorted(row["edits"][0], key=lambda edit: (edit["start"], edit["end"]))
        if any(one["end"] > other["start"] for one, other in pairwise(edits)):
            continue
        for number in range(len(edits)):
            text = _applied(row["text"], edits[:number] + edits[number + 1 :])
            yield re.sub(" +", " ", text).strip(), _normal(_applied(row["text"], edits))


def _applied(text: str, edits: list[Json]) -> str:
    for edit in reversed(edits):
        text = text[: edit["start"]] + edit["fix"] + text[edit["end"] :]
    return text


def _edited(text: str, start: int, end: int, fix: str, **_: object) -> str:
    return _normal(text[:start] + fix + text[end:])


def _fixed(text: str, finding: Json) -> str | None:
    return _edited(text, fix=finding["suggestions"][0], **finding) if finding["suggestions"] else None


def _normal(text: str) -> str:
    return " ".join(straight(text).split())


def _overlaps(found: list[Json], start: int, end: int) -> bool:
    return any(finding["start"] < end and finding["end"] > start for finding in found)


def _per_thousand(count: int, paragraphs: list[str]) -> float:
    return 1000 * count / sum(len(paragraph.split()) for paragraph in paragraphs)
