"""Speaks the Language Server Protocol on standard input and output. All of it runs on the thread of the event loop.

Clients send the whole text with each change, and the session works out which lines differ. The incremental edits of
pygls are not used, since it also ends lines at form feeds and U+2028.
"""

import asyncio
import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from importlib.metadata import version
from typing import Any

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from app.project.settings import project_of, start_project
from app.servers.lsp import actions
from app.servers.lsp.completions import completions
from app.servers.lsp.files import LONG_PAUSE, OpenFile, format_of, path_of
from app.session.log import log_exception, log_path
from app.session.session import Session
from app.session.whole_text import with_every_hint
from lm.assist.results import Options
from lm.errors import TrigrammarError

#: How many seconds a change waits for the next before it is checked.
_PAUSE = 0.05


class Server(LanguageServer):
    def __init__(self, session: Session) -> None:
        super().__init__("trigrammar", version("trigrammar"), types.TextDocumentSyncKind.Full)
        # What pygls logs may quote the text.
        logging.getLogger("pygls").setLevel(logging.CRITICAL)
        self._session = session
        self._files: dict[str, OpenFile] = {}
        self._timers: dict[str, asyncio.TimerHandle] = {}
        #: The version and the underlines that were last published for each file.
        self._published: dict[str, object] = {}
        self._hints = self._completions = False
        self._register()

    def report_server_error(self, error: Exception, source: Any) -> None:
        log_exception(error)
        self._tell(f"Trigrammar could not handle a message from the editor. Its log is {log_path()}.")

    def _register(self) -> None:
        quick_fixes = types.CodeActionOptions(code_action_kinds=[types.CodeActionKind.QuickFix])
        features: list[tuple[str, Callable[..., Any], Any]] = [
            (types.INITIALIZE, self._initialize, None),
            (types.INITIALIZED, self._initialized, None),
            (types.WORKSPACE_DID_CHANGE_CONFIGURATION, lambda params: self._configure(params.settings), None),
            (types.WORKSPACE_DID_CHANGE_WATCHED_FILES, lambda params: self._session.read_all(), None),
            (types.TEXT_DOCUMENT_DID_SAVE, lambda params: self._session.read_all(), None),
            (types.TEXT_DOCUMENT_DID_OPEN, self._open, None),
            (types.TEXT_DOCUMENT_DID_CHANGE, self._change, None),
            (types.TEXT_DOCUMENT_DID_CLOSE, lambda params: self._close(params.text_document.uri), None),
            (types.TEXT_DOCUMENT_CODE_ACTION, self._code_actions, quick_fixes),
            (types.TEXT_DOCUMENT_COMPLETION, self._complete, types.CompletionOptions(trigger_characters=[" "])),
        ]
        # pygls sets attributes on a handler, which a bound method does not allow.
        for name, handler, options in features:
            self.feature(name, options)(partial(handler))
        for name, command in (
            (actions.ADD_TO_DICTIONARY, lambda word: self._session.change_words(add=(word,))),
            (actions.ADD_TO_PROJECT, self._add_to_project),
            (actions.IGNORE, self._ignore),
            (actions.DISABLE_RULE, self._session.switch_rules),
        ):
            self.command(name)(_with_any_arguments(command))

    def _initialize(self, params: types.InitializeParams) -> None:
        loop = asyncio.get_running_loop()

        def wake() -> None:
            with suppress(RuntimeError):  # The loop has closed.
                loop.call_soon_threadsafe(self._session.deliver)

        self._session.wake = wake
        self._session.start()
        self._configure(params.initialization_options)

    def _initialized(self, params: types.InitializedParams) -> None:
        self._session.told.append(self._tell)
        self._session.read_all()

    def _tell(self, message: str) -> None:
        self.window_show_message(types.ShowMessageParams(types.MessageType.Warning, message))

    def _configure(self, settings: object) -> None:
        """Settings may stand by themselves or under "trigrammar". One that is left out stays as it was."""
        settings = settings.get("trigrammar", settings) if isinstance(settings, dict) else None
        if isinstance(settings, dict):
            self._completions = settings.get("completions", self._completions) is True
            self._hints = settings.get("hints", self._hints) is True
            self._session.refreshed()

    def _adjusted(self, options: Options) -> Options:
        return with_every_hint(options) if self._hints else replace(options, hints=False)

    def _open(self, params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        if item.uri in self._files:
            self._close(item.uri)
        if format := format_of(item):
            self._session.read_all()
            file = OpenFile(self._session, item.uri, format, self.workspace.position_encoding or "utf-16")
            file.document.adjust = self._adjusted
            file.document.open(path_of(item.uri))
            file.set_text(item.text, item.version, is_edit=False)
            file.document.changed.append(partial(self._publish, file))
            self._files[item.uri] = file
            self._check(file)

    def _change(self, params: types.DidChangeTextDocumentParams) -> None:
        if (file := self._files.get(params.text_document.uri)) and params.content_changes:
            file.set_text(params.content_changes[-1].text, params.text_document.version, is_edit=True)
            self._later(file, _PAUSE, self._after_change)

    def _after_change(self, file: OpenFile) -> None:
        self._session.read_all()
        self._check(file)
        self._later(file, LONG_PAUSE, self._check)

    def _later(self, file: OpenFile, seconds: float, action: Callable[[OpenFile], None]) -> None:
        if timer := self._timers.get(file.uri):
            timer.cancel()
        self._timers[file.uri] = asyncio.get_running_loop().call_later(seconds, action, file)

    def _check(self, file: OpenFile) -> None:
        file.document.resume()
        self._publish(file)

    def _close(self, uri: str) -> None:
        if file := self._files.pop(uri, None):
            file.document.close()
            if timer := self._timers.pop(uri, None):
                timer.cancel()
            self._published.pop(uri, None)
            self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri=uri, diagnostics=[]))

    def _publish(self, file: OpenFile) -> None:
        """Only once every line of the latest version has been checked, and only what is news."""
        if not file.document.finished():
            return
        spots = list(file.document.underlines.spots())
        if self._published.get(file.uri) != (file.version, spots):
            self._published[file.uri] = file.version, spots
            diagnostics = list(map(file.diagnostic, spots))
            self.text_document_publish_diagnostics(
                types.PublishDiagnosticsParams(uri=file.uri, diagnostics=diagnostics, version=file.version)
            )

    def _code_actions(self, params: types.CodeActionParams) -> list[types.CodeAction | types.Command]:
        file, only = self._files.get(params.text_document.uri), params.context.only
        if not file or (only and not {types.CodeActionKind.QuickFix, types.CodeActionKind.Empty}.intersection(only)):
            return []
        workspace = self.client_capabilities.workspace
        versioned = bool(workspace and workspace.workspace_edit and workspace.workspace_edit.document_changes)
        return actions.Actions(file, versioned).within(params.range, with_kinds=bool(only))

    async def _complete(self, params: types.CompletionParams) -> types.CompletionList:
        if self._completions and (file := self._files.get(params.text_document.uri)):
            return await completions(self._session.worker, file, params.position)
        return types.CompletionList(is_incomplete=False, items=[])

    def _add_to_project(self, uri: str, word: str) -> None:
        """A file with no project gets one, in its workspace folder or else in its own."""
        if path := path_of(uri):
            roots = map(path_of, (*self.workspace.folders, self.workspace.root_uri or ""))
            folder = next((root for root in roots if root in path.parents), None) or path.parent
            try:
                (project_of(path) or start_project(folder)).add_word(word)
            except TrigrammarError as error:
                self._tell(str(error))
            self._session.read_words()

    def _ignore(self, uri: str, text: str, before: str, after: str) -> None:
        if file := self._files.get(uri):
            found = (underline for _, underline in file.document.underlines.spots())
            file.document.ignore(*(u for u in found if (u.text, u.before, u.after) == (text, before, after)))


def _with_any_arguments(command: Callable[..., object]) -> Callable[..., None]:
    """pygls reads a command's signature, and passes the arguments as they came only to one like this."""

    def run(*args: Any) -> None:
        command(*args)

    return run
