"""The commands that go on from the end of each line: suggest and complete."""

import argparse

from app.commands import assistance, common, progress


def register(subparsers: common.Subparsers) -> None:
    for name, summary, run, usual in (
        ("suggest", "offer the next word, or the rest of the last one, for each line", _suggest, 5),
        ("complete", "finish each line with the likeliest several words", _complete, 3),
    ):
        parser = assistance.add_command(subparsers, name, summary, run)
        assistance.add_variety(parser)
        parser.add_argument(
            "-n", type=common.positive, default=usual, help="how many to offer for a line (default: %(default)s)"
        )


def _suggest(args: argparse.Namespace) -> int:
    assistant = assistance.assistant(args)
    for line in progress.through("Suggesting", common.read_lines(args)):
        words = assistant.suggest(line, n=args.n).words
        if args.json:
            common.print_json(words)
        else:
            print(" ".join(words))
    return 0


def _complete(args: argparse.Namespace) -> int:
    assistant = assistance.assistant(args)
    for line in progress.through("Completing", common.read_lines(args)):
        whole = [line + rest for rest in assistant.complete(line, args.n)]
        if args.json:
            common.print_json(whole)
        else:
            print("\t".join(whole))
    return 0
