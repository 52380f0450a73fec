"""The `trigrammar` command: runs the command that its arguments name, or else the editor."""

import argparse
import io
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from importlib import import_module
from typing import Any

from app import system
from app.commands import progress, terminal
from app.commands.common import Parser, add_model, warn
from lm.errors import TrigrammarError

#: The modules of app.commands, with the commands that each adds. Only the module that is needed is imported.
_MODULES = {
    "checking": ("check", "fix", "rules"),
    "serving": ("lsp", "serve"),
    "suggesting": ("suggest", "complete"),
    "rewriting": ("fill", "case"),
    "detect": ("detect",),
    "dictionary": ("dictionary",),
    "blocked": ("blocked",),
    "corpus": ("corpus",),
    "neural": ("neural",),
    "modelling": ("train", "score", "evaluate", "export", "generate", "compare"),
}
#: Each command, with its module.
COMMANDS = {command: module for module, commands in _MODULES.items() for command in commands}
#: The arguments that name files: several, and one.
_PATH_LISTS, _PATHS = ("files", "paths"), ("file", "output", "model", "dev", "test", "folder")
_BAD_INPUT = 2
_INTERRUPTED = 130  # What a shell reports for SIGINT,
_PIPE_CLOSED = 141  # and for SIGPIPE.


def main(argv: Sequence[str] | None = None, complain: Callable[[str], None] = warn) -> int:
    """Run with the given arguments, by default the process's own, and return the exit status."""
    # Our matrices are small: a pool of BLAS threads would only slow the start and spin while we idle.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        args = _parse(list(sys.argv[1:] if argv is None else argv))
        if not system.shell_expands():
            _expand_paths(args)
        with terminal.escaping(), nullcontext() if args.run is _edit else progress.shown():
            status = args.run(args)
        if sys.stdout is not None:
            sys.stdout.flush()
        return status
    except TrigrammarError as error:
        complain(str(error))
    except KeyboardInterrupt:
        return _INTERRUPTED
    except MemoryError:
        complain("There is not enough memory for this. Close other programs, or use a smaller file.")
    except OSError as error:
        closed = system.is_closed_pipe(error)
        _abandon_output()
        if closed:
            return _PIPE_CLOSED
        complain(f"{error.filename or 'The output cannot be written'}: {error.strerror or error}.")
    return _BAD_INPUT


def editor() -> int:
    """The `trigrammar-editor` command, which Windows starts with no console, and so with no standard streams."""
    return main(complain=system.show_error if sys.stderr is None else warn)


def _expand_paths(args: argparse.Namespace) -> None:
    for name, value in vars(args).items():
        if name in _PATH_LISTS:
            setattr(args, name, [path for pattern in value for path in system.expanded(pattern)])
        elif name in _PATHS and isinstance(value, str):
            first, *others = system.expanded(value)
            if others:
                raise TrigrammarError(f"{value} stands for several files, where one is wanted. Name that one.")
            setattr(args, name, first)


def _parse(argv: list[str]) -> argparse.Namespace:
    # --model may stand before the command as well as after it.
    at = 2 if argv[:1] == ["--model"] else 1 if argv and argv[0].startswith("--model=") else 0
    first = argv[at] if at < len(argv) else ""
    if first in COMMANDS:
        parser = _command_parsers([COMMANDS[first]])[1].get(first)
        if parser is not None:
            return _parse_command(parser, argv[at + 1 :] + argv[:at])
    if {"-h", "--help"} & set(argv) or argv == ["help"]:
        return _command_parsers(list(_MODULES))[0].parse_args(["--help"])
    parser = _editor_parser()
    parser.add_argument("files", nargs="*")
    parser.set_defaults(run=_edit)
    _refuse_mistyped_command(first)
    return parser.parse_intermixed_args(argv)


def _parse_command(parser: argparse.ArgumentParser, argv: list[str]) -> argparse.Namespace:
    args, rest = parser.parse_known_args(argv)
    if not rest:
        return args
    try:
        return parser.parse_intermixed_args(argv)  # An option stands between two files.
    except TypeError:  # That is not possible in a command with commands of its own.
        return parser.parse_args(argv)


def _editor_parser() -> Parser:
    parser = Parser(
        prog="trigrammar",
        usage="trigrammar [--model PATH] [--separate] [FILE...]\n       trigrammar COMMAND [OPTIONS]",
        description="An offline writing assistant. With no command, it opens each FILE in the editor.",
        epilog="“trigrammar COMMAND --help” describes a command.",
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version and exit")
    add_model(parser)
    parser.add_argument(
        "--separate", action="store_true", help="start an editor even if one is running, and wait for it"
    )
    return parser


def _command_parsers(modules: list[str]) -> tuple[Parser, dict[str, Parser]]:
    parser = _editor_parser()
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", prog="trigrammar")
    for module in modules:
        import_module(f"app.commands.{module}").register(subparsers)
    return parser, subparsers.choices


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(f"trigrammar {version('trigrammar')}")
        parser.exit()


def _refuse_mistyped_command(word: str) -> None:
    """Without this, "trigrammar chekc essay.txt" would open the editor on a new file called "chekc"."""
    if word.isalpha() and not os.path.lexists(word):
        from difflib import get_close_matches

        if near := get_close_matches(word.lower(), COMMANDS, n=1, cutoff=0.75):
            raise TrigrammarError(
                f"“{word}” is neither a command nor a file. Did you mean “{near[0]}”? To start a file, write ./{word}."
            )


def _edit(args: argparse.Namespace) -> int:
    from app import display

    display.prepare()
    from app.editor.launch import run

    return run(args.files, args.model, args.separate)


def _abandon_output() -> None:
    """Python flushes standard output as it exits, and would report the same failure again."""
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
