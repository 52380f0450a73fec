from benchmarks import accuracy

BEFORE = {"web.f05": 40.0, "edited.alarms_per_1000_words": 0.9, "cases.passed_percent": 100.0}


def test_the_page_holds_a_figure_for_every_job():
    figures = accuracy.recorded(accuracy.PAGE.read_text("utf-8"))
    assert {"learner.f05", "edited.top3", "articles.top1", "case.words_right", "cases.passed_percent"} <= set(figures)


def test_better_figures_and_rounding_pass():
    assert accuracy.fallen_back(BEFORE, BEFORE | {"web.f05": 39.9, "edited.alarms_per_1000_words": 0.5}) == []


def test_a_lower_score_more_alarms_a_failed_case_and_a_missing_figure_each_fail():
    worse = {"web.f05": 39.0, "edited.alarms_per_1000_words": 1.0, "cases.passed_percent": 99.9}
    assert accuracy.fallen_back(BEFORE, worse) == accuracy.fallen_back(BEFORE, {}) == list(BEFORE)
