"""Fetching a file from Hugging Face. This is the program's only use of the network, and it sends no text."""

import http.client
import math
import os
import ssl
import threading
import time
import urllib.error
import urllib.request
from collections.abc import Callable, Generator
from contextlib import closing, suppress
from email.utils import parsedate_to_datetime
from pathlib import Path
from queue import Empty, Full, Queue
from urllib.parse import urlsplit

import truststore

from app.neural.release import File, Release
from app.neural.store import size_of
from lm.files import WriteError
from lm.neural.errors import NeuralError

_HUB = "https://huggingface.co"
_CHUNK = 1 << 18
_TIMEOUT_SECONDS = 30
#: The least wait before each further try. The count of tries starts again whenever bytes arrive.
RETRY_SECONDS = (0.5, 2.0)
#: If the server asks for a longer wait, the writer is told to come back later.
_LONGEST_WAIT_SECONDS = 120
_POLL_SECONDS = 0.1
_BY_HAND = "or fetch the files elsewhere and install from their folder"
_PARTIAL_CONTENT, _UNAUTHORISED, _TOO_MANY_REQUESTS, _SERVER_ERRORS, _SIGN_IN_TO_NETWORK = 206, 401, 429, 500, 511
#: A file of weights begins with the length of its header, and then the header, which is JSON.
_HEADER_AT = 8


def download(release: Release, file: File, path: Path, arrived: Callable[[int], object]) -> None:
    """Add to `path` what it lacks of the file. `arrived` gets its size ten times a second at least, and may raise."""
    waits, most = list(RETRY_SECONDS), size_of(path)
    while size_of(path) < file.size:
        try:
            _append(release, file, path, arrived)
        except (OSError, http.client.HTTPException, ValueError) as error:
            if size_of(path) > most:
                waits, most = list(RETRY_SECONDS), size_of(path)
            if not waits or not _may_pass(error) or _asked_wait(error) > _LONGEST_WAIT_SECONDS:
                raise _explained(error, file) from None
            until = time.monotonic() + max(waits.pop(0), _asked_wait(error))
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
            raise _not_the_file(file)
        chunk = response.read(min(_HEADER_AT + 1, file.size - at))
        if chunk and not at and not _begins(file, chunk):
            raise _not_the_file(file)
        while chunk:
            yield chunk[max(start - at, 0) :]
            at += len(chunk)
            chunk = response.read1(min(_CHUNK, file.size - at)) if at < file.size else b""


def _begins(file: File, head: bytes) -> bool:
    """Whether the file can begin with these bytes. A network's sign-in page, which may give no length, does not."""
    return head.startswith(b"{", _HEADER_AT if file.name.endswith(".safetensors") else 0)


def _not_the_file(file: File) -> NeuralError:
    return NeuralError(
        f"What came from {_hub()} is not {file.name}, and may be a network's sign-in page. None of it was kept. "
        f"Sign in to the network in your browser and try again, {_BY_HAND}."
    )


class _Token(urllib.request.BaseHandler):
    """Sends HF_TOKEN with each request to the hub's own host, and with none that is redirected elsewhere."""

    def http_request(self, request: urllib.request.Request) -> urllib.request.Request:
        if _token() and urlsplit(request.full_url.lower())[:2] == urlsplit(_hub().lower())[:2]:
            request.add_unredirected_header("Authorization", f"Bearer {_token()}")
        return request

    https_request = http_request


def _token() -> str:
    token = os.environ.get("HF_TOKEN", "").strip()
    if not (token.isascii() and token.isprintable()):  # The library's own error would quote the token.
        raise NeuralError("HF_TOKEN holds characters that no token has. Set it again, or unset it.")
    return token


def _response(release: Release, file: File, start: int) -> http.client.HTTPResponse:
    if os.environ.get("HF_HUB_OFFLINE", "").upper() in ("1", "ON", "YES", "TRUE"):
        raise NeuralError(f"HF_HUB_OFFLINE forbids the download. Unset it, {_BY_HAND}.")
    asked = os.environ.get("HF_HUB_DOWNLOAD_TIMEOUT", "")
    timeout = int(asked) if asked.isdecimal() and int(asked) else _TIMEOUT_SECONDS
    # Python's own list of certificates is empty on a Mac, and lacks those that a school or a firm has added.
    opener = urllib.request.build_opener(
        urllib.request.HTTPSHandler(context=truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)), _Token()
    )
    opener.addheaders = [("User-Agent", "trigrammar"), *([("Range", f"bytes={start}-")] if start else [])]
    address = f"{_hub()}/{release.repository}/resolve"
    try:
        return opener.open(f"{address}/{release.revision}/{file.name}", timeout=timeout)
    except urllib.error.HTTPError as error:
        if _may_pass(error) or error.code == _SIGN_IN_TO_NETWORK:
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
    """Whether trying again could help."""
    if isinstance(error, urllib.error.HTTPError):
        return _SERVER_ERRORS <= error.code != _SIGN_IN_TO_NETWORK or error.code == _TOO_MANY_REQUESTS
    return not isinstance(getattr(error, "reason", error), ValueError) and not isinstance(error, ValueError)


def _asked_wait(error: Exception) -> float:
    """The seconds that the server's Retry-After asks for, as a number or as a date. 0 if there is none."""
    if not isinstance(error, urllib.error.HTTPError):
        return 0
    asked = error.headers.get("Retry-After", "").strip()
    try:
        if asked.isdecimal():
            return float(asked[:12])
        now = parsedate_to_datetime(error.headers["Date"]).timestamp() if "Date" in error.headers else time.time()
        return max(parsedate_to_datetime(asked).timestamp() - now, 0)
    except (ValueError, OverflowError):
        return 0


def _explained(error: Exception, file: File) -> NeuralError:
    if isinstance(error, urllib.error.HTTPError):
        if error.code == _SIGN_IN_TO_NETWORK:
            return _not_the_file(file)
        minutes = math.ceil(_asked_wait(error) / 60)
        remedy = f"Try again in {minutes:,} minutes" if minutes > 1 else "Try again later"
        if error.code == _UNAUTHORISED:
            remedy = "Correct or unset HF_TOKEN" if _token() else "Set HF_TOKEN to an access token"
        return NeuralError(f"{_hub()} answered “{error.code} {error.reason}”. {remedy}, {_BY_HAND}.")
    cause = error.reason if isinstance(error, urllib.error.URLError) else error
    return NeuralError(
        f"The neural model cannot be downloaded from {_hub()}: {getattr(cause, 'strerror', None) or cause}. "
        f"Check the connection and try again, which goes on from where this stopped, {_BY_HAND}."
    )
