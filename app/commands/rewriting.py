"""The commands that put back what a text lacks: fill its small words, and case its letter case."""

import argparse

from app.commands import assistance, common, documents, progress

_NO_WORD = "(no word)"
_SHOWN = 5


def register(subparsers: common.Subparsers) -> None:
    fill = assistance.add_command(
        subparsers, "fill", "rank the articles and prepositions that fit each blank (___)", _fill
    )
    fill.add_argument("--apply", action="store_true", help="print the text with every blank filled")
    case = assistance.add_command(
        subparsers, "case", "restore the letter case of text in capitals or in lower case", _case, neural=False
    )
    for parser in (fill, case):
        documents.add_format(parser)


def _fill(args: argparse.Namespace) -> int:
    from lm.assist.blanks.fill import filled
    from lm.text.formats.edits import applied

    assistant = assistance.assistant(args)
    document = documents.read_text(args.file, args)
    blanks = assistant.fill(document.text, document.format, progress=progress.reporter("Filling"))
    if args.apply:
        document.print(applied(document.text, sorted(filled(document.text, blanks))), args.json)
        return 0
    for blank in blanks:
        if args.json:
            common.print_json({"start": blank.start, "end": blank.end, "suggestions": blank.suggestions})
        else:
            ranked = zip(blank.suggestions[:_SHOWN], blank.probabilities, strict=False)
            print(f"{document.where(blank.start)}: " + ", ".join(f"{word or _NO_WORD} {p:.0%}" for word, p in ranked))
    return 0


def _case(args: argparse.Namespace) -> int:
    assistant = assistance.assistant(args)
    document = documents.read_text(args.file, args)
    text = assistant.restore_case(document.text, document.format, progress=progress.reporter("Restoring case"))
    document.print(text, args.json)
    return 0
