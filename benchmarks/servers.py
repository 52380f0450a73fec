"""The language server and LanguageTool's API, beside the same calls to `Assistant` in this process."""

import random
import re
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial

from app.session.offsets import units
from benchmarks.harness import Bench, Row
from benchmarks.servers_clients import HttpServer, LanguageServer
from benchmarks.window.typist import percentile
from lm import Assistant, Options
from lm.errors import TrigrammarError

_EDITS, _PARAGRAPHS = 100, 300
_CLIENTS, _REQUESTS = 8, 5000
_BREAKING_OFF = 0.05
_IDLE_SECONDS = 10
#: Memory counts as steady if it grows by less than this share over the last fifth of the requests.
_STEADY = 0.02
#: A request's fields, and the options that they stand for.
_CHOICES = [
    ({"language": "en"}, Options()),
    ({"language": "en-US"}, Options(variety="american")),
    ({"language": "en-GB", "motherTongue": "de"}, Options(variety="british", learner=True)),
    ({"language": "en", "disabledCategories": "TYPOS"}, Options(disabled_kinds=frozenset({"spelling"}))),
    ({"language": "en", "disabledRules": "misspelling"}, Options(disabled_rules=frozenset({"misspelling"}))),
    ({"language": "en", "level": "picky"}, Options(hints=True)),
]
_SLIP = " We did not recieve it."


def run(bench: Bench) -> Iterator[Row]:
    assistant = Assistant()
    assistant.check(bench.text.read_text("utf-8")[:50_000])
    yield from edits(bench, assistant)
    yield from paragraphs(bench, assistant)
    yield from many_clients(bench, assistant)
    yield from idle(bench)


def edits(bench: Bench, assistant: Assistant) -> Iterator[Row]:
    (small, alone), (large, _) = (_edit_delays(bench, assistant, words) for words in (10_000, 100_000))
    most = [2 * each + 100 for each in alone]
    share = statistics.mean(delay <= limit for delay, limit in zip(small, most, strict=True))
    usual, slow = percentile(small, 95), percentile(large, 95)
    yield Row(
        "Language server: an edit in 10,000 words until its diagnostics (95th percentile)",
        f"{usual:.0f} ms",
        f"Assistant, for the paragraph: {percentile(alone, 95):.0f} ms",
        f"{share:.0%} within the limit",
        "95% within 2× + 100 ms",
        share >= 0.95,
    )
    yield Row("The same in 100,000 words", f"{slow:.0f} ms", "", f"{slow / usual:.2f}×", "≤ 2×", slow <= 2 * usual)


def paragraphs(bench: Bench, assistant: Assistant) -> Iterator[Row]:
    """Each paragraph is new to the server, so its cache is no help."""
    served, alone = [], []
    with HttpServer(bench) as server:
        for text in dict.fromkeys(_paragraphs(bench, 100_000)[:_PARAGRAPHS]):
            served.append(_milliseconds(partial(server.check, {"language": "en", "text": text})))
            alone.append(_milliseconds(partial(assistant.check, text)))
    ours, peer = statistics.median(served), statistics.median(alone)
    work, about = "A paragraph through /v2/check (median)", f"Assistant: {peer:.1f} ms"
    yield Row(work, f"{ours:.1f} ms", about, f"{ours / peer:.2f}×", "≤ 1.3× + 5 ms", ours <= 1.3 * peer + 5)


def many_clients(bench: Bench, assistant: Assistant) -> Iterator[Row]:
    chance, texts = random.Random(1), _paragraphs(bench, 100_000)
    requests = [(chance.choice(texts) + _SLIP, *chance.choice(_CHOICES), chance.random()) for _ in range(_REQUESTS)]

    def send(request: tuple[str, dict[str, str], Options, float]) -> list[tuple[int, int]] | None:
        text, fields, _, luck = request
        with suppress(OSError, ValueError):  # A hang or an error is a wrong answer.
            if luck < _BREAKING_OFF:
                return server.break_off({**fields, "text": text}, 2 * luck / _BREAKING_OFF)
            return server.check({**fields, "text": text})

    answers, memory, fifth = [], [], _REQUESTS // 5
    with HttpServer(bench) as server, ThreadPoolExecutor(_CLIENTS) as pool:
        for first in range(0, _REQUESTS, fifth):
            answers += pool.map(send, requests[first : first + fifth])
            memory.append(server.resident_mib())
    wrong = sum(
        answer != _spans(text, assistant.with_options(options))
        for (text, _, options, luck), answer in zip(requests, answers, strict=True)
        if luck >= _BREAKING_OFF
    )
    work = f"{_CLIENTS} clients and {_REQUESTS:,} requests with mixed options, of which {_BREAKING_OFF:.0%} break off"
    yield Row(work, f"{wrong} wrong or unanswered", "", "", "none", not wrong)
    sizes, growth = f"{', '.join(f'{size:.0f}' for size in memory)} MiB", memory[-1] / memory[-2] - 1
    work = "The server's memory after each fifth of them"
    yield Row(work, sizes, "", f"{growth:+.1%} in the last", f"< {_STEADY:.0%}", growth < _STEADY)


def idle(bench: Bench) -> Iterator[Row]:
    with LanguageServer(bench) as lsp, HttpServer(bench) as http:
        for text in (_SLIP, _SLIP * 2):
            lsp.diagnose(text)
            http.check({"language": "en", "text": text})
        time.sleep(2)
        before = [server.processor_milliseconds() for server in (lsp, http)]
        time.sleep(_IDLE_SECONDS)
        for name, server, earlier in zip(("lsp", "serve"), (lsp, http), before, strict=True):
            used = server.processor_milliseconds() - earlier
            work = f"Processor time of {name} in {_IDLE_SECONDS} idle seconds"
            yield Row(work, f"{used:.1f} ms", "", "", "none (under 0.1 ms)", used < 0.1)


def _edit_delays(bench: Bench, assistant: Assistant, words: int) -> tuple[list[float], list[float]]:
    """The milliseconds until the diagnostics of each edit, and those that `Assistant` takes for its paragraph."""
    texts, chance, delays, alone = _paragraphs(bench, words), random.Random(1), [], []
    with LanguageServer(bench) as server:
        server.diagnose("\n\n".join(texts))
        for _ in range(_EDITS):
            number = chance.randrange(len(texts))
            texts[number] += _SLIP
            seconds, diagnostics = server.diagnose("\n\n".join(texts))
            if not any(each["range"]["start"]["line"] == 2 * number for each in diagnostics):
                raise TrigrammarError("The language server missed a slip that was added.")
            delays.append(1000 * seconds)
            alone.append(_milliseconds(partial(assistant.check, texts[number])))
    return delays, alone


def _paragraphs(bench: Bench, words: int) -> list[str]:
    lines = bench.varied_text(words).read_text("utf-8").split("\n")
    return [line for line in lines if re.search(r"\w", line)]


def _spans(text: str, assistant: Assistant) -> list[tuple[int, int]]:
    return [(units(text, each.start), units(text[each.start : each.end])) for each in assistant.check(text)]


def _milliseconds(work: partial) -> float:
    start = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - start)
