"""The package for Debian and Ubuntu. It installs into /opt/trigrammar, and needs no Python of the system's."""

import shutil
from pathlib import Path

from resources import FOLDER
from resources.packaging.bundle import PYTHON, Bundle
from resources.packaging.systems import LINUX
from resources.packaging.tools import LAUNCH, PROJECT, VERSION, need, run, write

_PREFIX = "/opt/trigrammar"
#: What Qt needs from the system, for X11 and for Wayland.
_DEPENDS = (
    "libc6 (>= 2.34), libstdc++6, libgcc-s1, ca-certificates, fonts-dejavu-core, libdbus-1-3, libegl1, libgl1, "
    "libfontconfig1, libfreetype6, libglib2.0-0 | libglib2.0-0t64, libzstd1, zlib1g, libx11-6, libx11-xcb1, libxcb1, "
    "libxcb-cursor0, libxcb-icccm4, libxcb-image0, libxcb-keysyms1, libxcb-randr0, libxcb-render0, "
    "libxcb-render-util0, libxcb-shape0, libxcb-shm0, libxcb-sync1, libxcb-util1, libxcb-xfixes0, libxcb-xkb1, "
    "libxkbcommon0, libxkbcommon-x11-0, libwayland-client0, libwayland-cursor0"
)


def build(work: Path, output: Path, fast: bool) -> Path:
    need("dpkg-deb", "strip")
    bundle, tree = Bundle(work / "trigrammar", LINUX, "linux-64", _PREFIX), work / "package"
    bundle.assemble()
    # conda-forge leaves the debugging symbols in.
    run("strip", "--strip-unneeded", bundle.root / "bin" / f"python{PYTHON}", *bundle.library.glob("lib-dynload/*.so"))
    (tree / "opt").mkdir(parents=True)
    bundle.root.rename(tree / _PREFIX[1:])
    add_system_files(tree)
    run("chmod", "-R", "u+w,go=rX", tree)
    package = output / f"trigrammar_{VERSION}_amd64.deb"
    run("dpkg-deb", "--root-owner-group", *(("-Zzstd", "-z1") if fast else ("-Zxz", "-z9")), "--build", tree, package)
    return package


def add_system_files(tree: Path) -> None:
    """The command, the desktop entry with its icon, and dpkg's own files."""
    python = f"{_PREFIX}/bin/python3"
    write(tree / "usr/bin/trigrammar", LAUNCH.format(python=python), executable=True)
    write(tree / "usr/share/applications/trigrammar.desktop", (FOLDER / "trigrammar.desktop").read_text("utf-8"))
    icon = tree / "usr/share/icons/hicolor/scalable/apps/trigrammar.svg"
    icon.parent.mkdir(parents=True)
    shutil.copy(FOLDER / "icons" / icon.name, icon)
    write(tree / "usr/share/doc/trigrammar/copyright", f"The licences and credits are in {_PREFIX}/licences.\n")
    # Users cannot write in /opt, so without this every start would compile the code again.
    compile_all = f"{python} -I -m compileall -qq -j0 {_PREFIX}/lib/python{PYTHON} || true"
    write(tree / "DEBIAN/postinst", f"#!/bin/sh\nset -e\n{compile_all}\n", executable=True)
    sweep = f"find {_PREFIX} -name __pycache__ -prune -exec rm -r {{}} +"
    write(tree / "DEBIAN/prerm", f"#!/bin/sh\nset -e\n{sweep}\n", executable=True)
    fields = {
        "Package": "trigrammar",
        "Version": VERSION,
        "Architecture": "amd64",
        "Maintainer": "The Trigrammar project",
        "Installed-Size": sum(path.lstat().st_size for path in tree.rglob("*")) // 1024,
        "Depends": _DEPENDS,
        "Section": "editors",
        "Priority": "optional",
        "Description": f"{PROJECT['description']}\n It underlines errors, offers fixes and suggests the next word.",
    }
    write(tree / "DEBIAN/control", "".join(f"{name}: {value}\n" for name, value in fields.items()))
