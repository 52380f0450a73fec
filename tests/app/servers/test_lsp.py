"""The language server, as a process of its own. The tests share one for each encoding of positions."""

import asyncio
import json
import os
import re
import sys
from collections import defaultdict
from itertools import count

import pytest
import pytest_asyncio
from lsprotocol import types
from pygls.protocol import default_converter
from pytest_lsp import LanguageClient

pytestmark = pytest.mark.asyncio(loop_scope="module")

PATIENCE = 60
CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2)}
_numbers = count()


class File:
    """An open file, which applies edits as an editor does."""

    def __init__(self, client, text, language="markdown", path=None):
        self.client, self.text, self.version = client, text, 1
        self.uri = path.as_uri() if path else f"untitled:{next(_numbers)}"
        self.id = types.TextDocumentIdentifier(self.uri)
        item = types.TextDocumentItem(self.uri, language, 1, text)
        client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def change(self, text):
        self.text, self.version = text, self.version + 1
        document = types.VersionedTextDocumentIdentifier(uri=self.uri, version=self.version)
        changes = [types.TextDocumentContentChangeWholeDocument(text)]
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, changes))

    async def published(self):
        return await asyncio.wait_for(self.client.published[self.uri].get(), PATIENCE)

    async def flagged(self):
        """The words of the next diagnostics for this version."""
        while (published := await self.published()).version != self.version:
            pass
        self.diagnostics = published.diagnostics
        return [self.text[slice(*self.span(each.range))] for each in self.diagnostics]

    async def actions(self, number=0):
        start = self.diagnostics[number].range.start
        params = types.CodeActionParams(self.id, types.Range(start, start), types.CodeActionContext([]))
        return await asyncio.wait_for(self.client.text_document_code_action_async(params), PATIENCE)

    async def take(self, title="", number=0):
        action = next(each for each in await self.actions(number) if title in each.title)
        if action.command:
            params = types.ExecuteCommandParams(action.command, action.arguments)
            await asyncio.wait_for(self.client.workspace_execute_command_async(params), PATIENCE)
            return
        text = self.text
        for edit in reversed(action.edit.changes[self.uri]):
            start, end = self.span(edit.range)
            text = text[:start] + edit.new_text + text[end:]
        self.change(text)

    async def completions(self, line, character):
        params = types.CompletionParams(self.id, types.Position(line, character))
        return (await asyncio.wait_for(self.client.text_document_completion_async(params), PATIENCE)).items

    def span(self, range):
        starts = [0, *(end.end() for end in re.finditer(r"\r\n?|\n", self.text))]
        codec, width = CODECS[self.client.encoding]
        return [
            starts[at.line] + len(self.text[starts[at.line] :].encode(codec)[: width * at.character].decode(codec))
            for at in (range.start, range.end)
        ]


async def started(encoding, home):
    client = LanguageClient(converter_factory=default_converter)
    client.encoding, client.home = encoding, home
    client.published, client.told = defaultdict(asyncio.Queue), asyncio.Queue()
    client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda sent: client.published[sent.uri].put_nowait(sent))
    client.feature(types.WINDOW_SHOW_MESSAGE)(lambda sent: client.told.put_nowait(sent.message))
    await client.start_io(sys.executable, "-m", "app", "lsp", env={**os.environ, "TRIGRAMMAR_HOME": str(home)})
    capabilities = types.ClientCapabilities(general=types.GeneralClientCapabilities(position_encodings=[encoding]))
    answer = await asyncio.wait_for(client.initialize_session(types.InitializeParams(capabilities)), PATIENCE)
    assert answer.capabilities.position_encoding == encoding
    return client


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def clients(tmp_path_factory):
    clients = await asyncio.gather(*(started(encoding, tmp_path_factory.mktemp("home")) for encoding in CODECS))
    yield clients
    for client in clients:
        await asyncio.wait_for(client.shutdown_session(), PATIENCE)
        assert await asyncio.wait_for(client._server.wait(), PATIENCE) == 0
        await client.stop()
        assert not (client.home / "editor.log").exists()


@pytest.fixture
def client(clients):
    return clients[1]


def configure(client, **settings):
    client.workspace_did_change_configuration(types.DidChangeConfigurationParams({"trigrammar": settings}))


@pytest.mark.parametrize(
    "before", ["😀😀 The café shut. ", "We left.\r\n", "We left.\r", "We left.\f", "Go.\u2028Go.\n"]
)
async def test_positions_are_right_and_the_first_action_is_the_best_fix(clients, before):
    for client in clients:
        file = File(client, f"{before}It took a hour.")
        assert await file.flagged() == ["a"] and "Example" in file.diagnostics[0].message
        await file.take()
        assert await file.flagged() == [] and file.text == f"{before}It took an hour."


async def test_a_finding_may_span_lines(client):
    file = File(client, "> We went to the\r\n> the shop.\r\n")
    assert await file.flagged() == ["the\r\n> the "]
    await file.take()
    assert await file.flagged() == [] and file.text.count("the") == 1 and file.text.count("\n") == file.text.count("\r")


@pytest.mark.parametrize(
    ("language", "markup"),
    [
        ("markdown", "`teh`"),
        ("latex", "% teh"),
        ("restructuredtext", ".. teh"),
        ("html", "<!-- teh -->"),
        ("gitcommit", "# On teh branch"),
    ],
)
async def test_the_language_id_chooses_the_format(client, language, markup):
    assert await File(client, f"We did not recieve it.\n\n{markup}\n", language).flagged() == ["recieve"]


async def test_code_is_left_alone_and_a_closed_file_loses_its_diagnostics(client):
    code, prose = File(client, "We did not recieve it.", "python"), File(client, "We did not recieve it.", "text")
    assert await prose.flagged() == ["recieve"] and client.published[code.uri].empty()
    client.text_document_did_close(types.DidCloseTextDocumentParams(prose.id))
    assert not (await prose.published()).diagnostics


async def test_diagnostics_always_fit_their_version_and_never_go_back(client):
    file, versions = File(client, "It took a hour."), [0]
    for lines in range(1, 30):
        file.change("\n" * lines + "It took a hour.")
        await asyncio.sleep(0.06 * (lines % 5 == 0))
    while versions[-1] < file.version:
        published = await file.published()
        assert [each.range.start.line for each in published.diagnostics] == [published.version - 1]
        versions.append(published.version)
    assert versions == sorted(set(versions))


async def test_the_server_carries_out_the_commands_and_stores_their_results(client, tmp_path):
    text = "We saw the begining.\n\nIt is neccessary now.\n\nWe like teh book.\n\nI went to london by train."
    file = File(client, text, path=tmp_path / "my notes.md")
    words = ["begining", "neccessary", "teh", "london"]
    assert await file.flagged() == words
    for done, title in enumerate(["to dictionary", "project's words", "Ignore", "Switch off"], 1):
        await file.take(title)
        assert await file.flagged() == words[done:]
    assert (tmp_path / "trigrammar-words.txt").read_text() == "neccessary\n"
    assert json.loads((client.home / "dictionary.json").read_text())["words"] == ["begining"]
    client.text_document_did_close(types.DidCloseTextDocumentParams(file.id))
    assert await File(client, text, path=tmp_path / "my notes.md").flagged() == []


async def test_a_project_applies_and_a_mistake_in_it_is_told(client, tmp_path):
    (settings := tmp_path / "trigrammar.toml").write_text('variety = "british"\nexclude = ["drafts/*"]')
    file, draft = (File(client, "The color is good.", path=tmp_path / name) for name in ("a.md", "drafts/b.md"))
    assert await file.flagged() == ["color"] and await draft.flagged() == []
    settings.write_text('varity = "british"')
    client.text_document_did_save(types.DidSaveTextDocumentParams(file.id))
    assert "varity" in await asyncio.wait_for(client.told.get(), PATIENCE)
    assert await file.flagged() == []


async def test_a_setting_turns_hints_on_and_one_action_makes_them_agree(clients):
    file = File(clients[0], "The colour is good. The colour is red. I like the colour.\n\nIts color is dull.")
    file.change(f"{file.text}\n\nThe color is gone.")
    assert await file.flagged() == []
    configure(clients[0], hints=True)
    assert await file.flagged() == ["color"] * 2 and file.diagnostics[0].severity == types.DiagnosticSeverity.Hint
    await file.take("all 2 agree")
    assert await file.flagged() == [] and "color" not in file.text
    configure(clients[0], hints=False)


async def test_a_setting_turns_completions_on(client):
    file = File(client, "😀 Thank you very mu\n\n```\nThank you very \n```")
    assert not await file.completions(0, 20)
    configure(client, completions=True)
    best = (await file.completions(0, 20))[0]
    assert best.text_edit.new_text == "much" and file.text[slice(*file.span(best.text_edit.range))] == "mu"
    assert not await file.completions(3, 15)
