"""The process in which the editor has corpora built, so that typing never waits for training.

It takes one line of JSON on standard input: {"load": [PATH...]} or {"rebuild": NAME}, with "model". It answers with
lines of JSON: ["progress", STAGE, SHARE], ["built", NAME] and ["failed", MESSAGE]. It may be
killed at any moment, and it ends by itself when its standard input closes.
"""

import json
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any

from app import system
from app.corpora.building import build
from app.corpora.entries import Entry, Request
from app.corpora.kinds import is_model
from app.corpora.library import CorpusLibrary
from lm.errors import TrigrammarError
from lm.ngram.model import Model


def main() -> None:
    job = json.loads(sys.stdin.buffer.readline() or sys.exit())
    threading.Thread(target=_end_with_editor, daemon=True).start()
    system.give_way(os.getpid())
    library = CorpusLibrary()
    try:
        for request, old in _requests(job, library):
            _build(library, request, old, job["model"])
    except TrigrammarError as error:
        _tell("failed", str(error))


def _requests(job: dict[str, Any], library: CorpusLibrary) -> Iterator[tuple[Request, Entry | None]]:
    """Each ready model is a corpus, and so is all the text. Files that were loaded before replace their old corpus."""
    if "rebuild" in job:
        entry = library.get(job["rebuild"])
        yield Request.to_rebuild(entry), entry
        return
    models = list(filter(is_model, job["load"]))
    for sources in ([path for path in job["load"] if path not in models], *([path] for path in models)):
        if sources:
            old = library.made_from(sources)
            yield Request(sources, old.facts.encoding if old else None), old


def _build(library: CorpusLibrary, request: Request, old: Entry | None, model_path: str | None) -> None:
    base = None
    with suppress(TrigrammarError):  # The editor has said so, and uses the built-in model too.
        base = Model.open(model_path) if model_path else None
    told = lru_cache(1)(partial(_tell, "progress"))  # Each of a million files is not news.
    try:
        with library.workspace() as workspace:
            facts = build(request, workspace, lambda stage, share: told(stage, round(share, 2)), base)
            entry = library.keep(workspace, facts, library.name_for(request.sources), old)
        _tell("built", entry.name)
    except TrigrammarError as error:
        _tell("failed", str(error))
    except MemoryError:
        _tell("failed", "There is not enough memory. Close other programs, or load a part of the text.")


def _tell(*event: object) -> None:
    print(json.dumps(event), flush=True)


def _end_with_editor() -> None:
    system.wait_until_closed(sys.stdin.fileno())
    os._exit(1)


if __name__ == "__main__":
    main()
