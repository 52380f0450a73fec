"""The next words, or the ways to finish a word, as completions."""

import asyncio
from functools import partial

from lsprotocol import types

from app.servers.lsp.files import OpenFile
from app.session.engine import Engine
from app.session.worker import Channel, Lane, Worker
from app.storage.blocked import Blocked
from lm.assist.results import Suggestions

_COUNT = 5


async def completions(worker: Worker, file: OpenFile, position: types.Position) -> types.CompletionList:
    """The list is called incomplete, so that the client asks again at each key. Markup and code get no words."""
    line, column = place = file.place(position)
    version, items = file.version, []
    if around := file.document.lines.prose_around(place):
        answer: asyncio.Future[Suggestions | None] = asyncio.get_running_loop().create_future()
        Channel(worker, file.document.options).submit(
            Lane.SUGGEST, answer, partial(_suggest, *around), lambda found: _settle(answer, found)
        )
        if (found := await answer) and version == file.version:
            typed = file.range(line, max(column - found.typed, 0), column)
            items = [
                types.CompletionItem(
                    label=word,
                    kind=types.CompletionItemKind.Text,
                    sort_text=str(rank),
                    # A word that corrects what was typed must not be filtered out for differing from it.
                    filter_text=file.document.lines.texts[line][max(column - found.typed, 0) : column] or word,
                    text_edit=types.TextEdit(typed, word),
                )
                for rank, word in enumerate(found.words)
            ]
    return types.CompletionList(is_incomplete=True, items=items)


def _suggest(before: str, after: str, engine: Engine) -> Suggestions:
    engine.block(Blocked().words())
    return engine.assistant.suggest(before, after, _COUNT)


def _settle(answer: "asyncio.Future[Suggestions | None]", found: Suggestions | None) -> None:
    if not answer.cancelled():
        answer.set_result(found)
