"""The `dictionary` command: the writer's own words."""

import argparse

from app.commands import common, terminal
from app.storage.dictionary import Dictionary
from lm.errors import TrigrammarError


def register(subparsers: common.Subparsers) -> None:
    parser = common.add_command(subparsers, "dictionary", "list, add or remove your own words", _list)
    parser.set_defaults(json=False)
    actions = parser.add_subparsers(title="actions", metavar="ACTION")
    common.add_json(common.add_command(actions, "list", "print every word", _list))
    common.add_command(actions, "add", "stop underlining words", _add).add_argument("words", nargs="+", metavar="WORD")
    common.add_command(actions, "remove", "take words out", _remove).add_argument("words", nargs="+", metavar="WORD")


def _list(args: argparse.Namespace) -> int:
    dictionary = Dictionary()
    for word in sorted(dictionary.words(), key=lambda word: (word.casefold(), word)):
        if args.json:
            common.print_json(word)
        else:
            print(terminal.one_line(word))
    common.warn_all(dictionary.problems)
    return 0


def _add(args: argparse.Namespace) -> int:
    dictionary = Dictionary()
    dictionary.add(*args.words)
    common.warn_all(dictionary.problems)
    return 0


def _remove(args: argparse.Namespace) -> int:
    dictionary = Dictionary()
    absent = dictionary.remove(*args.words)
    common.warn_all(dictionary.problems)
    if absent:
        raise TrigrammarError(f"Not in the dictionary: {', '.join(absent)}. See “trigrammar dictionary list”.")
    return 0
