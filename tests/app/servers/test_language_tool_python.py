"""The real `serve` command, with the language_tool_python library as its client."""

import re
import subprocess
import sys

import pytest

library = pytest.importorskip("language_tool_python")


def test_the_library_corrects_text_through_the_command(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with subprocess.Popen([sys.executable, "-m", "app", "serve", "--port", "0"], stdout=subprocess.PIPE) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline().decode())[0]
            with library.LanguageTool("en-GB", mother_tongue="de", remote_server=address) as tool:
                assert tool.correct("😀 It took a hour. The color is red.") == "😀 It took an hour. The colour is red."
                tool.disable_spellchecking()
                assert tool.correct("We did not recieve it for a hour.") == "We did not recieve it for an hour."
        finally:
            server.kill()
