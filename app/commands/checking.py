"""The commands about errors: check finds them, fix mends them, and rules lists what is looked for."""

import argparse
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING

from app.commands import assistance, common, documents, progress
from lm.assist.results import KINDS, SENSITIVITIES, Finding, Options
from lm.errors import TrigrammarError

if TYPE_CHECKING:
    from lm.assist.assistant import Assistant
    from lm.text.formats.edits import Edit

_FOUND, _UNREADABLE = 1, 2


def register(subparsers: common.Subparsers) -> None:
    check = assistance.add_command(subparsers, "check", "find errors and offer fixes", _check, several=True)
    fix = assistance.add_command(subparsers, "fix", "apply the first fix of every finding", _fix)
    fix.add_argument("-o", "--output", metavar="OUT", help="the file to write, which may be FILE (default: print it)")
    for parser in (check, fix):
        documents.add_format(parser)
        assistance.add_variety(parser)
        add = parser.add_argument
        add(
            "--sensitivity",
            choices=SENSITIVITIES,
            default=Options().sensitivity,
            help="how readily wording is questioned (default: %(default)s)",
        )
        add("--learner", action="store_true", help="English is not the writer's first language")
        add("--disable", action="append", default=[], metavar="RULE", help="switch a rule off; see “trigrammar rules”")
    common.add_json(common.add_command(subparsers, "rules", "list the rules behind the findings", _rules))


def _check(args: argparse.Namespace) -> int:
    assistant = assistance.assistant(args)
    several = len(args.files) > 1
    status, explained = 0, {""}
    for number, file in enumerate(args.files, 1):
        try:
            document = documents.read(file, args)
        except TrigrammarError as error:
            common.warn(str(error))
            status = _UNREADABLE
            continue
        for finding in _findings(assistant, document, f" file {number} of {len(args.files)}" if several else ""):
            status = status or _FOUND
            if args.json:
                row = _as_json(finding, document)
                common.print_json(row | {"file": document.name} if several else row)
                continue
            print(_as_line(finding, document))
            if finding.explanation not in explained:
                explained.add(finding.explanation)
                print(f"    {_one_line(finding.explanation)}")
    return status


def _findings(assistant: "Assistant", document: documents.Document, which: str = "") -> list[Finding]:
    return assistant.check(document.text, document.format, progress=progress.reporter(f"Checking{which}"))


def _as_json(finding: Finding, document: documents.Document) -> dict[str, object]:
    return {
        "start": finding.start,
        "end": finding.end,
        "line": document.place(finding.start)[0],
        "kind": finding.kind,
        "message": finding.message,
        "suggestions": finding.suggestions,
        "rule": finding.rule,
        "explanation": finding.explanation,
    }


def _as_line(finding: Finding, document: documents.Document) -> str:
    marked = _quoted([document.text[finding.start : finding.end]])
    fixes = f" → {_quoted(finding.suggestions)}" if finding.suggestions else ""
    message = _one_line(finding.message)
    return f"{document.where(finding.start)}: {finding.kind}: {message} [{marked}{fixes}] ({finding.rule})"


def _one_line(text: str) -> str:
    return text.replace("\n", " ")


def _quoted(texts: Iterable[str]) -> str:
    return ", ".join(f"“{_one_line(text)}”" for text in texts)


def _fix(args: argparse.Namespace) -> int:
    from lm.files import write_bytes
    from lm.text.formats.edits import applied

    output = None if args.output == "-" else args.output
    if documents.is_word(args.file, args):
        documents.check_word_output(args.file, output)
    if output is not None:
        common.check_output(output)
    assistant = assistance.assistant(args)
    document = documents.read(args.file, args)
    findings = _findings(assistant, document)
    edits = _first_fixes(findings)
    data, refused = document.edited(edits)
    for (start, _, _), reason in refused.items():
        common.warn(f"{document.where(start)}: a finding was left. {reason}")
    edits = [edit for edit in edits if edit not in refused]
    counts = {"fixed": len(edits), "left": len(findings) - len(edits)}
    if output is not None:
        write_bytes(output, data, devices=True)
        if args.json:
            common.print_json(counts)
        elif not common.is_standard_output(output):
            print("{}: {fixed:,} fixed, {left:,} left.".format(output, **counts))
    elif args.json:
        common.print_json({"text": applied(document.text, edits), **counts})
    elif sys.stdout is not None and sys.stdout.isatty():  # A terminal shows UTF-8, whatever the file is in.
        print(applied(document.text, edits), end="")
    else:
        documents.print_bytes(data)
    return 0


def _first_fixes(findings: list[Finding]) -> "list[Edit]":
    """The first fix of each finding that has one. Of two that overlap, the earlier wins."""
    edits: list[Edit] = []
    for finding in findings:
        if finding.suggestions and not (edits and finding.start < edits[-1][1]):
            edits.append((finding.start, finding.end, finding.suggestions[0]))
    return edits


def _rules(args: argparse.Namespace) -> int:
    from lm.assist.rules import catalogue

    kinds = list(KINDS)
    rules = sorted(catalogue().values(), key=lambda rule: (kinds.index(rule.kind), rule.id))
    widths = max(len(rule.id) for rule in rules), max(map(len, kinds))
    for rule in rules:
        if args.json:
            common.print_json(
                {"rule": rule.id, "kind": rule.kind, "title": rule.title, "explanation": rule.explanation}
            )
        else:
            print(f"{rule.id:<{widths[0]}}  {rule.kind:<{widths[1]}}  {rule.title}")
    return 0
