"""The parts of the installers that need no download. The scripts in resources/packaging/trials try the whole."""

import plistlib
import re
import sys

import pytest
from PySide6.QtGui import QImageReader

from lm.errors import TrigrammarError
from resources.packaging import bundle, debian, icons, macos, systems, trimming
from resources.packaging.tools import ROOT
from resources.packaging.windows_path import changed


def test_every_part_of_qt_that_the_editor_imports_is_kept():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "app").rglob("*.py"))
    for module in set(re.findall(r"from PySide6\.Qt(\w+)", source)):
        files = f"Qt{module}.pyd Qt{module}.abi3.so Qt6{module}.dll Qt/lib/libQt6{module}.so.6".split()
        assert all(map(trimming.is_needed_by_qt, files))
    assert not any(map(trimming.is_needed_by_qt, ["Qt6Quick.dll", "designer", "Qt/plugins/platforms/libqvnc.so"]))


def test_python_is_kept_without_its_tests_headers_and_tools():
    kept = "bin/python3.11 pythonw.exe lib/python3.11/json/tool.py DLLs/_ssl.pyd lib/libffi.8.dylib".split()
    dropped = "bin/idle3 python.pdb Lib/test/a.py include/Python.h DLLs/_tkinter.pyd lib/libffi.a".split()
    assert list(filter(trimming.is_needed_by_python, kept + dropped)) == kept


@pytest.mark.parametrize(
    ("name", "python", "neural"),
    [
        ("Windows, x64", "3.14", True),
        ("Windows, x64", "3.15", False),
        ("Linux, x64, glibc 2.28", "3.11", True),
        ("macOS 12, Intel", "3.11", False),
        ("macOS 13, Apple silicon", "3.13", True),
        ("macOS 13, Apple silicon", "3.14", False),
        ("macOS 14, Apple silicon", "3.14", True),
        ("macOS 14, Intel", "3.14", False),
    ],
)
def test_onnx_runtime_is_required_only_where_it_has_a_wheel(name, python, neural):
    (system,) = (each for each in systems.SYSTEMS if each.name == name)
    assert any(each.startswith("onnxruntime") for each in system.requirements(python)) == neural


def test_the_docs_claim_the_systems_that_are_checked():
    page = (ROOT / "docs" / "installing.md").read_text("utf-8")
    claimed = re.findall(r"^\| ([^|]+) \| 3\.(\d+) to 3\.(\d+) \|", page, re.MULTILINE)
    assert claimed == [(each.name, *map(str, each.pythons)) for each in systems.SYSTEMS]


def test_a_wheel_with_no_licence_stops_the_build(tmp_path):
    (tmp_path / "a-1.dist-info" / "licenses").mkdir(parents=True)
    (tmp_path / "a-1.dist-info" / "licenses" / "MIT.txt").touch()
    bundle.copy_licences_of_wheels(tmp_path, tmp_path / "out")
    assert (tmp_path / "out" / "a" / "MIT.txt").exists()
    (tmp_path / "b-1.dist-info").mkdir()
    with pytest.raises(TrigrammarError, match=r"b-1\.dist-info has no licence"):
        bundle.copy_licences_of_wheels(tmp_path, tmp_path / "out")


def test_the_path_gets_the_folder_once_and_is_given_back_as_it_was():
    old, folder = r"%USERPROFILE%\bin;C:\Tools;", r"C:\Programs\Trigrammar\bin"
    added = changed(changed(old, "add", folder), "add", folder)
    assert added.count(folder) == 1 and changed(added, "remove", folder.upper()) == old


def test_the_icon_for_windows_has_every_size(qapp, tmp_path):
    icons.write_ico(tmp_path / "a.ico")
    assert QImageReader(str(tmp_path / "a.ico")).imageCount() == 6


def test_the_app_bundle_names_files_that_it_has(qapp, tmp_path):
    macos.add_bundle_files(tmp_path)
    info = plistlib.loads((tmp_path / "Contents" / "Info.plist").read_bytes())
    assert (tmp_path / "Contents" / "MacOS" / info["CFBundleExecutable"]).is_file()
    assert not QImageReader(str(tmp_path / "Contents/Resources" / f"{info['CFBundleIconFile']}.icns")).read().isNull()
    assert "docx" in info["CFBundleDocumentTypes"][0]["CFBundleTypeExtensions"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions")
def test_the_debian_package_has_its_command_and_depends_on_no_python(tmp_path):
    debian.add_system_files(tmp_path)
    assert (tmp_path / "usr/bin/trigrammar").stat().st_mode & 0o111 == 0o111
    assert "python" not in (tmp_path / "DEBIAN/control").read_text()
