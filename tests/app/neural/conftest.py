"""A stand-in for Hugging Face on this computer, which serves a tiny model and can be made to misbehave."""

import hashlib
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from app.neural.release import File, Release
from tests.lm.neural.models import write_checkpoint


@pytest.fixture
def checkpoint(tmp_path):
    return write_checkpoint(tmp_path / "tiny")


@pytest.fixture
def release(checkpoint):
    paths = sorted(checkpoint.iterdir(), key=lambda path: path.stat().st_size)
    files = [File(path.name, path.stat().st_size, hashlib.sha256(path.read_bytes()).hexdigest()) for path in paths]
    return Release("someone/tiny", "abc123", "MIT", tuple(files), 100_000)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        hub, (*_, revision, name) = self.server, self.path.split("/")
        start = int(self.headers.get("Range", "bytes=0-")[6:-1])
        hub.requests.append((self.path, start))
        hub.tokens.append(self.headers["Authorization"])
        if hub.statuses or revision not in hub.revisions:
            self.send_response(hub.statuses.pop(0) if hub.statuses else 404)
            if hub.retry_after:
                self.send_header("Retry-After", hub.retry_after)
            return self.end_headers()
        if hub.redirects and "/resolve/" in self.path:
            self.send_response(302)
            self.send_header("Location", f"{hub.storage}/elsewhere/{revision}/{name}")
            return self.end_headers()
        data = hub.files[name][start if hub.ranges else 0 :]
        self.send_response(206 if start and hub.ranges else 200)
        if hub.lengths:
            self.send_header("Content-Length", str(len(data)))
        self.end_headers()
        self.wfile.write(data[: hub.most])
        if hub.stalls and len(data) > hub.most:
            hub.closing.wait()

    def log_message(self, *_):
        pass


@contextmanager
def serving(checkpoint):
    """It answers first with its `statuses`, sends at `most` so many bytes, and then hangs up or `stalls`."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.files = {path.name: path.read_bytes() for path in checkpoint.iterdir()}
    server.requests, server.statuses, server.revisions, server.closing = [], [], {"abc123"}, threading.Event()
    server.most, server.ranges, server.stalls, server.redirects = 1 << 30, True, False, False
    server.tokens, server.retry_after, server.storage, server.lengths = [], "", "", True
    server.address = f"http://127.0.0.1:{server.server_port}"
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield server
    server.closing.set()
    server.shutdown()
    server.server_close()


@pytest.fixture
def hub(checkpoint, monkeypatch):
    monkeypatch.delenv("HF_TOKEN", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("HF_HUB_OFFLINE", raising=False)
    monkeypatch.setattr("app.neural.download.RETRY_SECONDS", (0, 0))
    with serving(checkpoint) as server:
        monkeypatch.setenv("HF_ENDPOINT", server.address)
        yield server
