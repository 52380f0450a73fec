"""The HTTP side: it listens on loopback, turns away web pages, and logs and stores no text."""

import errno
import json
import re
import socket
import sys
import time
from contextlib import suppress
from http.server import BaseHTTPRequestHandler
from socketserver import ThreadingTCPServer
from typing import Any

from app.servers.languagetool import reply
from app.servers.languagetool.request import BadRequest, form
from app.servers.languagetool.service import CheckService
from app.session.log import log_exception
from lm.errors import TrigrammarError

HOST = "127.0.0.1"
MOST_BYTES = 1_000_000
#: In seconds: how long a silent client keeps its connection, and how long a refused one may go on sending.
_PATIENCE, _LINGER = 60, 2
_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost\.?|\[::1\])(:\d+)?", re.IGNORECASE)
#: Browser extensions, and Obsidian. No web page can send such an origin.
_WELCOME_ORIGIN = re.compile(r"(chrome|moz|safari-web|ms-browser)-extension://[\w.{}-]+|app://obsidian\.md")
_CHUNK_SIZE = re.compile(rb"([0-9a-fA-F]{1,16})(;.*)?\r?\n")


class _Refusal(Exception):
    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


class Server(ThreadingTCPServer):
    """Each connection has a thread, so one that stalls holds up no other. With port 0 the system picks the port."""

    daemon_threads = True
    request_queue_size = 128
    # On Windows this option would let two servers share a port.
    allow_reuse_address = sys.platform != "win32"

    def __init__(self, service: CheckService, port: int) -> None:
        self.service = service
        try:
            super().__init__((HOST, port), _Handler)
        except OSError as error:
            if error.errno == errno.EADDRINUSE:
                raise TrigrammarError(
                    f"Port {port} is already in use, perhaps by LanguageTool or by another Trigrammar. "
                    "Stop that program, or run “trigrammar serve --port” with another number."
                ) from None
            raise TrigrammarError(
                f"Port {port} cannot be used: {error.strerror}. Run “trigrammar serve --port” with another number."
            ) from None

    @property
    def address(self) -> str:
        return f"http://{HOST}:{self.server_address[1]}"

    def handle_error(self, request: Any, client_address: Any) -> None:
        error = sys.exc_info()[1]
        if error and not isinstance(error, OSError):  # That is a client that has gone.
            log_exception(error)


class _Handler(BaseHTTPRequestHandler):
    server: Server
    protocol_version = "HTTP/1.1"
    timeout = _PATIENCE
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        try:
            self._admit()
            path, _, query = self.path.partition("?")
            fields = form(query.encode("latin-1"), True) | form(self._body(), "User-Agent" in self.headers)
            answer = self._answer(re.sub("/+", "/", path).rstrip("/"), fields)
        except _Refusal as refusal:
            self.send_error(refusal.status, str(refusal))
        except TrigrammarError as error:
            self.send_error(400 if isinstance(error, BadRequest) else 500, str(error))
        else:
            self._send(200, "application/json", json.dumps(answer, ensure_ascii=False))

    do_POST = do_GET

    def do_OPTIONS(self) -> None:
        """A browser asks this before some of an extension's requests."""
        if self._is_admitted():
            allowed = {"Methods": "GET, POST", "Headers": "*", "Private-Network": "true"}
            self._send(200, "text/plain", "", {f"Access-Control-Allow-{name}": each for name, each in allowed.items()})

    def handle_expect_100(self) -> bool:
        return self._is_admitted() and super().handle_expect_100()

    def send_error(self, code: int, message: str | None = None, explain: str | None = None) -> None:
        """Errors are plain text, and end the connection."""
        self._send(code, "text/plain", f"Error: {message or self.responses[code][0]}", {"Connection": "close"})
        # To close while the client is still sending would reset the connection, and lose the reply.
        deadline = time.monotonic() + _LINGER
        with suppress(OSError):
            self.connection.shutdown(socket.SHUT_WR)
            self.connection.settimeout(_LINGER)
            while time.monotonic() < deadline and self.connection.recv(1 << 16):
                pass

    def log_message(self, format: str, *args: Any) -> None:
        """Nothing is logged, since an address may hold the writer's text."""

    def _answer(self, path: str, fields: dict[str, str]) -> object:
        if path == "/v2/check":
            return self.server.service.check(fields)
        if path == "/v2/languages":
            return reply.languages(self.headers.get("User-Agent", ""))
        raise _Refusal(404, "This is Trigrammar. It serves /v2/check and /v2/languages of LanguageTool's API.")

    def _is_admitted(self) -> bool:
        try:
            self._admit()
        except _Refusal as refusal:
            self.send_error(refusal.status, str(refusal))
            return False
        return True

    def _admit(self) -> None:
        """Refuse by the headers alone, before any of the body is read."""
        # A web page whose own name is made to lead to this computer shows only in Host.
        if not all(map(_OWN_HOST.fullmatch, self.headers.get_all("Host", ()))):
            raise _Refusal(403, f"Only programs on this computer are served. Use the address {self.server.address}.")
        if self._is_from_web_page():
            raise _Refusal(403, "Web pages are not served. Use a browser extension.")
        length = self.headers.get("Content-Length", "0").strip()
        if not (length.isascii() and length.isdecimal()):
            raise _Refusal(400, "Content-Length must be a number of bytes.")
        _limit(int(length) if len(length) < 20 else sys.maxsize)

    def _is_from_web_page(self) -> bool:
        if "Origin" in self.headers:
            return not self._welcome_origin()
        # A page's GET may have no Origin.
        site, referrer = self.headers.get("Sec-Fetch-Site", "none"), self.headers.get("Referer", "")
        return site != "none" or referrer.startswith(("http:", "https:"))

    def _welcome_origin(self) -> str:
        headers = getattr(self, "headers", None)  # There are none if the request's first line was wrong.
        origin = headers.get("Origin", "") if headers else ""
        return origin if _WELCOME_ORIGIN.fullmatch(origin) else ""

    def _body(self) -> bytes:
        if self.headers.get("Transfer-Encoding", "").lower() != "chunked":
            return self._read(int(self.headers.get("Content-Length", 0)))
        body = bytearray()
        while header := _CHUNK_SIZE.fullmatch(self.rfile.readline(1000)):
            size = int(header[1], 16)
            _limit(len(body) + size)
            body += self._read(size)
            self.rfile.readline(1000)
            if not size:
                return bytes(body)
        raise _Refusal(400, "The body's chunks are malformed. Send it with a Content-Length.")

    def _read(self, size: int) -> bytes:
        if len(data := self.rfile.read(size)) < size:
            raise _Refusal(400, "The body is shorter than its stated length. Send it again.")
        return data

    def _send(self, status: int, media_type: str, text: str, headers: dict[str, str] | None = None) -> None:
        body = text.encode("utf-8", "replace")
        self.send_response_only(status)
        self.send_header("Content-Type", f"{media_type}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        if origin := self._welcome_origin():
            self.send_header("Access-Control-Allow-Origin", origin)
        for name, value in (headers or {}).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)


def _limit(size: int) -> None:
    if size > MOST_BYTES:
        raise _Refusal(413, f"A request may have at most {MOST_BYTES:,} bytes. Send the text in parts.")
