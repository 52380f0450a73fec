import shutil
import sys
from pathlib import Path

import pytest

from benchmarks import record
from benchmarks.__main__ import GROUPS
from benchmarks.harness import Bench, Row, Usage, growth, measure, side_by_side
from lm.errors import TrigrammarError
from tests.field import field_text

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the benchmarks need POSIX")


def test_a_process_is_measured_apart_from_the_one_that_starts_it():
    ballast = b"x" * 2**28
    small, large = (measure([sys.executable, "-c", f"print(len(b'x' * {size}))"]) for size in (1, 2**27))
    assert (small.output, large.output) == ("1\n", f"{2**27}\n")
    assert small.peak_mib < 64 < 128 < large.peak_mib < len(ballast) / 2**20


@pytest.mark.parametrize("script", ["raise ValueError", "raise SystemExit(2)"])
def test_a_process_that_fails_gives_no_figure(script):
    with pytest.raises(TrigrammarError, match="failed"):
        measure([sys.executable, "-c", script])


def test_the_sides_take_turns_and_each_keeps_its_quickest_run():
    seconds = iter([3, 9, 2, 8, 4, 7])
    sides = [lambda name=name: Usage(next(seconds), 0, name) for name in ("ours", "peer")]
    assert side_by_side(3, *sides) == [Usage(2, 0, "ours"), Usage(7, 0, "peer")]


def test_growth_in_either_time_or_memory_can_miss_the_target():
    larger = (Usage(9, 90, ""), Usage(11, 90, ""), Usage(9, 110, ""))
    assert [growth("", Usage(1, 10, ""), usage).met for usage in larger] == [True, False, False]


def test_varied_text_is_as_long_as_asked_and_no_repeat_of_its_sample(tmp_path):
    sentences = field_text(300).split("\n")
    (sample := tmp_path / "sample.txt").write_text("\n".join(" ".join(sentences[at::100]) for at in range(100)))
    text = Bench(sample, tmp_path, tmp_path).varied_text(30_000).read_text("utf-8")
    paragraphs = text.split("\n\n")
    assert 30_000 <= len(text.split()) < 30_300
    assert len(set(paragraphs)) > 0.8 * len(paragraphs)


def test_recording_replaces_one_groups_table_in_the_manual(tmp_path, request):
    page = Path(shutil.copy(request.config.rootpath / "docs/developers/performance.md", tmp_path))
    for ours in ("1.2345 s", "2.3456 s"):
        for group in GROUPS:
            record.write(page, group, [Row(group, ours, "", "", "≤ 2 s", False)], Path("text.txt"))
    text = page.read_text("utf-8")
    assert "1.2345" not in text
    assert [text.count(f"| {group} | 2.3456 s |  |  |\n") for group in GROUPS] == [1] * len(GROUPS)
