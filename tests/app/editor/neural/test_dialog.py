"""Installing and removing the neural model in the editor."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from app.editor.neural.dialog import NeuralDialog
from app.editor.neural.progress import NeuralStatus
from app.neural import installing, store
from app.neural.release import RELEASE

SENT = 30_000_000


def dialog_of(writer):
    writer.settle()
    writer.until(lambda: writer.window.findChild(NeuralStatus))
    writer.choose("Writing", "Neural Model")
    return writer.window.findChild(NeuralDialog)


@pytest.fixture
def stalling_hub(monkeypatch):
    """Sends SENT bytes of any file that has more, and then nothing. Yields where each request began."""
    starts, over = [], threading.Event()

    class Hub(BaseHTTPRequestHandler):
        def do_GET(self):
            size = next(file.size for file in RELEASE.files if self.path.endswith(file.name))
            starts.append(start := int(self.headers.get("Range", "bytes=0-")[6:-1]))
            self.send_response(206 if start else 200)
            self.send_header("Content-Length", str(size - start))
            self.end_headers()
            self.wfile.write(b"{" * (min(size, SENT) - start))
            if size > SENT:
                over.wait(300)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Hub) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,)).start()
        monkeypatch.setenv("HF_ENDPOINT", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.delenv("HF_HUB_OFFLINE", raising=False)
        yield starts
        over.set()
        server.shutdown()


def test_a_download_shows_its_progress_is_cancelled_and_resumes(stalling_hub, writer):
    dialog, bar = dialog_of(writer), writer.window.findChild(NeuralStatus).installing
    installer = writer.window.profile.neural.installer
    dialog.download.click()
    writer.until(lambda: bar.bar.value() >= 12)
    assert bar.isVisible() and "downloading" in bar.label.text() and not dialog.download.isEnabled()
    bar.cancel.click()
    writer.until(lambda: not installer.busy)
    assert not bar.isVisible() and writer.notices == "" and "32 MB of" in dialog.state.text()
    assert dialog.download.text().startswith("Resume")
    dialog.download.click()
    writer.until(lambda: stalling_hub[-1] == SENT)


def test_a_folder_without_the_model_is_explained(writer, tmp_path):
    dialog = dialog_of(writer)
    with writer.answering(tmp_path):
        dialog.choose.click()
        writer.until(lambda: "has no config.json" in writer.notices)
        dialog.hide()
    assert "has no config.json" in dialog.state.text() and dialog.choose.isEnabled()


def test_a_damaged_model_is_told_of_and_can_be_installed_again(open_text):
    store.folder().mkdir(parents=True)
    store.model_path().write_bytes(b"cut short")
    writer = open_text("We did not recieve it.")
    writer.until(lambda: "damaged" in writer.notices)
    assert writer.underlined == ["recieve"] and dialog_of(writer).download.isEnabled()


def test_it_is_used_once_installed_and_no_longer_once_removed(model, open_text, monkeypatch):
    store.model_path().unlink()
    monkeypatch.setattr(installing, "install", lambda *_: store.model_path().write_bytes(b"stand-in"))
    writer = open_text("It is very cold.")
    writer.window.profile.prefer(neural=False)
    dialog = dialog_of(writer)
    dialog.download.click()
    writer.until(lambda: writer.underlined == ["very"])
    assert dialog.use.isChecked() and dialog.state.text() == "It is installed."
    with writer.answering("Remove"):
        dialog.remove.click()
        writer.until(lambda: writer.underlined == [])
        dialog.hide()
    assert not store.folder().exists() and dialog.state.text() == "It is not installed."
