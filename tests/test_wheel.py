import os
import subprocess
import sys
import zipfile

import pytest
from hatchling.builders.wheel import WheelBuilder


@pytest.fixture(scope="module")
def installed(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    (wheel,) = WheelBuilder(str(request.config.rootpath)).build(directory=str(folder), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


def shipped(root):
    paths = (path for package in ("app", "lm", "resources") for path in (root / package).rglob("*"))
    return {path.relative_to(root).as_posix() for path in paths if path.is_file() and "__pycache__" not in path.parts}


def test_the_wheel_has_everything_but_the_tools_that_build_things(installed, request):
    tools = ("resources/packaging/", "resources/recipe/", "resources/vscode/")
    wanted = {name for name in shipped(request.config.rootpath) if not name.startswith(tools)}
    assert shipped(installed) == wanted


def test_it_works_away_from_the_clone(installed, tmp_path):
    script = (
        "import app.main as m, sys; print(m.__file__); m.main(['corpus', 'add', 'a.txt']); m.main(['check', 'a.txt'])"
    )
    (tmp_path / "a.txt").write_text("I did not recieve it.")
    environment = os.environ | {"PYTHONPATH": str(installed)}
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, capture_output=True)
    assert done.stdout.decode().startswith(str(installed))
    assert b"a: 5 words" in done.stdout and b"receive" in done.stdout
