"""The commands that help with a text: check, suggest, complete, fill, case and detect."""

import argparse
import sys
from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate
from typing import TYPE_CHECKING

from app.commands import common
from lm.assist.results import SENSITIVITIES, VARIETIES, Options
from lm.errors import TrigrammarError

if TYPE_CHECKING:
    from lm.assist.assistant import Assistant
    from lm.text.decoding import Decoded

_NO_WORD = "(no word)"


def register(subparsers: common.Subparsers) -> None:
    parsers = {}
    for name, summary, run in (
        ("check", "find errors and offer fixes", _check),
        ("suggest", "offer the next word, or the rest of the last one, for each line", _suggest),
        ("complete", "finish each line with the likeliest several words", _complete),
        ("fill", "rank the articles and prepositions that fit each blank (___)", _fill),
        ("case", "restore the letter case of text in capitals or in lower case", _case),
        ("detect", "name the language of each line", _detect),
    ):
        parser = parsers[name] = common.add_command(subparsers, name, summary, run)
        common.add_input(parser, several=name == "check")
        common.add_json(parser)
        common.add_model(parser)
    usual = Options()
    parsers["check"].add_argument(
        "--sensitivity",
        choices=SENSITIVITIES,
        default=usual.sensitivity,
        help="how readily wording is questioned (default: %(default)s)",
    )
    for name in ("check", "suggest", "complete"):
        parsers[name].add_argument(
            "--variety", choices=VARIETIES, default=usual.variety, help="the spelling to keep to (default: %(default)s)"
        )
    for name, default in (("suggest", 5), ("complete", 3)):
        parsers[name].add_argument(
            "-n", type=common.positive, default=default, help="how many to offer for a line (default: %(default)s)"
        )
    parsers["fill"].add_argument("--apply", action="store_true", help="print the text with every blank filled")


def _assistant(args: argparse.Namespace) -> "Assistant":
    """The assistant of the editor: the writer's dictionary and enabled corpora, with the options given."""
    from app.corpora.library import CorpusLibrary
    from app.storage.dictionary import Dictionary
    from lm.assist.assistant import Assistant

    model = common.open_model(args)
    dictionary, library = Dictionary(), CorpusLibrary()
    chosen = {name: getattr(args, name) for name in ("sensitivity", "variety") if name in args}
    assistant = Assistant(model, library.active(), Options(dictionary=dictionary.words(), **chosen))
    common.warn_all([*dictionary.problems, *library.problems])
    return assistant


def _check(args: argparse.Namespace) -> int:
    assistant = _assistant(args)
    status = 0
    for file in args.files:
        try:
            text = common.read_input(file, args.encoding).text
        except TrigrammarError as error:
            common.warn(str(error))
            status = 2
            continue
        name, places = common.input_name(file), _Places(text)
        for finding in assistant.check(text):
            status = status or 1
            line, column = places.of(finding.start)
            if args.json:
                row = {"start": finding.start, "end": finding.end, "line": line, "kind": finding.kind}
                row |= {"message": finding.message, "suggestions": finding.suggestions}
                common.print_json(row | {"file": name} if len(args.files) > 1 else row)
            else:
                fixes = f" → {_quoted(finding.suggestions)}" if finding.suggestions else ""
                marked = _quoted([text[finding.start : finding.end]])
                print(f"{name}:{line}:{column}: {finding.kind}: {_one_line(finding.message)} [{marked}{fixes}]")
    return status


def _suggest(args: argparse.Namespace) -> int:
    lines = common.read_lines(args)
    for suggestions in _assistant(args).suggest_many(lines, args.n):
        if args.json:
            common.print_json(suggestions.words)
        else:
            print(" ".join(suggestions.words))
    return 0


def _complete(args: argparse.Namespace) -> int:
    lines = common.read_lines(args)
    assistant = _assistant(args)
    for line in lines:
        whole = [line + rest for rest in assistant.complete(line, args.n)]
        if args.json:
            common.print_json(whole)
        else:
            print("\t".join(whole))
    return 0


def _fill(args: argparse.Namespace) -> int:
    from lm.assist.blanks.fill import filled

    decoded = common.read_input(args.file, args.encoding)
    text = decoded.text
    blanks = _assistant(args).fill(text)
    if args.apply:
        pieces, at = [], 0
        for start, end, replacement in sorted(filled(text, blanks)):
            pieces += [text[at:start], replacement]
            at = end
        _print_document(args, decoded, "".join(pieces) + text[at:])
        return 0
    name, places = common.input_name(args.file), _Places(text)
    for blank in blanks:
        if args.json:
            common.print_json({"start": blank.start, "end": blank.end, "suggestions": blank.suggestions})
        else:
            line, column = places.of(blank.start)
            ranked = zip(blank.suggestions[:5], blank.probabilities, strict=False)
            print(f"{name}:{line}:{column}: " + ", ".join(f"{word or _NO_WORD} {p:.0%}" for word, p in ranked))
    return 0


def _case(args: argparse.Namespace) -> int:
    decoded = common.read_input(args.file, args.encoding)
    _print_document(args, decoded, _assistant(args).restore_case(decoded.text))
    return 0


def _detect(args: argparse.Namespace) -> int:
    from lm.assist.language.detect import LANGUAGE_NAMES, detect_many

    common.open_model(args)  # Languages have models of their own, but a wrong --model is still an error.
    for language in detect_many(common.read_lines(args)):
        if args.json:
            common.print_json({"language": language})
        else:
            print(f"{language}\t{LANGUAGE_NAMES[language]}" if language else "-\tunknown")
    return 0


def _print_document(args: argparse.Namespace, decoded: "Decoded", text: str) -> None:
    """Print a changed document in UTF-8, with the line ends that it came with."""
    if args.json:
        common.print_json({"text": text})
    elif sys.stdout is not None:
        data = memoryview(decoded.encode(text, "utf-8"))
        while data:  # Under `python -u` the stream is raw, and may take only a part.
            data = data[sys.stdout.buffer.write(data) :]


def _one_line(text: str) -> str:
    return text.replace("\n", " ")


def _quoted(texts: Iterable[str]) -> str:
    return ", ".join(f"“{_one_line(text)}”" for text in texts)


class _Places:
    """Turns offsets into lines and columns, both counted from 1."""

    def __init__(self, text: str) -> None:
        self._starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]

    def of(self, offset: int) -> tuple[int, int]:
        line = bisect_right(self._starts, offset)
        return line, offset - self._starts[line - 1] + 1
