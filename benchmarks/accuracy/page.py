"""The figures in docs/developers/accuracy.md: their names, and whether new ones have fallen back from them."""

import re
from collections.abc import Mapping
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "developers" / "accuracy.md"
#: Each figure's row. For one whose key ends in "alarms", lower is better.
NAMES = {
    "learner.f05": "Learners' writing, F0.5",
    "learner.precision": "Learners' writing, underlines that are right",
    "learner.recall": "Learners' writing, errors found",
    "learner.last_error_recall": "Learners' errors found when the rest of the sentence is right",
    "web.f05": "Web pages, F0.5",
    "web.precision": "Web pages, underlines that are right",
    "web.recall": "Web pages, errors found",
    "papers.f05": "Research papers, F0.5",
    "typos.recall": "Real typos found",
    "misspelt.recall": "Slips of the keys found, a third of them in names",
    "confusions.recall": "Real-word slips found",
    "agreement.recall": "Errors of agreement found",
    "edited.alarms": "Underlines in 1,000 words of journalism",
    "academic.alarms": "Underlines in 1,000 words of a scientific review",
    "fiction.alarms": "Underlines in 1,000 words of fiction",
    "misspelt.marked": "Slips of the keys marked as an error or a hint",
    "edited.spelling_alarms": "Unknown words marked in 1,000 words of journalism",
    "academic.spelling_alarms": "Unknown words marked in 1,000 words of a scientific review",
    "edited.style_alarms": "Hints of style in 1,000 words of journalism",
    "academic.style_alarms": "Hints of style in 1,000 words of a scientific review",
    "edited.top3": "Next word among the first three, in journalism",
    "informal.top3": "Next word among the first three, in email and reviews",
    "edited.keys_saved": "Keys saved, in journalism",
    "informal.keys_saved": "Keys saved, in email and reviews",
    "articles": "Blanked articles restored",
    "prepositions": "Blanked prepositions restored",
    "case": "Words restored from capitals",
    "cases": "Common errors",
    "cases-grammar": "Grammar",
    "cases-reports": "Faults that users of other checkers report",
    "cases-markup": "Markup",
    "cases-documents": "Documents and pasted text",
    "hints": "Hints",
    "blanks": "Blanks where often no word belongs",
}
_KEYS = {name: key for key, name in NAMES.items()}
#: A row's name, its figure for the built-in model, and its figure with the neural model, which may be empty.
_ROW = re.compile(r"^\| ([^|]+) \| ([\d.]+) \|([ \d.]*)\|", re.MULTILINE)
#: Another processor may round differently and so turn a close call. A figure may be off by this share of itself.
_TOLERANCE = 0.005
_ALARM_TOLERANCE = 0.03


def recorded(page: str, neural: bool = False) -> dict[str, float]:
    rows = _ROW.findall(page)
    return {_KEYS[row[0]]: float(row[1 + neural]) for row in rows if row[0] in _KEYS and row[1 + neural].strip()}


def with_figures(page: str, figures: Mapping[str, float], neural: bool = False) -> str:
    def rewritten(row: re.Match[str]) -> str:
        cells = [cell.strip() for cell in row.groups()]
        if (key := _KEYS.get(cells[0], "")) in figures:
            cells[1 + neural] = f"{figures[key]:.2f}"
        return f"| {' | '.join(cells)} |".replace("|  |", "| |")

    return _ROW.sub(rewritten, page)


def fallen_back(before: Mapping[str, float], now: Mapping[str, float]) -> list[str]:
    """The figures that are worse than they were, or that are gone."""

    def worse(key: str) -> bool:
        if key.endswith("alarms"):
            return now[key] > before[key] * (1 + _ALARM_TOLERANCE)
        return now[key] < before[key] * (1 - _TOLERANCE * (before[key] < 95)) - 0.02 * (before[key] < 100)

    return [key for key in before if key not in now or worse(key)]
