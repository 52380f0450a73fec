"""The options of the commands that help with a text, and the assistant that they ask for."""

import argparse
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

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
    parser.add_argument("--variety", choices=VARIETIES, help=f"the spelling to keep to (default: {Options().variety})")


def flags(args: argparse.Namespace) -> dict[str, Any]:
    """The fields of `Options` that the command line sets. They override a project's."""
    given = {name: getattr(args, name, None) for name in ("sensitivity", "variety", "learner", "hints")}
    return {name: value for name, value in given.items() if value is not None}


def options(args: argparse.Namespace) -> Options:
    """The options given, with the writer's dictionary and blocked words."""
    from app.storage.blocked import Blocked
    from app.storage.dictionary import Dictionary

    dictionary, blocked = Dictionary(), Blocked()
    rules = frozenset(rule.strip() for rules in getattr(args, "disable", ()) for rule in rules.split(","))
    made = Options(dictionary=dictionary.words(), blocked=blocked.words(), disabled_rules=rules, **flags(args))
    common.warn_all([*dictionary.problems, *blocked.problems])
    return made


def assistant(args: argparse.Namespace, chosen: Options | None = None) -> "Assistant":
    """An assistant with the writer's corpora, and by default with `options(args)`."""
    from app.corpora.library import CorpusLibrary
    from lm.assist.assistant import Assistant

    progress.report("Opening the models")
    library, neural = CorpusLibrary(), _neural() if args.neural else None
    made = Assistant(common.open_model(args), library.active(), chosen or options(args), neural=neural)
    common.warn_all(library.problems)
    return made


def _neural() -> "NeuralModel":
    from app.neural.store import open_model

    return open_model()
