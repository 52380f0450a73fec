"""The `detect` command: the language of each line."""

import argparse

from app.commands import assistance, common, progress

#: Lines weighed at a time.
_LINES = 5_000


def register(subparsers: common.Subparsers) -> None:
    assistance.add_command(subparsers, "detect", "name the language of each line", _detect, neural=False)


def _detect(args: argparse.Namespace) -> int:
    from lm.assist.language.detect import LANGUAGE_NAMES, detect_many

    common.open_model(args)  # Languages have models of their own, but a wrong --model is still an error.
    lines = common.read_lines(args)
    for at in progress.through("Detecting", range(0, len(lines), _LINES)):
        for language in detect_many(lines[at : at + _LINES]):
            if args.json:
                common.print_json({"language": language})
            else:
                print(f"{language}\t{LANGUAGE_NAMES[language]}" if language else "-\tunknown")
    return 0
