"""Types into a probed window from outside, and works out the delays of what it tells."""

import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections import defaultdict
from pathlib import Path
from subprocess import PIPE

from benchmarks.harness import Bench, Row
from benchmarks.window.screen import ROOT
from lm.errors import TrigrammarError

#: Seconds between keys: about 120 words a minute.
_GAPS = (0.06, 0.14)
#: Now and then the writer stops to think, and the next key finds the worker at other things.
_PAUSE_AFTER_A_WORD, _PAUSES = 0.15, (0.4, 0.8)
_PATIENCE_SECONDS = 600


class Probed:
    """A process of benchmarks.window.probe, and the events that it has told of, each with its moment and value."""

    def __init__(self, which: str, file: Path, bench: Bench, home: Path | None = None, root: Path = ROOT) -> None:
        self.events: dict[str, list[tuple[float, str]]] = defaultdict(list)
        self._told = threading.Condition()
        command = [sys.executable, "-m", "benchmarks.window.probe", which, str(file)]
        settings = os.environ | {"TRIGRAMMAR_HOME": str(home or tempfile.mkdtemp(dir=bench.folder))}
        self.started = time.monotonic()
        self._process = subprocess.Popen(command, stdin=PIPE, stdout=PIPE, cwd=root, env=settings, text=True, bufsize=1)
        self._listener = threading.Thread(target=self._listen)
        self._listener.start()

    def __enter__(self) -> "Probed":
        return self

    def __exit__(self, *_: object) -> None:
        self._process.stdin.close()
        self._process.wait()
        self._listener.join()

    def order(self, *words: object) -> None:
        print(*words, sep="\t", file=self._process.stdin)

    def seconds_until(self, event: str) -> float:
        """From the start of the process until the event first happens."""
        return self._wait(event, 0)[0] - self.started

    def ask(self, question: str) -> list[float]:
        asked = len(self.events[question])
        self.order(question)
        return [float(figure) for figure in self._wait(question, asked)[1].split()]

    def type(self, text: str, seed: int = 1) -> list[float]:
        """Type at a quick writer's uneven pace. Returns the moment of each key."""
        pace, moments = random.Random(seed), []
        for character in text:
            moments.append(time.monotonic())
            self.order(*(("paragraph",) if character == "\n" else ("key", character, moments[-1])))
            pausing = not character.isalpha() and pace.random() < _PAUSE_AFTER_A_WORD
            time.sleep(pace.uniform(*(_PAUSES if pausing else _GAPS)))
        return moments

    def delays(self, event: str) -> dict[float, float]:
        """For the moment of each key that led to the event, the milliseconds until it did."""
        return {float(sent): 1000 * (moment - float(sent)) for moment, sent in reversed(self.events[event]) if sent}

    def _wait(self, event: str, index: int) -> tuple[float, str]:
        with self._told:
            self._told.wait_for(lambda: len(self.events[event]) > index or self.events["end"], _PATIENCE_SECONDS)
        if len(self.events[event]) <= index:
            raise TrigrammarError(f"The window never told of “{event}”.")
        return self.events[event][index]

    def _listen(self) -> None:
        for line in self._process.stdout:
            self._note(*line.rstrip("\n").split(" ", 2))
        self._note("end", "0", "")

    def _note(self, event: str, moment: str, value: str) -> None:
        with self._told:
            self.events[event].append((float(moment), value))
            self._told.notify_all()


def prose(bench: Bench, length: int) -> str:
    """Paragraphs from the end of the text, in the characters of an English keyboard."""
    text = bench.text.read_text("utf-8")[-4 * length - 2000 :].replace("’", "'")
    paragraphs = [" ".join(re.sub(r"[^A-Za-z0-9 ,.']", " ", line).split()) for line in text.split("\n")[1:]]
    return "\n".join(filter(None, paragraphs))[:length]


def percentile(values: list[float], percent: int) -> float:
    return sorted(values)[-(-len(values) * percent // 100) - 1]


def within(work: str, delays: list[float], percent: int, most: int) -> Row:
    delay = percentile(delays, percent)
    ours = f"{percent} in 100 within {delay:.1f} ms (median {statistics.median(delays):.1f}, of {len(delays)})"
    return Row(work, ours, "", "", f"≤ {most} ms", delay <= most)
