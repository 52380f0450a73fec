"""The editor's switch for the server."""

import json
import socket
from http.client import HTTPConnection

import pytest
from PySide6.QtWidgets import QApplication

from app.editor.serving.dialog import ServingDialog


def test_the_switch_starts_and_stops_the_server_and_gives_its_address(writer, monkeypatch):
    monkeypatch.setattr("app.editor.serving.process.PORT", 0)
    profile = writer.window.profile
    dialog = ServingDialog(profile, writer.window)
    (field, copy, _), _ = dialog.rows
    assert not dialog.switch.isChecked() and not copy.isEnabled()
    dialog.switch.click()
    writer.until(lambda: field.text())
    copy.click()
    assert QApplication.clipboard().text() == f"{profile.server.address}/v2" and profile.preferences.serve
    connection = HTTPConnection(profile.server.address.removeprefix("http://"), timeout=60)
    connection.request("GET", "/v2/check?language=en&text=It+took+a+hour.")
    assert [match["offset"] for match in json.load(connection.getresponse())["matches"]] == [8]
    dialog.switch.click()
    with pytest.raises(OSError):
        connection.request("GET", "/v2/languages")
        connection.getresponse()
    connection.close()
    assert field.text() == "" and writer.notices == ""


def test_a_port_that_is_taken_is_explained(writer, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as other:
        monkeypatch.setattr("app.editor.serving.process.PORT", other.getsockname()[1])
        dialog = ServingDialog(writer.window.profile, writer.window)
        dialog.switch.click()
        writer.until(lambda: "already in use" in writer.notices)
    assert "already in use" in dialog.state.text()
