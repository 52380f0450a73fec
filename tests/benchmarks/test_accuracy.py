import json

from benchmarks.accuracy import page, underlines
from benchmarks.accuracy.sets import Sets

BEFORE = {"web.f05": 40.0, "edited.alarms": 0.9, "cases": 100.0}


def test_the_page_holds_every_figure():
    assert set(page.recorded(page.PAGE.read_text("utf-8"))) == set(page.NAMES)


def test_recording_changes_one_column_of_a_row():
    text = page.with_figures("| Real typos found | 56.03 | | 30.9 |\n", {"typos.recall": 64}, neural=True)
    assert text == "| Real typos found | 56.03 | 64.00 | 30.9 |\n"
    assert page.recorded(text, neural=True) == {"typos.recall": 64}


def test_better_figures_and_rounding_pass():
    assert page.fallen_back(BEFORE, BEFORE | {"web.f05": 39.9, "edited.alarms": 0.5}) == []


def test_a_lower_score_more_alarms_a_failed_case_and_a_missing_figure_each_fail():
    worse = {"web.f05": 39.0, "edited.alarms": 1.0, "cases": 99.9}
    assert page.fallen_back(BEFORE, worse) == page.fallen_back(BEFORE, {}) == list(BEFORE)


def test_a_case_passes_only_with_the_wanted_text(tmp_path):
    rows = [{"text": "We waited for a hour.", "want": want} for want in ("We waited for an hour.", "We waited.")]
    (tmp_path / "cases.jsonl").write_text("\n".join(map(json.dumps, rows)))
    assert underlines.cases(Sets(tmp_path)) == {"cases": 50}
