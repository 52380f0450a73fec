"""run.py, with the programs that need the network replaced. .ci/run starts with the real thing."""

import shutil
import subprocess

import pytest

import run

NO_WHEEL = "ERROR: No matching distribution found for PySide6-Essentials>=6.8"
OFFLINE = f"WARNING: Retrying after NewConnectionError(...)\n{NO_WHEEL}"


@pytest.fixture
def installs(tmp_path, monkeypatch):
    """What pip is asked to install into an environment that exists. It fails while the file "offline" does."""
    asked = []

    def pip(command, **_):
        asked.append(command[-1])
        return subprocess.CompletedProcess(command, int((tmp_path / "offline").exists()), "", OFFLINE)

    for name in ("python", "pyproject.toml"):
        (tmp_path / name).touch()
    for name, value in {"ROOT": tmp_path, "ENVIRONMENT": tmp_path, "PYTHON": tmp_path / "python"}.items():
        monkeypatch.setattr(run, name, value)
    monkeypatch.setattr(run, "succeeds", lambda *_, **__: True)
    monkeypatch.setattr(subprocess, "run", pip)
    return asked


def test_it_installs_once_and_again_only_when_more_is_needed(installs, tmp_path):
    for extras in ("", "", "[test]", "", "[test]"):
        run.install(extras)
    (tmp_path / "pyproject.toml").write_text("changed")
    run.install("")
    assert installs == [".", ".[test]", "."]


def test_an_install_that_failed_is_tried_again(installs, tmp_path):
    (tmp_path / "offline").touch()
    with pytest.raises(run.SetupError, match="could not reach"):
        run.install("")
    (tmp_path / "offline").unlink()
    run.install("")
    assert installs == [".", "."]


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        (NO_WHEEL, "PySide6-Essentials has no wheel for Python 3."),
        ("ERROR: Failed building wheel for cryptography", "cryptography has no wheel"),
        (OFFLINE, "could not reach"),
        ("OSError: [Errno 28] No space left on device", "disk is full"),
        (f"SSLError(CERTIFICATE_VERIFY_FAILED)\n{NO_WHEEL}", "certificate"),
        ("Something new", "message is above"),
    ],
)
def test_the_cause_of_a_failed_install_is_named(output, cause):
    assert cause in run.cause_of_failure(output)


def test_libraries_are_fetched_until_none_is_missing_and_none_twice(tmp_path, monkeypatch):
    copies, fetched = tmp_path / "copies", []

    def missing(*_):
        if not (copies / "libfirst.so.1").exists():
            return ["libfirst.so.1"]
        return ["libnowhere.so.3"] + ["libsecond.so.2"] * (not (copies / "libsecond.so.2").exists())

    def unpack(packages, work):
        fetched.append(sorted(packages))
        for name in ("libfirst.so.1", "libsecond.so.2"):
            (work / name).touch()
        return work

    monkeypatch.setattr(run, "COPIES", copies)
    monkeypatch.setattr(run, "unpack_debian", unpack)
    monkeypatch.setattr(run.qt_libraries, "missing", missing)
    run.fetch_qt_libraries()
    assert fetched == [["libfirst1"], ["libnowhere3", "libsecond2"]]
    assert sorted(path.name for path in copies.iterdir()) == ["libfirst.so.1", "libsecond.so.2"]


def test_without_apt_it_says_that_it_cannot_fetch(tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda _: None)
    with pytest.raises(run.SetupError, match="only on a system with apt"):
        run.unpack_debian(["libxcb-icccm4"], tmp_path)
