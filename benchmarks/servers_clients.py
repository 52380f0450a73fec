"""Bare clients of the two servers, which add next to nothing to the times that they measure."""

import json
import socket
import subprocess
import time
from http.client import HTTPConnection
from pathlib import Path
from subprocess import PIPE
from urllib.parse import urlencode

from benchmarks.harness import Bench
from lm.errors import TrigrammarError

_PATIENCE_SECONDS = 60


class _Process:
    """A server's process. Its figures are read from Linux's /proc."""

    def __init__(self, bench: Bench, *arguments: str) -> None:
        root = Path(__file__).resolve().parents[1]
        self.process = subprocess.Popen([*bench.trigrammar, *arguments], stdin=PIPE, stdout=PIPE, cwd=root)

    def __enter__(self):
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.communicate()

    def resident_mib(self) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.partition("VmRSS:")[2].split()[0]) / 1024

    def processor_milliseconds(self) -> float:
        """Of the threads that it now has."""
        threads = Path(f"/proc/{self.process.pid}/task").glob("*/schedstat")
        return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e6


class LanguageServer(_Process):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench, "lsp")
        self._version = 0
        self._send({"id": 1, "method": "initialize", "params": {"processId": None, "capabilities": {}}})
        self._receive()
        self._send({"method": "initialized", "params": {}})

    def diagnose(self, text: str) -> tuple[float, list[dict]]:
        """Open the one document or change it. Returns the seconds until its diagnostics, and those."""
        self._version += 1
        document = {"uri": "untitled:benchmark", "version": self._version}
        if self._version == 1:
            method, params = "didOpen", {"textDocument": {**document, "languageId": "plaintext", "text": text}}
        else:
            method, params = "didChange", {"textDocument": document, "contentChanges": [{"text": text}]}
        start = time.perf_counter()
        self._send({"method": f"textDocument/{method}", "params": params})
        while (published := self._receive().get("params", {})).get("version") != self._version:
            pass
        return time.perf_counter() - start, published["diagnostics"]

    def _send(self, message: dict) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}, ensure_ascii=False).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.process.stdin.flush()

    def _receive(self) -> dict:
        headers = dict(line.split(b": ") for line in iter(lambda: self.process.stdout.readline().strip(), b""))
        if not headers:
            raise TrigrammarError("The language server has stopped.")
        return json.loads(self.process.stdout.read(int(headers[b"Content-Length"])))


class HttpServer(_Process):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench, "serve", "--port", "0")
        _, found, rest = self.process.stdout.readline().decode().partition("http://127.0.0.1:")
        if not found:
            raise TrigrammarError("The server did not start.")
        self._address = "127.0.0.1", int(rest.split()[0])

    def check(self, fields: dict[str, str]) -> list[tuple[int, int]]:
        """The offset and length of each match, over a new connection."""
        connection = HTTPConnection(*self._address, timeout=_PATIENCE_SECONDS)
        try:
            connection.request("POST", "/v2/check", urlencode(fields))
            return [(match["offset"], match["length"]) for match in json.load(connection.getresponse())["matches"]]
        finally:
            connection.close()

    def break_off(self, fields: dict[str, str], share: float) -> None:
        """Send this share of a request's body, and go away."""
        body = urlencode(fields).encode()
        with socket.create_connection(self._address) as connection:
            head = b"POST /v2/check HTTP/1.1\r\nContent-Length: %d\r\n\r\n" % len(body)
            connection.sendall(head + body[: int(share * len(body))])
