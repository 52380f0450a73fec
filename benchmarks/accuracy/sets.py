"""Reads the measuring sets, and runs the command on them."""

import json
import subprocess
import sys
import tempfile
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from typing import Any

from lm.errors import TrigrammarError

Json = dict[str, Any]


@dataclass(frozen=True)
class Sets:
    folder: Path
    neural: bool = False
    #: Only every so many sentences or paragraphs are taken.
    every: int = 1

    def paragraphs(self, name: str) -> list[str]:
        return [line for line in self._read(f"{name}.txt").split("\n") if line.strip()][:: self.every]

    def rows(self, name: str, whole: bool = False) -> list[Json]:
        return json_lines(self._read(f"{name}.jsonl"))[:: 1 if whole else self.every]

    def run(self, *words: str, files: Sequence[tuple[str, str]]) -> str:
        """The output of a command on files, each given as its ending and its text, and named by its number."""
        with tempfile.TemporaryDirectory() as folder:
            paths = [Path(folder, f"{number}{ending}") for number, (ending, _) in enumerate(files)]
            for path, (_, text) in zip(paths, files, strict=True):
                path.write_text(text, "utf-8")
            command = [sys.executable, "-m", "app", *words, *["--neural"] * self.neural, *paths]
            done = subprocess.run(command, capture_output=True, encoding="utf-8", cwd=Path(__file__).parents[2])
        if done.returncode and not (words[0] == "check" and done.returncode == 1 and done.stdout):
            raise TrigrammarError(f"“{words[0]}” exited with {done.returncode}: {done.stderr[-500:]}")
        return done.stdout

    def answers(self, *words: str, text: str) -> list[Any]:
        return json_lines(self.run(*words, "--json", files=[(".txt", f"{text}\n")]))

    def findings(self, texts: Sequence[str], *options: str) -> list[list[Json]]:
        """The findings of each text as a paragraph of one document, with offsets into that text."""
        starts = [0, *accumulate(len(text) + 2 for text in texts)]
        found: list[list[Json]] = [[] for _ in texts]
        for finding in self.answers("check", *options, text="\n\n".join(texts)):
            number = bisect_right(starts, finding["start"]) - 1
            found[number].append(finding | {edge: finding[edge] - starts[number] for edge in ("start", "end")})
        return found

    def findings_apart(self, rows: Sequence[Json], *options: str) -> list[list[Json]]:
        """The findings of each row's text as a document of its own."""
        files = [(row.get("suffix", ".txt"), row["text"] + "\n") for row in rows]
        found: list[list[Json]] = [[] for _ in rows]
        for finding in json_lines(self.run("check", "--json", *options, files=files)):
            found[int(Path(finding.get("file", "0")).stem)].append(finding)
        return found

    def _read(self, name: str) -> str:
        try:
            return (self.folder / name).read_text("utf-8")
        except OSError as error:
            raise TrigrammarError(f"{error.filename}: {error.strerror}. Give the folder of measuring text.") from None


def json_lines(text: str) -> list[Any]:
    return [json.loads(line) for line in text.split("\n") if line.strip()]


def straight(text: str) -> str:
    return text.replace("’", "'")


def percent(results: Sequence[bool]) -> float:
    return 100 * sum(results) / len(results)
