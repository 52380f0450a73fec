"""The commands that build language models from a corpus: train and compare."""

import argparse
import math
import os
from collections.abc import Callable, Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from app.commands import common, progress
from app.figures import finite, parameters_text, perplexity_text
from lm.errors import TrigrammarError
from lm.ngram.settings import BOUNDARIES, MAX_ORDER, NOT_PROBABILITIES, SMOOTHINGS

if TYPE_CHECKING:
    from lm.ngram.comparison import Trial
    from lm.ngram.model import Model

PRETOKENIZED = "a line is a sentence and spaces part its tokens, taken exactly as written"
_ARPA_ENDINGS = (".arpa", ".arpa.gz")
#: The options that train and compare both pass on.
_SHARED = ("pretokenized", "boundaries", "min_count", "max_words", "classes")
#: The share of training that goes on reading, for the progress line.
_READING = 0.6


def register(subparsers: common.Subparsers) -> None:
    parser = _add(subparsers, "train", "build an n-gram model from text", _train)
    add = parser.add_argument
    add(
        "-o", "--output", required=True, metavar="MODEL", help="the file to write; ARPA if it ends in .arpa or .arpa.gz"
    )
    add("--order", type=int, default=3, metavar="N", help=f"the longest n-gram, from 1 to {MAX_ORDER} (default: 3)")
    add("--smoothing", default="kneser-ney", metavar="NAME", help=f"{', '.join(SMOOTHINGS)} (default: kneser-ney)")
    add("--k", type=float, help="what add-k adds to each count (default: 1)")
    add("--lambdas", type=_list_of(_fraction), metavar="L,L,…", help="interpolation's weights, highest order first")
    add("--discount", type=float, metavar="D", help="a fixed discount for katz, absolute (default: 0.75) or kneser-ney")
    add("--alpha", type=float, metavar="A", help="stupid backoff's factor (default: 0.4)")
    add("--prune", type=_list_of(int), default=[], metavar="N,…", help="drop n-grams this rare, from bigrams up")
    add("--quantise", action="store_true", help="store probabilities in 16 bits, for a smaller file")

    parser = _add(subparsers, "compare", "build many models from one text, and print their perplexities", _compare)
    add = parser.add_argument
    add("--orders", type=_list_of(int), default=[1, 2, 3], metavar="N,…", help="the orders (default: 1,2,3)")
    add("--smoothings", type=_list_of(str), default=list(SMOOTHINGS), metavar="NAME,…", help="(default: all)")
    add("--test", metavar="FILE", help="the text to test on (default: a tenth of the corpus)")
    add("--no-tune", dest="tune", action="store_false", help="keep the usual parameters")


def _add(
    subparsers: common.Subparsers, name: str, summary: str, run: Callable[[argparse.Namespace], int]
) -> argparse.ArgumentParser:
    parser = common.add_command(subparsers, name, summary, run)
    parser.add_argument("paths", nargs="*", metavar="CORPUS", help="files, folders or archives; - for standard input")
    common.add_json(parser)
    add = parser.add_argument_group("reading the text").add_argument
    add("--corpus", metavar="NAME", help="use a corpus of the editor's menu in place of files")
    add("--dev", metavar="FILE", help="held-out text on which to tune the parameters not given")
    add("--pretokenized", action="store_true", help=PRETOKENIZED)
    add("--boundaries", choices=BOUNDARIES, default="both", help="which sentence markers count (default: both)")
    add("--min-count", type=common.positive, default=1, metavar="N", help="rarer words become <unk>")
    add("--max-words", type=common.positive, metavar="N", help="all but the N commonest words become <unk>")
    add("--classes", type=_list_of(str), default=[], metavar="numbers,names", help="count these as <num> and <name>")
    common.add_encoding(parser)
    return parser


def _list_of(kind: Callable[[str], object]) -> Callable[[str], list[Any]]:
    def parse(text: str) -> list[Any]:
        try:
            return [kind(item.strip()) for item in text.split(",")]
        except (ValueError, ZeroDivisionError):
            what = "whole numbers" if kind is int else "numbers"
            raise argparse.ArgumentTypeError(f"“{text}” is not a list of {what} with commas between") from None

    return parse


def _fraction(text: str) -> float:
    """As in "0.25" or "1/3"."""
    above, slash, below = text.partition("/")
    return float(above) / float(below) if slash else float(text)


class _Texts:
    """Reads the texts of one command. What goes wrong with single files collects in `problems`."""

    def __init__(self, args: argparse.Namespace, *held_out: str | None) -> None:
        self._paths: list[str] = args.paths or ([] if args.corpus else ["-"])
        self.inputs = [*self._paths, *(path for path in held_out if path is not None)]
        self.problems: list[str] = []
        self._name, self._encoding = args.corpus, args.encoding
        if args.corpus and args.paths:
            raise TrigrammarError("Both files and --corpus were given. Choose one or the other.")
        if self.inputs.count("-") > 1:
            raise TrigrammarError("Standard input can stand for only one text. Name a file for the others.")
        for path in self.inputs:
            if path != "-" and not os.path.exists(path):
                raise TrigrammarError(f"{path} does not exist. Check the name and the folder.")
        common.make_way_for_typing(self.inputs)

    def corpus(self, on_progress: Callable[[float], object]) -> Iterator[str]:
        if not self._name:
            return self._read(self._paths, on_progress)
        from app.corpora.library import CorpusLibrary

        return CorpusLibrary().text(self._name)

    def held_out(self, path: str | None) -> Iterator[str] | None:
        return None if path is None else self._read([path])

    def _read(self, paths: list[str], on_progress: Callable[[float], object] | None = None) -> Iterator[str]:
        from app.corpora.sources import texts

        before, empty = len(self.problems), True
        for piece in texts(paths, self.problems.append, self._encoding, on_progress):
            empty = False
            yield piece
        if empty and self.problems[before:]:
            raise TrigrammarError(self.problems[before])


def _train(args: argparse.Namespace) -> int:
    from lm.ngram.arpa.writer import check_exportable, write_arpa
    from lm.ngram.estimation.training import train

    texts = _Texts(args, args.dev)
    common.check_output(args.output, texts.inputs)
    if as_arpa := args.output.lower().endswith(_ARPA_ENDINGS):
        check_exportable(args.smoothing, args.order)
    names = (*_SHARED, "order", "smoothing", "k", "lambdas", "discount", "alpha", "prune", "quantise")
    model = train(
        texts.corpus(lambda done: progress.report("Reading", done * _READING)),
        dev=texts.held_out(args.dev),
        progress=lambda done: progress.report("Estimating", _READING + done * (1 - _READING)),
        **{name: getattr(args, name) for name in names},
    )
    progress.report("Saving")
    (write_arpa if as_arpa else type(model).save)(model, args.output)
    common.warn_all([*texts.problems, *(f"note: {note}" for note in model.notes)])
    if args.json:
        facts = {name: model.meta[name] for name in ("smoothing", "parameters", "tuned", "sentences", "tokens")}
        common.print_json({"order": model.order, "ngrams": model.sizes, **facts, "notes": model.notes})
    else:
        print(_summary(model, args.output))
    return 0


def _summary(model: "Model", path: str) -> str:
    meta = model.meta
    rows = {
        "Model": f"{path}: {SMOOTHINGS[meta['smoothing']]}, order {model.order}",
        "Sentences": f"{meta['sentences']:,}",
        "Tokens": f"{meta['tokens']:,}",
        "N-grams": " + ".join(f"{size:,}" for size in model.sizes),
        "Tuned" if meta["tuned"] else "Using": parameters_text(meta["parameters"]),
    }
    return "\n".join(f"{name:<10} {value}" for name, value in rows.items() if value)


def _compare(args: argparse.Namespace) -> int:
    from lm.ngram.comparison import compare

    texts = _Texts(args, args.dev, args.test)
    text = texts.corpus(lambda done: progress.report("Reading", done))
    options = {name: getattr(args, name) for name in (*_SHARED, "orders", "smoothings", "tune")}
    trials = []
    for trial in compare(text, dev=texts.held_out(args.dev), test=texts.held_out(args.test), **options):
        trials.append(trial)
        progress.report("Comparing", len(trials) / (len(set(args.orders)) * len(set(args.smoothings))))
        if args.json:
            perplexities = {name: finite(getattr(trial, name)) for name in ("perplexity", "perplexity_known")}
            common.print_json(asdict(trial) | perplexities, flush=True)
    common.warn_all(texts.problems)
    if not args.json:
        _print_table(trials)
    return 0


def _print_table(trials: "list[Trial]") -> None:
    first = trials[0]
    print(f"Perplexity of the known words among {first.test_tokens:,} held-out tokens ({first.oov_rate:.1%} unknown),")
    print(f"after training on {first.train_tokens:,}. Lower is better.\n")
    print(" " * 22 + "".join(f"{f'order {order}':>11}" for order in dict.fromkeys(trial.order for trial in trials)))
    for smoothing in dict.fromkeys(trial.smoothing for trial in trials):
        row = [trial for trial in trials if trial.smoothing == smoothing]
        name = SMOOTHINGS[smoothing] + ("" if row[0].proper else " *")
        print(f"{name:<22}" + "".join(f"{perplexity_text(trial.perplexity_known):>11}" for trial in row))
    if ranked := [trial for trial in trials if trial.proper and math.isfinite(trial.perplexity_known)]:
        best = min(ranked, key=lambda trial: trial.perplexity_known)
        print(f"\nBest: {SMOOTHINGS[best.smoothing]}, order {best.order}.")
    if not all(trial.proper for trial in trials):
        print(f"* {NOT_PROBABILITIES}")
