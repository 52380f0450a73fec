"""The app bundle for macOS, and its disk image. The bundle can be assembled anywhere; the image needs a Mac."""

import platform
import plistlib
import sys
from pathlib import Path

from resources.packaging import icons
from resources.packaging.bundle import Bundle
from resources.packaging.systems import INTEL_MAC, MAC
from resources.packaging.tools import ENDINGS, LAUNCH, VERSION, run, write

_INTEL = sys.platform == "darwin" and platform.machine() == "x86_64"
_SYSTEM = INTEL_MAC if _INTEL else MAC


def build(work: Path, output: Path, fast: bool) -> Path:
    """The disk image for this Mac's processor. Elsewhere, the app's folder for Apple silicon, to be looked at."""
    app = work / "image" / "Trigrammar.app"
    bundle = Bundle(work / "python", _SYSTEM, "osx-64" if _INTEL else "osx-arm64")
    bundle.assemble()
    add_bundle_files(app)
    python = bundle.root.rename(app / "Contents" / "Resources" / "python")
    if sys.platform != "darwin":
        return app
    # Python must not write into the bundle later, as that would break its seal.
    run(python / "bin" / "python3", "-I", "-m", "compileall", "-qq", "-j0", python / "lib")
    # Apple silicon runs nothing without a signature. This one names no developer.
    run("codesign", "--force", "--deep", "--sign", "-", app)
    (app.parent / "Applications").symlink_to("/Applications")
    image = output / f"Trigrammar-{VERSION}-{platform.machine()}.dmg"
    compression = "UDZO" if fast else "ULMO"
    run("hdiutil", "create", "-ov", "-volname", "Trigrammar", "-srcfolder", app.parent, "-format", compression, image)
    return image


def add_bundle_files(app: Path) -> None:
    contents = app / "Contents"
    python = '$(dirname "$(readlink -f "$0")")/../Resources/python/bin/python3'
    write(contents / "MacOS" / "trigrammar", LAUNCH.format(python=python), executable=True)
    (contents / "Resources").mkdir()
    icons.write_icns(contents / "Resources" / "trigrammar.icns")
    documents = {
        "CFBundleTypeName": "Document",
        "CFBundleTypeRole": "Editor",
        "LSHandlerRank": "Alternate",
        "CFBundleTypeExtensions": [ending[1:] for ending in ENDINGS],
    }
    info = {
        "CFBundleName": "Trigrammar",
        "CFBundleIdentifier": "app.trigrammar.editor",
        "CFBundleExecutable": "trigrammar",
        "CFBundleIconFile": "trigrammar",
        "CFBundlePackageType": "APPL",
        "CFBundleShortVersionString": VERSION,
        "CFBundleVersion": VERSION,
        "CFBundleDocumentTypes": [documents],
        "LSMinimumSystemVersion": f"{_SYSTEM.macos}.0",
        # Without this, a bundle that starts with a script is taken for an Intel program.
        "LSArchitecturePriority": ["x86_64" if _INTEL else "arm64"],
        "NSHighResolutionCapable": True,
    }
    (contents / "Info.plist").write_bytes(plistlib.dumps(info))
