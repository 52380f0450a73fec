"""The commands about errors: check finds them, fix mends them, and rules lists what is looked for."""

import argparse
import os
import sys
from collections.abc import Iterable
from contextlib import closing
from typing import TYPE_CHECKING

from app.commands import assistance, common, documents, terminal
from app.commands.findings import Checker
from app.commands.inputs import Inputs
from lm.assist.results import ALL_KINDS, HINT, SENSITIVITIES, Finding, Options
from lm.errors import TrigrammarError

if TYPE_CHECKING:
    from lm.text.formats.edits import Edit

_FOUND, _UNREADABLE = 1, 2


def register(subparsers: common.Subparsers) -> None:
    check = assistance.add_command(subparsers, "check", "find errors and offer fixes", _check, several=True)
    check.add_argument("--hints", action="store_true", help="also report unknown words, consistency and style")
    check.add_argument("--follow", action="store_true", help="also check the files that a LaTeX file includes")
    fix = assistance.add_command(subparsers, "fix", "apply the first fix of every error", _fix)
    fix.add_argument("-o", "--output", metavar="OUT", help="the file to write, which may be FILE (default: print it)")
    fix.add_argument("--track", action="store_true", help="write the fixes to a Word document as tracked changes")
    fix.add_argument("--author", metavar="NAME", help="the name on tracked changes (default: your account's)")
    for parser in (check, fix):
        documents.add_format(parser)
        assistance.add_variety(parser)
        add = parser.add_argument
        about = f"how readily wording is questioned (default: {Options().sensitivity})"
        add("--sensitivity", choices=SENSITIVITIES, help=about)
        add("--learner", action=argparse.BooleanOptionalAction, help="English is not the writer's first language")
        add("--disable", action="append", default=[], metavar="RULE", help="switch a rule off; see “trigrammar rules”")
        add("--isolated", action="store_true", help="ignore any trigrammar.toml")
    common.add_json(common.add_command(subparsers, "rules", "list the rules behind the findings", _rules))


def _check(args: argparse.Namespace) -> int:
    several = len(args.files) > 1 or args.follow or os.path.isdir(args.files[0])
    status, explained = 0, {""}
    with closing(Checker(args, args.files)) as checker:
        inputs = Inputs(args, checker.options)
        for document, findings in checker.findings(inputs.texts()):
            for finding in findings:
                status = _FOUND
                if args.json:
                    row = _as_json(finding, document)
                    common.print_json(row | {"file": document.name} if several else row)
                    continue
                print(terminal.one_line(_as_line(finding, document)))
                if finding.explanation not in explained:
                    explained.add(finding.explanation)
                    print(terminal.one_line(f"    {_unwrapped(finding.explanation)}"))
    return _UNREADABLE if inputs.failed else status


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
        "severity": finding.severity,
    }


def _as_line(finding: Finding, document: documents.Document) -> str:
    written = _quoted([document.text[finding.start : finding.end]])
    fixes = f" → {_quoted(finding.suggestions)}" if finding.suggestions else ""
    message = _unwrapped(finding.message)
    kind = f"{finding.kind} hint" if finding.severity == HINT else finding.kind
    return f"{document.where(finding.start)}: {kind}: {message} [{written}{fixes}] ({finding.rule})"


def _unwrapped(text: str) -> str:
    return text.replace("\n", " ")


def _quoted(texts: Iterable[str]) -> str:
    return ", ".join(f"“{_unwrapped(text)}”" for text in texts)


def _fix(args: argparse.Namespace) -> int:
    from lm.files import write_bytes

    output = None if args.output == "-" else args.output
    track = args.track or args.author is not None
    if documents.is_word(args.file, args):
        documents.check_word_output(args.file, output)
    elif track:
        raise TrigrammarError("Only a Word document can hold tracked changes. Leave out --track and --author.")
    if output is not None:
        common.check_output(output)
    with closing(Checker(args, [args.file])) as checker:
        inputs, document = Inputs(args, checker.options), documents.read(args.file, args)
        if args.file != "-" and not args.format and isinstance(document, documents.TextDocument):
            document.refuse_data_and_code()
        if isinstance(document, documents.WordDocument):
            document.track, document.author = track, args.author or ""
        texts = [] if inputs.is_excluded(args.file) else [inputs.text(document, args.file)]
        findings = [finding for _, found in checker.findings(texts) for finding in found]
    edits = _first_fixes(findings)
    data, text, refused = document.edited(edits)
    for (start, _, _), reason in refused.items():
        common.warn(f"{document.where(start)}: a finding was left. {reason}")
    fixed = len(edits) - len(refused)
    counts = {"fixed": fixed, "left": len(findings) - fixed}
    if output is not None:
        write_bytes(output, data, devices=True)
        if args.json:
            common.print_json(counts)
        elif not common.is_standard_output(output):
            print("{}: {fixed:,} fixed, {left:,} left.".format(terminal.one_line(output), **counts))
    elif args.json:
        common.print_json({"text": text, **counts})
    elif terminal.is_terminal(sys.stdout):  # A terminal shows UTF-8, whatever the file is in.
        print(text, end="")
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

    kinds = list(ALL_KINDS)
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
