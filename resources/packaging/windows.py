"""The installer for Windows, made with NSIS. It can be built on any system."""

import io
import shutil
import sys
import zipfile
from importlib.metadata import distribution
from importlib.resources import files
from pathlib import Path

from resources.packaging import icons
from resources.packaging.bundle import PYTHON, Bundle
from resources.packaging.systems import WINDOWS
from resources.packaging.tools import ENDINGS, HERE, VERSION, need, run, write

#: Later releases need Windows' own ICU library, which Wine 8 lacks, so an installer with them could not be tried there.
_QT = "PySide6-Essentials==6.8.3"


def build(work: Path, output: Path, fast: bool) -> Path:
    need("makensis")
    program = work / "program"
    bundle = Bundle(program / "python", WINDOWS, "win-64", pins=(_QT,))
    bundle.assemble()
    # This file makes Python ignore the environment, the registry and the working folder.
    write(bundle.root / f"python{PYTHON.replace('.', '')}._pth", ".\nLib\nDLLs\nLib\\site-packages\nimport site\n")
    (bundle.root / "licences").rename(program / "licences")
    (program / "bin").mkdir()
    (program / "bin" / "trigrammar.exe").write_bytes(launcher("t64.exe", "python.exe", "main"))
    (program / "bin" / "trigrammar-editor.exe").write_bytes(launcher("w64.exe", "pythonw.exe", "editor"))
    licence = next(path for path in distribution("distlib").files or () if path.name.startswith("LICENSE"))
    write(program / "licences" / "distlib" / licence.name, licence.read_text("utf-8"))
    shutil.copy(HERE / "windows_path.py", program)
    icons.write_ico(program / "trigrammar.ico")
    each_ending = "".join(f'  !insertmacro ${{ACTION}} "{ending}"\n' for ending in ENDINGS)
    write(work / "endings.nsh", f"!macro EachEnding ACTION\n{each_ending}!macroend\n")
    installer = output / f"Trigrammar-{VERSION}-setup.exe"
    values = {"VERSION": VERSION, "WORK": work, "OUTPUT": installer, "COMPRESSOR": "zlib" if fast else "lzma"}
    option = "/" if sys.platform == "win32" else "-"
    run("makensis", *(f"{option}D{name}={value}" for name, value in values.items()), HERE / "windows.nsi")
    return installer


def launcher(stub: str, python: str, function: str) -> bytes:
    """A command as pip makes them: distlib's small program, the path of Python from there, and a zipped script."""
    script = io.BytesIO()
    with zipfile.ZipFile(script, "w") as archive:
        archive.writestr("__main__.py", f"import sys\nfrom app.main import {function}\nsys.exit({function}())\n")
    line = f"#!<launcher_dir>\\..\\python\\{python}\n".encode()
    return files("distlib").joinpath(stub).read_bytes() + line + script.getvalue()
