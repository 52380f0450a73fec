"""Scoring, packing and training, beside the kenlm module, IRSTLM and nltk.lm; and training at two large sizes."""

import math
import random
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

import lm
from benchmarks.harness import TRAINING_NOISE, Bench, Row, growth, measure, side_by_side
from lm.assist.models import builtin
from lm.text.tokens import fold, words

_TRAINING_WORDS, _HELD_OUT_WORDS = 2_000_000, 200_000
#: Real prose from the recipe's pinned packages, which are fetched on the first run.
_PROSE = ("old speeches", "speeches", "encyclopedia")
_SCORING_RUNS, _TRAINING_RUNS = 7, 3
_IRSTLM_FOLDERS = "/usr/lib/irstlm/bin", "/usr/local/irstlm/bin"
_NLTK = """
import sys
from nltk.lm import KneserNeyInterpolated
from nltk.lm.preprocessing import padded_everygram_pipeline
sentences = [line.split() for line in open(sys.argv[1], encoding="utf-8")]
KneserNeyInterpolated(3).fit(*padded_everygram_pipeline(3, sentences))
"""
_OUR_LOAD = "import sys; from lm import Model; [Model.open(path) for path in sys.argv[1:]]"
_KENLM_LOAD = "import sys, kenlm; [kenlm.Model(path) for path in sys.argv[1:]]"


def run(bench: Bench) -> Iterator[Row]:
    if not (find_spec("kenlm") and find_spec("nltk")):
        raise lm.TrigrammarError('The peers kenlm and nltk are missing. Run: python -m pip install -e ".[bench]"')
    tools = _irstlm("tlm"), _irstlm("compile-lm")
    training, held_out = _sentences()
    arpa = bench.folder / "base.arpa"
    lm.write_arpa(lm.base_model(), arpa)
    yield from _scoring(arpa, training)
    yield _packing(arpa)
    yield _reading(arpa)
    yield from _training(bench, training, held_out, *tools)
    yield from _scale(bench)


def _irstlm(tool: str) -> str:
    if found := next(filter(None, (shutil.which(tool, path=folder) for folder in (None, *_IRSTLM_FOLDERS))), None):
        return found
    raise lm.TrigrammarError("The peer IRSTLM is missing. On Debian, run: apt-get install irstlm")


def _sentences() -> tuple[list[str], list[str]]:
    """Lines of tokens to train on, and others from other paragraphs."""
    from resources.recipe.texts import paragraphs_of

    paragraphs = [paragraph for name in _PROSE for paragraph in paragraphs_of(name)]
    random.Random(0).shuffle(paragraphs)
    parts: tuple[list[str], list[str]] = [], []
    for lines, wanted in zip(parts, (_TRAINING_WORDS, _HELD_OUT_WORDS), strict=True):
        while wanted > 0:
            for sentence in paragraphs.pop():
                lines.append(" ".join(map(fold, words(sentence))))
                wanted -= sentence.count(" ") + 1
    return parts


def _seconds(work: Callable[[], object]) -> tuple[float, float]:
    """By the clock, and of processor time."""
    start, spent = time.perf_counter(), time.process_time()
    work()
    return time.perf_counter() - start, time.process_time() - spent


def _scoring(arpa: Path, lines: list[str]) -> Iterator[Row]:
    """Both go from the same strings to a number for each, with the built-in model read from the same ARPA file.

    Our lookups use several cores, and the kenlm module only one, so the processor time is given too.
    """
    ours, peer = lm.Model.open(arpa), _kenlm(arpa)
    scores = lm.score(ours, lines, pretokenized=True)
    tokens = sum(score.tokens for score in scores)
    works = (lambda: lm.score(ours, lines, pretokenized=True)), (lambda: list(map(peer.score, lines)))
    own, theirs = tokens / 1e6 / np.min([[_seconds(work) for work in works] for _ in range(_SCORING_RUNS)], axis=0)
    for at, (work, target) in enumerate(
        (("Scoring sentences in a batch", "≥ 1×"), ("The same, by processor time", ""))
    ):
        rates, ratio = (f"{own[at]:.1f} M tokens/s", f"kenlm: {theirs[at]:.1f} M tokens/s"), own[at] / theirs[at]
        yield Row(work, *rates, f"{ratio:.2f}×", target, bool(ratio >= 1) if target else None)
    worst = max(abs(score.log10 - peer.score(score.text)) / score.tokens for score in scores)
    yield Row("Largest difference from kenlm, log10 a token", f"{worst:.1e}", "", "", "≤ 1e-4", worst <= 1e-4)


def _packing(arpa: Path) -> Row:
    """KenLM's size is the memory that its probing form adds to a process."""
    ngrams = sum(lm.base_model().sizes)
    ours = (builtin.FOLDER / "base.model").stat().st_size / ngrams
    bare, loaded = (measure([sys.executable, "-c", _KENLM_LOAD, *paths]).peak_mib for paths in ([], [arpa]))
    peer = (loaded - bare) * 2**20 / ngrams
    sizes = f"{ours:.1f} bytes an n-gram", f"kenlm, probing: {peer:.1f}"
    return Row("The built-in trigram model, packed", *sizes, f"{ours / peer:.2f}×", "≤ 12 bytes", ours <= 12)


def _reading(arpa: Path) -> Row:
    bare, loaded = (measure([sys.executable, "-c", _OUR_LOAD, *paths]).peak_mib for paths in ([], [arpa]))
    ours = f"{(loaded - bare) * 2**20 / sum(lm.base_model().sizes):.0f} bytes an n-gram"
    return Row("Peak memory while the same model is read from ARPA", ours, "", "", "", None)


def _training(bench: Bench, lines: list[str], held_out: list[str], tlm: str, compile_lm: str) -> Iterator[Row]:
    """Whole processes, each writing its own binary form. nltk.lm only counts, and saves nothing."""
    plain, marked, model, binary, arpa = (bench.folder / name for name in ("plain", "marked", "m", "blm", "arpa"))
    plain.write_text("".join(f"{line}\n" for line in lines), "utf-8")
    marked.write_text("".join(f"<s> {line} </s>\n" for line in lines), "utf-8")
    commands = (
        [*bench.trigrammar, "train", plain, "--pretokenized", "-o", model],
        [tlm, f"-tr={marked}", "-n=3", "-lm=ikn", "-ps=no", f"-obin={binary}"],
        [sys.executable, "-c", _NLTK, plain],
    )
    ours, irstlm, nltk = side_by_side(_TRAINING_RUNS, *(partial(measure, command, [0]) for command in commands))
    for name, peer, target in (("IRSTLM", irstlm, 5), ("nltk.lm", nltk, 10)):
        ratio = peer.seconds / ours.seconds
        times = f"{ours.seconds:.2f} s", f"{name}: {peer.seconds:.1f} s"
        yield Row("Training Kneser-Ney trigrams on 2 M words", *times, f"{ratio:.1f}×", f"≥ {target}×", ratio >= target)

    measure([compile_lm, "--text=yes", binary, arpa], statuses=[0])
    theirs = _known_perplexity(arpa, held_out)
    lm.write_arpa(lm.Model.open(model), arpa)
    own = _known_perplexity(arpa, held_out)
    figures = f"{own:.1f}", f"IRSTLM: {theirs:.1f}", f"{own / theirs:.3f}×"
    yield Row("Its held-out perplexity, of known words", *figures, "≤ 1×", own <= theirs)


def _known_perplexity(arpa: Path, lines: list[str]) -> float:
    """By kenlm, for both. Unknown words are left out, since IRSTLM gives each the probability of the whole class."""
    model = _kenlm(arpa)
    known = [log10 for line in lines for log10, _, unknown in model.full_scores(line) if not unknown]
    return 10 ** (-math.fsum(known) / len(known))


def _kenlm(arpa: Path) -> Any:
    kenlm = import_module("kenlm")
    quiet = kenlm.Config()
    quiet.show_progress, quiet.arpa_complain = False, kenlm.ARPALoadComplain.NONE
    return kenlm.Model(str(arpa), quiet)


def _scale(bench: Bench) -> Iterator[Row]:
    """Running text, so finding its sentences and tokens is part of the work."""
    model = bench.folder / "large.model"
    small = measure([*bench.trigrammar, "train", bench.varied_text(10**7, TRAINING_NOISE), "-o", model], statuses=[0])
    used = f"{small.seconds:.1f} s, {small.peak_mib:,.0f} MiB"
    met = small.seconds <= 20 and small.peak_mib <= 1536
    yield Row("`train` on 10 M words of running text", used, "", "", "≤ 20 s, 1.5 GiB", met)
    text = bench.varied_text(10**8, TRAINING_NOISE)
    large = measure([*bench.trigrammar, "train", text, "-o", model], statuses=[0])
    text.unlink()
    row = growth("`train` on 100 M words", small, large, 12)
    yield row._replace(target="≤ 12× the time, 4 GiB", met=bool(row.met) and large.peak_mib <= 4096)
