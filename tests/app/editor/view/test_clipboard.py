"""What is copied, when the program ends."""

import subprocess
import sys

from benchmarks.window.screen import ROOT

COPY_AND_QUIT = """
import sys
from pathlib import Path
from app.editor.application import start

application, workspace = start([Path(sys.argv[1])], None)
workspace.windows[0].page.selectAll()
workspace.windows[0].page.copy()
workspace.shut_down()
print(application.clipboard().text())
"""


def test_the_program_ends_cleanly_and_leaves_what_was_copied(path):
    path.write_text("Precious words")
    done = subprocess.run([sys.executable, "-c", COPY_AND_QUIT, path], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "Precious words\n")
