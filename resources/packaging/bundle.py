"""Assembles what every installer holds: conda-forge's Python, the dependencies' wheels, and Trigrammar.

It is a real Python, not a frozen one, since the editor starts its subprocesses with `sys.executable -m`.
"""

import json
import shutil
import zipfile
from dataclasses import dataclass
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

from lm.errors import TrigrammarError
from resources.packaging import trimming
from resources.packaging.systems import System
from resources.packaging.tools import HERE, ROOT, need, remove, run

#: The version that the tests run on.
PYTHON = "3.11"
#: Wheels with no licence file. licences/README.txt speaks for them.
_CREDITED_BY_US = ("pyside6_essentials", "shiboken6", "tokenizers")
#: Wheels that are only needed for features of another that we do not use: hub downloads, and ONNX Runtime's tools.
_WITHOUT_DEPENDENCIES = ("onnxruntime", "tokenizers")


@dataclass(frozen=True)
class Bundle:
    """The folder `root`, which will be installed at `installed_at`."""

    root: Path
    system: System
    conda_platform: str
    installed_at: str = ""
    pins: tuple[str, ...] = ()

    @property
    def library(self) -> Path:
        """Python's standard library."""
        return self.root / ("Lib" if self.conda_platform == "win-64" else f"lib/python{PYTHON}")

    @property
    def site(self) -> Path:
        return self.library / "site-packages"

    def assemble(self) -> None:
        need("micromamba")
        self._install_python()
        self._install_packages()
        shutil.copytree(HERE / "licences", self.root / "licences", dirs_exist_ok=True)
        copy_licences_of_wheels(self.site, self.root / "licences")
        trimming.trim_packages(self.site)

    def _install_python(self) -> None:
        """Copies from a scratch environment only the files of the conda packages that are kept."""
        scratch = self.root.with_name("conda")
        relocation = ("--relocate-prefix", self.installed_at) if self.installed_at else ()
        channel = ("--override-channels", "--channel", "conda-forge", "--platform", self.conda_platform)
        run("micromamba", "create", "--yes", "--prefix", scratch, *channel, *relocation, f"python={PYTHON}")
        for record in scratch.glob("conda-meta/*.json"):
            package = json.loads(record.read_text("utf-8"))
            if package["name"] not in trimming.CONDA_PACKAGES:
                continue
            for name in filter(trimming.is_needed_by_python, package["files"]):
                # Windows finds a library that is beside python.exe with no change to PATH.
                target = self.root / name.removeprefix("Library/bin/")
                target.parent.mkdir(parents=True, exist_ok=True)
                target.unlink(missing_ok=True)
                shutil.copy(scratch / name, target, follow_symlinks=False)
            licences = Path(package["extracted_package_dir"], "info", "licenses")
            shutil.copytree(licences, self.root / "licences" / package["name"])
        shutil.rmtree(scratch)

    def _install_packages(self) -> None:
        wanted = [*self.system.requirements(PYTHON), *self.pins]
        alone = [each for each in wanted if each.startswith(_WITHOUT_DEPENDENCIES)]
        install = ("install", "--target", str(self.site), "--only-binary", ":all:", "--link-mode", "copy", "-r", "-")
        self.system.uv(PYTHON, *install, stdin="\n".join(each for each in wanted if each not in alone))
        self.system.uv(PYTHON, *install, "--no-deps", stdin="\n".join(alone))
        (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(self.root.parent), versions=["standard"])
        with zipfile.ZipFile(wheel) as archive:
            archive.extractall(self.site)
        remove(self.root.parent, "*.whl")


def copy_licences_of_wheels(site: Path, folder: Path) -> None:
    """Gather each installed wheel's licence files. A wheel that has none stops the build."""
    for info in site.glob("*.dist-info"):
        name = info.name.partition("-")[0].lower()
        candidates = [*info.rglob("*"), *site.glob(f"{name}/*")]
        files = [path for path in candidates if path.is_file() and _is_licence(path.relative_to(site))]
        if not files and name not in _CREDITED_BY_US:
            raise TrigrammarError(f"{info.name} has no licence file. Credit it in resources/packaging/licences.")
        for path in files:
            target = folder.joinpath(name, *(part for part in path.relative_to(site).parts[1:] if part != "licenses"))
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, target)


def _is_licence(path: Path) -> bool:
    return "licenses" in path.parts or path.name.lower().startswith(("licen", "copying", "notice", "thirdpartynotice"))
