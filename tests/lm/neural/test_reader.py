import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lm.neural.errors import NeuralError
from lm.neural.runtime import Turns

TOKENS = st.lists(st.integers(97, 99), max_size=6)


@settings(max_examples=30)
@given(st.lists(st.tuples(TOKENS, st.lists(TOKENS, max_size=5)), max_size=4))
def test_a_score_does_not_hang_on_what_is_read_before_or_beside_it(tiny, calls):
    reader = tiny.reader()
    for context, continuations in calls:
        for tokens, scores in zip(continuations, reader.token_scores(context, continuations), strict=True):
            alone = tiny.reader().token_scores([], [context + tokens])[0]
            assert scores == pytest.approx(alone[len(context) :], abs=0.03)


def test_distributions_sum_to_one_and_agree_with_scores(tiny):
    reader = tiny.reader()
    rows = reader.distributions([5, 6], [[], [7]])
    assert np.exp(rows).sum(axis=1) == pytest.approx(1, abs=1e-4)
    assert reader.token_scores([5, 6], [[7, 8]])[0].tolist() == [rows[0][7], rows[1][8]]


def test_no_token_is_read_twice(tiny):
    reader = tiny.reader()
    reader.score("abc ", ["de", "df", "gh"])
    assert reader.tokens_read == len("abc dg")
    reader.score("abc d", ["ex"])
    assert reader.tokens_read == len("abc dge")


def test_old_branches_are_dropped_and_the_context_is_kept(tiny):
    reader, context = tiny.reader(), list(range(20))
    first = reader.token_scores(context, [[1, 2, 3]])[0]
    for token in range(10, 70):
        reader.distributions(context, [[token] * 10])
    before = reader.tokens_read
    assert reader.token_scores(context, [[1, 2, 3]])[0] == pytest.approx(first, abs=0.03)
    assert reader.tokens_read - before == 2


def test_a_long_path_scores_alike_in_short_runs_and_long_ones(tiny):
    tokens = [token % 200 for token in range(300)]
    urgent, patient = (tiny.reader(urgent).token_scores([], [tokens])[0] for urgent in (True, False))
    assert patient == pytest.approx(urgent, abs=0.05)


def test_a_path_beyond_the_models_reach_is_refused(tiny):
    with pytest.raises(NeuralError, match="fewer than 1024 tokens"):
        tiny.reader().distributions([1] * 1024)


def test_the_context_of_a_long_text_starts_at_a_sentence_and_seldom_moves(tiny, monkeypatch):
    monkeypatch.setattr("lm.neural.reader._MOST_CONTEXT_TOKENS", 1000)
    text, reader = (
        "".join(f"Sentence {number * 7919} is about as long as any other. " for number in range(60)),
        tiny.reader(),
    )
    contexts = [tiny.tokenizer.decode(reader.context(text[:end])) for end in range(800, len(text))]
    assert all(context.startswith("Sentence") and 148 <= len(context) <= 700 for context in contexts)
    assert len({context[:20] for context in contexts}) < 15


class Session:
    """Its first run lasts until it is told to stop."""

    def __init__(self):
        self.started, self.runs = threading.Event(), []

    def run(self, outputs, inputs, options):
        if not self.started.is_set():
            self.started.set()
            while not options.terminate:
                threading.Event().wait(0.001)
            raise RuntimeError("Exiting due to terminate flag being set to true.")
        self.runs.append(inputs)
        return inputs


def test_an_urgent_run_stops_one_in_the_background_which_then_starts_afresh():
    turns, session = Turns(), Session()
    with ThreadPoolExecutor(1) as pool:
        background = pool.submit(turns.run, session, "checking", False)
        session.started.wait()
        assert turns.run(session, "suggestion", True) == "suggestion"
        assert background.result() == "checking"
    assert session.runs == ["suggestion", "checking"]


def test_two_threads_get_the_scores_that_each_would_alone(tiny):
    def scores(urgent):
        return [tiny.reader(urgent).token_scores([], [range(start, start + 60)])[0].sum() for start in range(40)]

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(scores, (False, True))) == [scores(False), scores(True)]
