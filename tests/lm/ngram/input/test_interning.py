from hypothesis import given
from hypothesis import strategies as st

from lm.ngram.input.interning import RunTable

runs = st.text("ab\0é語\u00a0", min_size=1, max_size=20) | st.sampled_from(["x" * n for n in (7, 8, 9, 16, 17, 300)])


@given(st.lists(st.lists(runs, max_size=30), max_size=6), st.sampled_from([" ", "\t", "  \r"]))
def test_equal_runs_and_no_others_share_a_number(batches, gap):
    table, known = RunTable(), ["\n"]
    for batch in batches:
        numbers = table.split(f"{gap.join(batch)}\n".encode())
        known += table.runs(len(known))
        assert [known[number] for number in numbers] == [*batch, "\n"]
    assert len(set(known)) == len(known)
    assert table.runs() == known[1:]


def test_numbers_last_as_the_table_grows():
    table = RunTable()
    batches = [" ".join(f"word{n}" for n in range(at, at + 500)).encode() for at in range(0, 20_000, 500)]
    first = [table.split(batch).tolist() for batch in batches]
    assert [table.split(batch).tolist() for batch in batches] == first
    assert len(table) == 20_001
