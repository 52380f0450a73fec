"""`trigrammar corpus add`, whole process: reading, training, fitting the weight and measuring the gain."""

from collections.abc import Iterator

from benchmarks.harness import TRAINING_NOISE, Bench, Row, growth, measure

_WORDS = 10_000_000


def run(bench: Bench) -> Iterator[Row]:
    def add(words: int) -> list[str]:
        text = bench.varied_text(words, TRAINING_NOISE)
        return [*bench.trigrammar, "corpus", "add", str(text), "--name", "Benchmark", "--replace"]

    usual = measure(add(_WORDS), statuses=[0])
    ours, met = f"{usual.seconds:.1f} s, {usual.peak_mib:,.0f} MiB", usual.seconds <= 20 and usual.peak_mib <= 1536
    yield Row(f"`corpus add`, {_WORDS:,} words", ours, "", "", "≤ 20 s, 1.5 GiB", met)
    large = measure(add(10 * _WORDS), statuses=[0])
    row = growth(f"`corpus add`, {10 * _WORDS:,} words", usual, large, most=12)
    yield row._replace(target=f"{row.target}, 4 GiB", met=row.met and large.peak_mib <= 4096)
