"""The options of the commands that help with a text, and the assistant that they ask for."""

import argparse
from collections.abc import Callable
from typing import TYPE_CHECKING

from app.commands import common, progress
from lm.assist.results import VARIETIES, Options

if TYPE_CHECKING:
    from lm.assist.assistant import Assistant
    from lm.neural.model import NeuralModel


def add_command(
    subparsers: common.Subparsers,
    name: str,
    summary: str,
    run: Callable[[argparse.Namespace], int],
    *,
    several: bool = False,
    neural: bool = True,
) -> argparse.ArgumentParser:
    """Add a command that reads one file, or `several`, and may use the `neural` model."""
    parser = common.add_command(subparsers, name, summary, run)
    common.add_input(parser, several)
    common.add_json(parser)
    common.add_model(parser)
    parser.set_defaults(neural=False)
    if neural:
        parser.add_argument("--neural", action="store_true", help="ask the neural model too, which is slower")
    return parser


def add_variety(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--variety", choices=VARIETIES, default=Options().variety, help="the spelling to keep to (default: %(default)s)"
    )


def assistant(args: argparse.Namespace) -> "Assistant":
    """An assistant with the options given, and with the writer's data: dictionary, blocked words and corpora."""
    from app.corpora.library import CorpusLibrary
    from app.storage.blocked import Blocked
    from app.storage.dictionary import Dictionary
    from lm.assist.assistant import Assistant

    progress.report("Opening the models")
    dictionary, blocked, library = Dictionary(), Blocked(), CorpusLibrary()
    chosen = {name: getattr(args, name) for name in ("sensitivity", "variety", "learner") if name in args}
    rules = frozenset(rule.strip() for rules in getattr(args, "disable", ()) for rule in rules.split(","))
    options = Options(dictionary=dictionary.words(), blocked=blocked.words(), disabled_rules=rules, **chosen)
    made = Assistant(common.open_model(args), library.active(), options, neural=_neural() if args.neural else None)
    common.warn_all([*dictionary.problems, *blocked.problems, *library.problems])
    return made


def _neural() -> "NeuralModel":
    from app.neural.store import open_model

    return open_model()
