"""`lsp` and `serve`: checking for other programs on this computer."""

import argparse
import os
import sys
import threading
from pathlib import Path
from typing import TYPE_CHECKING

from app.commands import common, progress
from lm.errors import TrigrammarError

if TYPE_CHECKING:
    from app.session.session import Session

#: The port at which clients expect LanguageTool.
PORT = 8081
#: Windows notices Ctrl+C only when a wait ends, so there it ends this often, in seconds.
_WAKE_EVERY = 1 if sys.platform == "win32" else None


def register(subparsers: common.Subparsers) -> None:
    lsp = common.add_command(subparsers, "lsp", "run a language server on standard input and output", _lsp)
    # Some clients add this to every server's command.
    lsp.add_argument("--stdio", action="store_true", help=argparse.SUPPRESS)
    serve = common.add_command(subparsers, "serve", "serve LanguageTool's API to programs on this computer", _serve)
    serve.add_argument("--port", type=_port, default=PORT, help="the port, or 0 for any (default: %(default)s)")
    # For the editor: its server has no project, and ends when the editor does, however that ends.
    serve.add_argument("--for-editor", action="store_true", help=argparse.SUPPRESS)
    for parser in (lsp, serve):
        common.add_model(parser)
        parser.add_argument("--neural", action="store_true", help="ask the neural model too, which is slower")


def _port(text: str) -> int:
    if not text.isdecimal() or len(text) > 5 or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"“{text}” is not a port. Give a number from 0 to 65535")
    return int(text)


def _session(args: argparse.Namespace) -> "Session":
    from app.session.session import Session

    progress.stop()
    common.open_model(args)  # A model that cannot be opened is refused here, where the editor would do without it.
    session = Session(args.model)
    if args.neural:
        session.neural.open_now()
        session.neural.failed.append(lambda problem: session.told(f"{problem} Checking goes on without it."))
    return session


def _lsp(args: argparse.Namespace) -> int:
    from app.servers.lsp.server import Server

    if sys.stdin is None or sys.stdout is None:
        raise TrigrammarError("The language server needs standard input and output. Have your editor start it.")
    session = _session(args)
    try:
        # pygls closes its output at the end, so it gets a copy of ours.
        with open(os.dup(sys.stdout.fileno()), "wb") as output:
            Server(session).start_io(stdout=output)
    finally:
        session.stop()
    return 0


def _serve(args: argparse.Namespace) -> int:
    from app.project.settings import project_of
    from app.servers.languagetool.server import Server
    from app.servers.languagetool.service import CheckService

    folder = None if args.for_editor else Path.cwd()
    project_of(folder)  # A mistake in it is refused now.
    session = _session(args)
    session.told.append(common.warn)
    service = CheckService(session, folder)
    with Server(service, args.port) as server:
        try:
            session.start()
            service.warm_up()
            print(f"Serving LanguageTool's API at {server.address} to programs on this computer.", flush=True)
            if args.for_editor:
                threading.Thread(target=_end_with_input, daemon=True).start()
            server.serve_forever(_WAKE_EVERY)  # type: ignore[arg-type]
        finally:
            session.stop()
    return 0


def _end_with_input() -> None:
    while os.read(sys.stdin.fileno(), 1):
        pass
    os._exit(0)
