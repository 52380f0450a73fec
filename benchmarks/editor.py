"""The editor in a real window on a virtual screen, beside a bare QPlainTextEdit that holds the same text."""

import compileall
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from subprocess import DEVNULL, PIPE

from benchmarks.checking import HARPER, by_harper
from benchmarks.harness import Bench, Row, Usage, growth, measure
from benchmarks.window.screen import ROOT, virtual_screen
from benchmarks.window.typist import Probed, percentile, prose, within
from lm.errors import TrigrammarError

_LAUNCHES = 9
_KEYS = 600
_IDLE_SECONDS = 10
_FOUR_MB_IN_WORDS = 700_000
_CORPUS_WORDS = 2_000_000


def run(bench: Bench) -> Iterator[Row]:
    for package in ("app", "lm", "benchmarks"):
        compileall.compile_dir(ROOT / package, quiet=1)  # As an installation does.
    with virtual_screen():
        for benchmark in (launch, suggestions, underlines, typing_under_load, open_documents):
            yield from benchmark(bench)


def launch(bench: Bench) -> Iterator[Row]:
    page = bench.folder / "page.txt"
    page.write_text(f"We did not recieve it.\n\n{prose(bench, 3000)}", "utf-8")
    ours, bare = [], []
    for _ in range(_LAUNCHES):
        with Probed("ours", page, bench) as editor:
            ours.append((editor.seconds_until("first-underline"), editor.seconds_until("window")))
        with Probed("bare", page, bench) as window:
            bare.append(window.seconds_until("window"))
    underline, shown = map(statistics.median, zip(*ours, strict=True))
    peer = statistics.median(bare)
    about = f"bare window: {peer:.2f} s"
    yield Row(
        "Launch until the first underline",
        f"{underline:.2f} s",
        about,
        f"{underline / peer:.2f}×",
        "≤ 2×",
        underline <= 2 * peer,
    )
    yield Row("Launch until the window takes typing", f"{shown:.2f} s", about, f"{shown / peer:.2f}×", "", None)


def suggestions(bench: Bench) -> Iterator[Row]:
    text = prose(bench, _KEYS)
    with Probed("ours", bench.text, bench) as editor:
        editor.seconds_until("checked")
        editor.order("middle")
        moments = editor.type(text)
    painted, empty = editor.delays("suggestions"), editor.delays("no-suggestions")
    # A key that should have had an answer, and had none before the next key, counts as never answered.
    wanted = [moment for moment, key in zip(moments, text, strict=True) if key.isalpha() or key == " "]
    delays = [painted.get(moment, float("inf")) for moment in wanted if moment not in empty]
    yield within("Key press until the suggestions are painted", delays, 99, 16)


def underlines(bench: Bench) -> Iterator[Row]:
    text, slips = _misspelt(prose(bench, 2 * _KEYS))
    with Probed("ours", bench.text, bench) as editor:
        editor.seconds_until("checked")
        editor.order("middle")
        moments = editor.type(text)
    painted = {word: moment for moment, word in editor.events["underline"]}
    delays = [1000 * (painted[word] - moments[end]) for word, end in slips.items() if word in painted]
    if len(delays) < len(slips) / 2:
        raise TrigrammarError(f"Only {len(delays)} of {len(slips)} misspelt words were underlined.")
    yield within("End of a word until its underline", delays, 95, 100)


def typing_under_load(bench: Bench) -> Iterator[Row]:
    """Keys are typed in rounds, each while the document is still being checked and a corpus is still training."""
    document, corpus = bench.varied_text(_FOUR_MB_IN_WORDS), bench.varied_text(_CORPUS_WORDS)
    text, delays = prose(bench, _KEYS), {"ours": [], "bare": []}
    for first in range(0, _KEYS, 100):
        for which, found in delays.items():
            with Probed(which, document, bench) as window, _training(corpus, bench):
                window.seconds_until("window")
                window.order("middle")
                time.sleep(1)
                window.type(text[first : first + 100], seed=first)
                if which == "ours" and not window.ask("checking")[0]:
                    raise TrigrammarError("The document was checked before the typing ended. Type fewer keys a round.")
            found += window.delays("character").values()
    ours, bare = (percentile(found, 99) for found in delays.values())
    size = document.stat().st_size / 1e6
    work = f"Key press until the character is painted in {size:.1f} MB, while checking and training (99th percentile)"
    usual = [f"(median {statistics.median(found):.1f})" for found in delays.values()]
    yield Row(
        work,
        f"{ours:.1f} ms {usual[0]}",
        f"bare window: {bare:.1f} ms {usual[1]}",
        f"{ours / bare:.2f}×",
        "≤ 2×",
        ours <= 2 * bare,
    )


def open_documents(bench: Bench) -> Iterator[Row]:
    with Probed("ours", bench.text, bench) as editor:
        usual = _opening(editor)
        time.sleep(_IDLE_SECONDS)  # The cursor blinks for a while.
        idle = _processor_time_while_idle(editor)
    with Probed("bare", bench.text, bench) as window:
        window.seconds_until("window")
        time.sleep(1)
        bare_idle = _processor_time_while_idle(window)
    work = f"Processor time in {_IDLE_SECONDS} idle seconds"
    # Asking for the figure takes a fraction of a millisecond itself.
    yield Row(work, f"{idle:.1f} ms", f"bare window: {bare_idle:.1f} ms", "", "none (under 2 ms)", idle < 2)

    # Text of the same kind on both sides: every tenth paragraph of the large document, and then all of it.
    whole, tenth = bench.varied_text(10 * len(bench.text.read_text("utf-8").split())), bench.folder / "tenth.txt"
    tenth.write_text("\n\n".join(list(filter(None, whole.read_text("utf-8").split("\n")))[::10]), "utf-8")
    sizes = []
    for document in (tenth, whole):
        with Probed("ours", document, bench) as editor:
            sizes.append(_opening(editor))
    words = len(tenth.read_text("utf-8").split())
    for work, small, large in zip(("Open", "Open and check"), *sizes, strict=True):
        yield Row(f"{work} {words:,} words", f"{small.seconds:.1f} s, {small.peak_mib:,.0f} MiB", "", "", "", None)
        yield growth(f"{work} ten times as many", small, large)

    check = [*bench.trigrammar, "check", "--hints", whole]
    ours, command = sizes[1][1].seconds, measure(check).seconds
    work, about = "Open and check the longer text, beside the command", f"check --hints: {command:.1f} s"
    yield Row(work, f"{ours:.1f} s", about, f"{ours / command:.2f}×", "≤ 1.6×", ours <= 1.6 * command)

    command = measure(["taskset", "-c", str(min(os.sched_getaffinity(0))), *check]).seconds
    yield Row("The same, with the command on one core", "", f"{command:.1f} s", f"{ours / command:.2f}×", "", None)

    ours, harper = usual[1].peak_mib, by_harper(bench, bench.text).peak_mib
    work = "Peak memory of the editor with the text open and checked"
    yield Row(
        work, f"{ours:.0f} MiB", f"{HARPER}: {harper:.0f} MiB", f"{ours / harper:.2f}×", "≤ 0.5×", ours <= harper / 2
    )


def _opening(editor: Probed) -> list[Usage]:
    """The time and memory until the text shows, and until all of it has been checked."""
    return [Usage(editor.seconds_until(event), editor.ask("usage")[1], "") for event in ("window", "checked")]


def _processor_time_while_idle(window: Probed) -> float:
    before = window.ask("usage")[0]
    time.sleep(_IDLE_SECONDS)
    return 1000 * (window.ask("usage")[0] - before)


@contextmanager
def _training(corpus: Path, bench: Bench) -> Iterator[None]:
    """A corpus trains all the while, in the process that the editor uses for it, so both windows bear the same load."""
    settings = os.environ | {"TRIGRAMMAR_HOME": tempfile.mkdtemp(dir=bench.folder)}
    command, done = [sys.executable, "-m", "app.corpora.process"], threading.Event()

    def train_again_and_again() -> None:
        while not done.is_set():
            with subprocess.Popen(command, stdin=PIPE, stdout=DEVNULL, cwd=ROOT, env=settings, text=True) as trainer:
                print(json.dumps({"load": [str(corpus)], "model": None}), file=trainer.stdin, flush=True)
                while trainer.poll() is None and not done.wait(0.1):
                    pass
                if trainer.poll():
                    raise TrigrammarError("Training failed.")
                trainer.kill()

    with ThreadPoolExecutor() as pool:
        training = pool.submit(train_again_and_again)
        try:
            yield
        finally:
            done.set()
        training.result()


def _misspelt(text: str) -> tuple[str, dict[str, int]]:
    """The text with two letters swapped in each longer word, and for each such word where it ends."""
    slips = {}

    def swap(match: re.Match[str]) -> str:
        word = match[0]
        slip = word[:2] + word[3] + word[2] + word[4:]
        if slip == word or slip in slips:
            return word
        slips[slip] = match.end()
        return slip

    return re.sub(r"(?<= )[a-z]{5,}(?=[ ,.])", swap, text), slips
