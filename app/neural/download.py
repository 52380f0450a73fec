"""Fetching a file from Hugging Face. This is the program's only use of the network, and it sends no text."""

import http.client
import os
import ssl
import threading
import time
import urllib.error
import urllib.request
from collections.abc import Callable, Generator
from contextlib import closing, suppress
from pathlib import Path
from queue import Empty, Full, Queue

import truststore

from app.neural.release import File, Release
from app.neural.store import size_of
from lm.files import WriteError
from lm.neural.errors import NeuralError

_HUB = "https://huggingface.co"
_CHUNK = 1 << 18
_TIMEOUT_SECONDS = 30
#: The waits before each further try. Any bytes that arrive begin them anew.
RETRY_SECONDS = (0.5, 2.0)
_POLL_SECONDS = 0.1
_BY_HAND = "or fetch the files elsewhere and install from their folder"
_PARTIAL_CONTENT, _TOO_MANY_REQUESTS, _SERVER_ERRORS = 206, 429, 500


def download(release: Release, file: File, path: Path, arrived: Callable[[int], object]) -> None:
    """Add to `path` what it lacks of the file. `arrived` gets its size ten times a second at least, and may raise."""
    waits, most = list(RETRY_SECONDS), size_of(path)
    while size_of(path) < file.size:
        try:
            _append(release, file, path, arrived)
        except (OSError, http.client.HTTPException, ValueError) as error:
            if size_of(path) > most:
                waits, most = list(RETRY_SECONDS), size_of(path)
            if not waits or not _may_pass(error):
                raise _explained(error) from None
            until = time.monotonic() + waits.pop(0)
            while time.monotonic() < until:
                arrived(size_of(path))
                time.sleep(_POLL_SECONDS)


def _append(release: Release, file: File, path: Path, arrived: Callable[[int], object]) -> None:
    size = size_of(path)
    with closing(_without_blocking(_chunks(release, file, size))) as chunks:
        for chunk in chunks:
            try:
                with open(path, "ab") as output:
                    size += output.write(chunk)
            except OSError as error:
                raise WriteError(path, error) from None
            arrived(size)
    if size < file.size:
        raise ConnectionError("the connection was cut")


def _chunks(release: Release, file: File, start: int) -> Generator[bytes, None, None]:
    """The file's bytes from `start` on, and never more than it should have."""
    with _response(release, file, start) as response:
        at = start if response.status == _PARTIAL_CONTENT else 0
        if response.headers.get("Content-Length", str(file.size - at)) != str(file.size - at):
            raise NeuralError(
                f"What {_hub()} sent is not {file.name}. Sign in to the network if it asks for that, {_BY_HAND}."
            )
        while at < file.size and (chunk := response.read1(min(_CHUNK, file.size - at))):
            yield chunk[max(start - at, 0) :]
            at += len(chunk)


def _response(release: Release, file: File, start: int) -> http.client.HTTPResponse:
    if os.environ.get("HF_HUB_OFFLINE", "").upper() in ("1", "ON", "YES", "TRUE"):
        raise NeuralError(f"HF_HUB_OFFLINE forbids the download. Unset it, {_BY_HAND}.")
    asked = os.environ.get("HF_HUB_DOWNLOAD_TIMEOUT", "")
    timeout = int(asked) if asked.isdecimal() and int(asked) else _TIMEOUT_SECONDS
    # Python's own list of certificates is empty on a Mac, and lacks those that a school or a firm has added.
    opener = urllib.request.build_opener(
        urllib.request.HTTPSHandler(context=truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT))
    )
    opener.addheaders = [("User-Agent", "trigrammar"), *([("Range", f"bytes={start}-")] if start else [])]
    address = f"{_hub()}/{release.repository}/resolve"
    try:
        return opener.open(f"{address}/{release.revision}/{file.name}", timeout=timeout)
    except urllib.error.HTTPError as error:
        if _may_pass(error):
            raise
    # A mirror may keep only the main branch. The checksum tells whether it is the same.
    return opener.open(f"{address}/main/{file.name}", timeout=timeout)


def _without_blocking(chunks: Generator[bytes, None, None]) -> Generator[bytes, None, None]:
    """The chunks, with empty ones while none comes, so that a stalled connection can be given up at once."""
    queue: Queue[bytes | Exception | None] = Queue(16)
    abandoned = threading.Event()

    def hand_over(item: bytes | Exception | None) -> bool:
        while not abandoned.is_set():
            with suppress(Full):
                queue.put(item, timeout=_POLL_SECONDS)
                return True
        return False

    def fetch() -> None:
        try:
            with closing(chunks):
                if all(map(hand_over, chunks)):
                    hand_over(None)
        except Exception as error:
            hand_over(error)

    threading.Thread(target=fetch, name="download", daemon=True).start()
    try:
        while True:
            try:
                item = queue.get(timeout=_POLL_SECONDS)
            except Empty:
                item = b""
            if item is None:
                return
            if isinstance(item, Exception):
                raise item
            yield item
    finally:
        abandoned.set()


def _hub() -> str:
    return (os.environ.get("HF_ENDPOINT") or _HUB).rstrip("/")


def _may_pass(error: Exception) -> bool:
    if isinstance(error, urllib.error.HTTPError):
        return error.code >= _SERVER_ERRORS or error.code == _TOO_MANY_REQUESTS
    return not isinstance(getattr(error, "reason", error), ValueError) and not isinstance(error, ValueError)


def _explained(error: Exception) -> NeuralError:
    if isinstance(error, urllib.error.HTTPError):
        return NeuralError(f"{_hub()} answered “{error.code} {error.reason}”. Try again later, {_BY_HAND}.")
    cause = error.reason if isinstance(error, urllib.error.URLError) else error
    return NeuralError(
        f"The neural model cannot be downloaded from {_hub()}: {getattr(cause, 'strerror', None) or cause}. "
        f"Check the connection and try again, which goes on from where this stopped, {_BY_HAND}."
    )
