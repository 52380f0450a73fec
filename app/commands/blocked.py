"""The `blocked` command: the words that are never suggested."""

import argparse

from app.commands import common, terminal
from app.storage.blocked import Blocked
from lm.errors import TrigrammarError


def register(subparsers: common.Subparsers) -> None:
    parser = common.add_command(subparsers, "blocked", "list, add or remove words that are never suggested", _list)
    parser.set_defaults(json=False)
    actions = parser.add_subparsers(title="actions", metavar="ACTION")
    common.add_json(common.add_command(actions, "list", "print every blocked word and phrase", _list))
    for name, summary, run in (("add", "never suggest these", _add), ("remove", "suggest these again", _remove)):
        common.add_command(actions, name, summary, run).add_argument("words", nargs="+", metavar="WORD")


def _list(args: argparse.Namespace) -> int:
    blocked = Blocked()
    for word in sorted(blocked.words()):
        if args.json:
            common.print_json(word)
        else:
            print(terminal.one_line(word))
    common.warn_all(blocked.problems)
    return 0


def _add(args: argparse.Namespace) -> int:
    blocked = Blocked()
    blocked.add(*args.words)
    common.warn_all(blocked.problems)
    return 0


def _remove(args: argparse.Namespace) -> int:
    blocked = Blocked()
    absent = blocked.remove(*args.words)
    common.warn_all(blocked.problems)
    if absent:
        raise TrigrammarError(f"Not blocked: {', '.join(absent)}. See “trigrammar blocked list”.")
    return 0
