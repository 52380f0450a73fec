"""Fails if the findings in a public-domain book are not those that were recorded.

Another processor rounds differently, and may turn a close call. So recording also checks with the models' scores
shaken by more than that. A finding that comes or goes then is marked with "?", and is the only kind that may differ.
"""

import argparse
import sys
from collections.abc import Iterable
from pathlib import Path
from unittest.mock import patch

import numpy as np

import lm
from benchmarks.snapshot.slips import with_slips

FOLDER = Path(__file__).parent
RECORDED = FOLDER / "findings.txt"
_CLOSE_CALL = "? "
#: Some ten times the rounding error of a float32, as a share of the score.
_SHAKE = 1e-6
_SHAKEN_RUNS = 4
_CONTEXT = 20
_MOST_SHOWN = 60


def texts() -> dict[str, str]:
    book = (FOLDER / "alice.txt").read_text("utf-8")
    return {"book": book, "slips": with_slips(book)}


def findings(texts: dict[str, str]) -> set[str]:
    """A line for each: its place, its rule, and its first fix among the words round it."""
    assistant, lines = lm.Assistant(), set()
    for name, text in texts.items():
        for finding in assistant.check(text):
            start, end = finding.start, finding.end
            before = text[max(start - _CONTEXT, 0) : start].rpartition("\n")[2]
            after = text[end : end + _CONTEXT].partition("\n")[0]
            fix = f" → {finding.suggestions[0]}" if finding.suggestions else ""
            lines.add(f"{name}:{start:06} {finding.rule}: {before}[{text[start:end]}{fix}]{after}".rstrip())
    return lines


def shaken(texts: dict[str, str], seed: int) -> set[str]:
    resolve, random = lm.Model._resolve, np.random.default_rng(seed)

    def shaky(*arguments: object) -> tuple[np.ndarray, np.ndarray]:
        log10, orders = resolve(*arguments)
        return log10 * random.uniform(1 - _SHAKE, 1 + _SHAKE, len(log10)).astype(np.float32), orders

    with patch.object(lm.Model, "_resolve", shaky):
        return findings(texts)


def written(runs: list[set[str]]) -> str:
    sure = set.intersection(*runs)
    return "".join(f"{'' if line in sure else _CLOSE_CALL}{line}\n" for line in sorted(set.union(*runs)))


def differences(recorded: Iterable[str], now: set[str]) -> list[str]:
    """The findings that are gone, after "-", and those that are new, after "+"."""
    recorded = set(recorded)
    close = {line.removeprefix(_CLOSE_CALL) for line in recorded if line.startswith(_CLOSE_CALL)}
    sure = {line for line in recorded if not line.startswith(_CLOSE_CALL)}
    return [f"{'-' if line in sure else '+'} {line}" for line in sorted((sure ^ now) - close)]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.snapshot", description=__doc__.splitlines()[0])
    parser.add_argument("--record", action="store_true", help=f"write the findings into {RECORDED.name}")
    record = parser.parse_args().record
    sys.stdout.reconfigure(encoding="utf-8")
    checked = texts()
    now = findings(checked)
    for name, text in checked.items():
        print(f"{name}: {sum(line.startswith(name) for line in now)} findings in {len(text.split()):,} words")
    if record:
        runs = [now, *(shaken(checked, seed) for seed in range(_SHAKEN_RUNS))]
        RECORDED.write_bytes(written(runs).encode())
        return 0
    if changes := differences(RECORDED.read_text("utf-8").splitlines(), now):
        print(*changes[:_MOST_SHOWN], sep="\n")
        print(f"{len(changes)} differ from the snapshot. If that is meant, run this with --record and read the diff.")
    return int(bool(changes))


if __name__ == "__main__":
    sys.exit(main())
