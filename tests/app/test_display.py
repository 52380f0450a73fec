import shutil
import subprocess
import sys

import pytest

from app import display, qt_libraries

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display or Qt's libraries")


@pytest.fixture(autouse=True)
def _no_display(monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)


def test_with_no_display_the_message_says_so_and_what_works_without(trigrammar):
    refused = trigrammar("essay.txt")
    assert refused.status == 2
    assert "no display" in refused.err and "trigrammar check" in refused.err


def test_a_display_that_does_not_answer_is_named(trigrammar, monkeypatch, tmp_path):
    monkeypatch.setattr(qt_libraries, "binaries", lambda *_: [])
    monkeypatch.setenv("WAYLAND_DISPLAY", str(tmp_path / "gone"))
    assert f"WAYLAND_DISPLAY is “{tmp_path}/gone”" in trigrammar().err


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler to make a plug-in")
def test_a_missing_library_is_named_and_a_copy_of_it_is_enough(trigrammar, monkeypatch, tmp_path):
    library, plugin = tmp_path / "libxcb-made-up.so.4", tmp_path / "plugin.so"
    compiler = ["cc", "-shared", "-x", "c", "/dev/null", "-x", "none", "-Wl,--no-as-needed"]
    subprocess.run([*compiler, f"-Wl,-soname,{library.name}", "-o", library], check=True)
    subprocess.run([*compiler, library, "-o", plugin], check=True)
    monkeypatch.setattr(qt_libraries, "binaries", lambda *_: [plugin])
    monkeypatch.setenv("QT_QPA_PLATFORM", "minimal")
    refused = trigrammar()
    assert (refused.status, "lacks libxcb-made-up.so.4" in refused.err) == (2, True)
    assert ("install libxcb-made-up4" in refused.err) == bool(shutil.which("apt-get"))
    monkeypatch.setattr(qt_libraries, "copies_folder", lambda _: tmp_path)
    display.prepare()


@pytest.mark.parametrize(
    ("library", "package"),
    [
        ("libxcb-icccm.so.4", "libxcb-icccm4"),
        ("libxcb-keysyms.so.1", "libxcb-keysyms1"),
        ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0"),
        ("libEGL.so.1", "libegl1"),
        ("libglib-2.0.so.0", "libglib2.0-0"),
    ],
)
def test_a_library_leads_to_its_debian_package(library, package):
    assert qt_libraries.debian_package(library) == package
