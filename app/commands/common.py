"""What the commands share: their usual arguments, their input and their output."""

import argparse
import json
import os
import stat
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias

from app.commands import progress, terminal
from lm.errors import TrigrammarError

if TYPE_CHECKING:
    from lm.ngram.model import Model
    from lm.text.decoding import Decoded

Subparsers: TypeAlias = "argparse._SubParsersAction[Any]"


class Parser(argparse.ArgumentParser):
    """Reports bad usage as one message, and takes no abbreviations, which a new option could break."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        raise TrigrammarError(f"{message}. See “{self.prog} --help”.")


def add_command(
    subparsers: Subparsers, name: str, summary: str, run: Callable[[argparse.Namespace], int]
) -> argparse.ArgumentParser:
    """Add a command that calls `run` with its arguments and exits with what that returns."""
    parser = subparsers.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
    parser.set_defaults(run=run)
    return parser


def add_input(parser: argparse.ArgumentParser, several: bool = False) -> None:
    """Add FILE, as `file` or the list `files`, and --encoding."""
    about = "a file; - or none for standard input"
    if several:
        parser.add_argument("files", nargs="*", default=["-"], metavar="FILE", help=about)
    else:
        parser.add_argument("file", nargs="?", default="-", metavar="FILE", help=about)
    add_encoding(parser)


def add_encoding(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--encoding", metavar="NAME", help="the input's encoding (default: found from its bytes)")


def add_model(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--model", metavar="PATH", help="a trained model or an ARPA file, in place of the built-in one")


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON value a line")


def positive(text: str) -> int:
    """The type of an argument that is a whole number from 1 up."""
    if not text.isdecimal() or len(text) > 9 or int(text) < 1:
        raise argparse.ArgumentTypeError(f"“{text}” is not a whole number from 1 to 999999999")
    return int(text)


def input_name(file: str) -> str:
    """What messages and findings call FILE."""
    return "<stdin>" if file == "-" else file


def make_way_for_typing(files: Sequence[str]) -> None:
    """Show no progress over what is typed as standard input."""
    if "-" in files and sys.stdin is not None and sys.stdin.isatty():
        progress.stop()


def check_output(output: str, inputs: Sequence[str] = ()) -> None:
    """Refuse, before the work, a file that cannot be written or that is one of the inputs."""
    if not output or os.path.isdir(output) or output == "-":
        raise TrigrammarError(f"“{output}” is not the name of a file. Give -o the file to write.")
    if not os.path.isdir(folder := os.path.dirname(output) or "."):
        raise TrigrammarError(f"The folder {folder} does not exist. Make it, or write the file elsewhere.")
    if os.path.isfile(output) and any(os.path.exists(path) and os.path.samefile(path, output) for path in inputs):
        raise TrigrammarError(f"{output} is also an input, and would be lost. Give -o another name.")


def is_standard_output(path: str) -> bool:
    """Whether the path, such as /dev/stdout, leads where the command prints."""
    try:
        return os.path.samestat(os.stat(path), os.fstat(sys.stdout.fileno()))
    except (AttributeError, OSError, ValueError):
        return False


def read_input(file: str, encoding: str | None = None) -> "Decoded":
    """Read FILE, a pipe or standard input. An encoding that had to be guessed is named on standard error."""
    from lm.text import decoding

    name = input_name(file)
    make_way_for_typing([file])
    try:
        if file == "-":
            if sys.stdin is None:
                raise TrigrammarError("Standard input is closed. Name a file.")
            decoded = decoding.decode(sys.stdin.buffer.read(decoding.MAX_BYTES + 1), name, encoding)
        elif stat.S_IFMT(os.stat(file).st_mode) in (stat.S_IFIFO, stat.S_IFCHR):
            with open(file, "rb") as pipe:
                decoded = decoding.decode(pipe.read(decoding.MAX_BYTES + 1), name, encoding)
        else:
            decoded = decoding.read(file, encoding)
    except OSError as error:
        raise decoding.unreadable(name, error) from None
    if decoded.guessed:
        warn(f"{name} was read as {decoded.label}. If that is wrong, give --encoding.")
    return decoded


def read_text(args: argparse.Namespace) -> str:
    """The text of the FILE that `add_input` added."""
    return read_input(args.file, args.encoding).text


def read_lines(args: argparse.Namespace) -> list[str]:
    """The lines of that FILE, empty ones too, without their ends."""
    text = read_text(args)
    return text.removesuffix("\n").split("\n") if text else []


def open_model(args: argparse.Namespace) -> "Model | None":
    """The model that --model names, or None for the built-in one."""
    if args.model is None:
        return None
    from lm.ngram.model import Model

    return Model.open(args.model)


def print_json(value: object, flush: bool = False) -> None:
    """Print one JSON value on one line, even for a reader that ends lines at U+2028 and its like."""
    line = json.dumps(value, ensure_ascii=False, allow_nan=False)
    if not line.isascii():
        line = line.replace("\x85", "\\u0085").replace("\u2028", "\\u2028").replace("\u2029", "\\u2029")
    print(line, flush=flush)


def warn(message: str) -> None:
    """Print a message on standard error."""
    if sys.stderr is not None:
        print(f"trigrammar: {terminal.escaped(message)}", file=sys.stderr)


def warn_all(messages: Iterable[str]) -> None:
    for message in messages:
        warn(message)
