"""The commands that use a language model as such: score, evaluate, export and generate; and those that build one."""

import argparse
import json
import math
from dataclasses import asdict
from functools import partial
from itertools import starmap
from typing import TYPE_CHECKING

from app.commands import building, common, progress
from app.figures import finite, perplexity_text
from lm.ngram.settings import NOT_PROBABILITIES

if TYPE_CHECKING:
    from lm.ngram.model import Model

_LINES = 1000


def register(subparsers: common.Subparsers) -> None:
    building.register(subparsers)
    for name, summary, run in (
        ("score", "print the log10 probability of each sentence", _score),
        ("evaluate", "measure perplexity, unknown words and next-word accuracy on a text", _evaluate),
    ):
        parser = common.add_command(subparsers, name, summary, run)
        common.add_input(parser)
        common.add_model(parser)
        common.add_json(parser)
        parser.add_argument(
            "--pretokenized",
            action=argparse.BooleanOptionalAction,
            help=f"{building.PRETOKENIZED} (default: as the model was trained)",
        )

    parser = common.add_command(subparsers, "export", "write a model as an ARPA file", _export)
    common.add_model(parser)
    common.add_json(parser)
    parser.add_argument(
        "-o", "--output", required=True, metavar="OUT.arpa", help="the file to write; .gz compresses it"
    )

    parser = common.add_command(subparsers, "generate", "sample sentences from a model", _generate)
    common.add_model(parser)
    common.add_json(parser)
    parser.add_argument("-n", type=common.positive, default=5, metavar="N", help="how many (default: 5)")
    parser.add_argument("--seed", type=int, metavar="S", help="a whole number; the same one gives the same sentences")
    parser.add_argument("--prompt", default="", metavar="TEXT", help="what each sentence begins with")


def _model(args: argparse.Namespace) -> "Model":
    if model := common.open_model(args):
        return model
    from lm.assist.models.builtin import base_model

    return base_model()


def _label(model: "Model") -> dict[str, bool]:
    """Says that the model's scores are not probabilities, if they are not; and gives the same as a JSON field."""
    if model.meta.get("smoothing") != "stupid":
        return {}
    common.warn(NOT_PROBABILITIES)
    return {"proper": False}


def _score(args: argparse.Namespace) -> int:
    from lm.ngram.query.scoring import score

    model = _model(args)
    text = common.read_text(args)
    progress.report("Scoring")
    scores = score(model, text, pretokenized=args.pretokenized)
    label = _label(model)
    if scores and not args.json:
        print(f"{'log10':>10} {'tokens':>6} {'unknown':>7}  sentence")
    line = partial(_json_line, ', "proper": false' if label else "") if args.json else _table_line
    for at in range(0, len(scores), _LINES):
        print("\n".join(starmap(line, scores[at : at + _LINES])))
    return 0


def _json_line(label: str, text: str, log10: float, tokens: int, oov: int) -> str:
    # A dictionary for each sentence would take longer to print than the sentence takes to score.
    quoted = json.dumps(text, ensure_ascii=text.isascii() or not text.isprintable())
    number = log10 if math.isfinite(log10) else "null"
    return f'{{"text": {quoted}, "log10": {number}, "tokens": {tokens}, "oov": {oov}{label}}}'


def _table_line(text: str, log10: float, tokens: int, oov: int) -> str:
    return f"{log10:10.4f} {tokens:6} {oov:7}  {' '.join(text.split())}"


def _evaluate(args: argparse.Namespace) -> int:
    from lm.ngram.query.scoring import evaluate

    model = _model(args)
    text = common.read_text(args)
    progress.report("Evaluating")
    result = evaluate(model, text, pretokenized=args.pretokenized)
    label = _label(model)
    if args.json:
        common.print_json({**{name: finite(value) for name, value in asdict(result).items()}, **label})
        return 0
    print(f"Sentences         {result.sentences:,}")
    print(f"Words             {result.words:,}")
    print(f"Perplexity        {perplexity_text(result.perplexity)}")
    print(f"  of known words  {perplexity_text(result.perplexity_known)}")
    print(f"Unknown words     {result.oov_rate:.2%}")
    print(f"Next word first   {result.top1:.2%}")
    print(f"  in the top 3    {result.top3:.2%}")
    if math.isinf(result.perplexity):
        print("The model gives a word of this text probability zero. A smoothed model would not.")
    return 0


def _export(args: argparse.Namespace) -> int:
    from lm.ngram.arpa.writer import write_arpa

    common.check_output(args.output, [args.model] if args.model else [])
    model = _model(args)
    progress.report("Writing")
    write_arpa(model, args.output)
    if model.meta.get("smoothing") == "mle":
        common.warn("ARPA has no exact zero, so each probability of zero is written as -99.")
    if args.json:
        common.print_json({"order": model.order, "ngrams": model.sizes})
    return 0


def _generate(args: argparse.Namespace) -> int:
    from lm.assist.suggest.generate import generate

    sentences = generate(common.open_model(args), args.n, seed=args.seed, prompt=args.prompt)
    for number, sentence in enumerate(sentences, 1):
        progress.report("Generating", number / args.n)
        (common.print_json if args.json else print)(sentence)
    return 0
