import errno
import os
import stat

import pytest

from lm.files import WriteError, write_bytes

pytestmark = pytest.mark.skipif(os.name != "posix", reason="tests POSIX permissions and links")


@pytest.fixture
def essay(tmp_path):
    (tmp_path / "essay.txt").write_bytes(b"old")
    return tmp_path / "essay.txt"


def test_a_link_and_the_permissions_are_kept(essay):
    essay.chmod(0o640)
    link = essay.with_name("link")
    link.symlink_to(essay)
    write_bytes(link, b"new")
    assert link.is_symlink()
    assert (essay.read_bytes(), stat.S_IMODE(essay.stat().st_mode)) == (b"new", 0o640)


def test_a_private_file_and_its_new_folders_are_the_owners_alone(tmp_path):
    path = tmp_path / "a" / "b" / "draft"
    write_bytes(path, b"text", private=True)
    assert [stat.S_IMODE(each.stat().st_mode) for each in (path, *path.parents[:2])] == [0o600, 0o700, 0o700]


@pytest.mark.parametrize("step", ["fsync", "replace"])
def test_a_full_disk_leaves_the_old_file_and_no_litter(essay, monkeypatch, step):
    def full(*_):
        raise OSError(errno.ENOSPC, "")

    monkeypatch.setattr(os, step, full)
    with pytest.raises(WriteError, match="the disk is full"):
        write_bytes(essay, b"new")
    assert {path.name: path.read_bytes() for path in essay.parent.iterdir()} == {"essay.txt": b"old"}


def test_a_read_only_file_is_not_replaced(essay, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)  # Root may write anything.
    with pytest.raises(WriteError, match="read-only"):
        write_bytes(essay, b"new")
    assert essay.read_bytes() == b"old"


def test_a_folder_a_pipe_and_a_missing_folder_are_refused(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for name, reason in ((".", "is a folder"), ("pipe", "not an ordinary file"), ("no/file", "does not exist")):
        with pytest.raises(WriteError, match=reason):
            write_bytes(tmp_path / name, b"new")


def test_the_longest_name_can_be_written(tmp_path):
    write_bytes(path := tmp_path / ("😀" * 63), b"new")
    assert path.read_bytes() == b"new"


def test_what_a_crash_left_goes_but_not_what_another_copy_is_writing(essay):
    old, fresh = (essay.with_name(f".essay.txt.{name}.trigrammar-tmp") for name in ("old", "fresh"))
    old.touch()
    fresh.touch()
    os.utime(old, (0, 0))
    write_bytes(essay, b"new")
    assert set(essay.parent.iterdir()) == {essay, fresh}
