import errno
import mmap
import os
import stat
import subprocess
import sys

import pytest

from lm.files import WriteError, open_replaceable, replacing, sync, write_bytes

posix = pytest.mark.skipif(os.name != "posix", reason="tests POSIX permissions, links and pipes")
windows = pytest.mark.skipif(os.name != "nt", reason="tests how Windows shares open files")


@pytest.fixture
def essay(tmp_path):
    (tmp_path / "essay.txt").write_bytes(b"old")
    return tmp_path / "essay.txt"


@posix
def test_a_link_and_the_permissions_are_kept(essay):
    essay.chmod(0o640)
    link = essay.with_name("link")
    link.symlink_to(essay)
    write_bytes(link, b"new")
    assert link.is_symlink()
    assert (essay.read_bytes(), stat.S_IMODE(essay.stat().st_mode)) == (b"new", 0o640)


@posix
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


@posix
def test_a_folder_a_pipe_and_a_missing_folder_are_refused(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for name, reason in ((".", "is a folder"), ("pipe", "not an ordinary file"), ("no/file", "does not exist")):
        with pytest.raises(WriteError, match=reason):
            write_bytes(tmp_path / name, b"new")


@posix
def test_a_pipe_is_written_to_when_that_is_allowed(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_bytes(pipe, b"new", devices=True)
        assert (reader.read(), pipe.is_fifo()) == (b"new", True)


def test_work_that_fails_half_way_leaves_the_old_file(essay):
    with pytest.raises(KeyboardInterrupt), replacing(essay) as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert {path.name: path.read_bytes() for path in essay.parent.iterdir()} == {"essay.txt": b"old"}


def test_a_mapped_file_is_replaced_and_its_reader_keeps_the_old_bytes(tmp_path):
    (path := tmp_path / "модель").write_bytes(b"old")
    with open_replaceable(path) as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
        write_bytes(path, b"new")
        assert (mapped[:], path.read_bytes()) == (b"old", b"new")


@windows
def test_a_file_that_another_program_holds_is_named_as_such(essay):
    with open(essay, "rb"), pytest.raises(WriteError, match="another program has it open"):
        write_bytes(essay, b"new")
    assert {path.name: path.read_bytes() for path in essay.parent.iterdir()} == {"essay.txt": b"old"}


@windows
def test_a_program_that_holds_the_file_for_a_moment_is_waited_for(essay, monkeypatch):
    with open(essay, "rb") as scanner:
        monkeypatch.setattr("time.sleep", lambda _: scanner.close())
        write_bytes(essay, b"new")
    assert essay.read_bytes() == b"new"


def test_sync_flushes_with_a_descriptor_that_the_system_takes(essay, monkeypatch):
    flushed = []

    def flush(descriptor):
        if os.name == "nt":  # Wine would flush one that Windows does not.
            os.ftruncate(descriptor, 3)
        flushed.append(os.fstat(descriptor).st_size)

    monkeypatch.setattr("lm.files.flush_to_disk", flush)
    sync(essay)
    assert flushed == [3]


@posix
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


@pytest.mark.skipif(sys.platform != "darwin", reason="Finder's tags are macOS's")
def test_finder_tags_are_kept(tmp_path):
    path, name = tmp_path / "essay.txt", "com.apple.metadata:_kMDItemUserTags"
    path.write_bytes(b"old")
    subprocess.run(["xattr", "-w", name, "Red", path], check=True)
    write_bytes(path, b"new")
    assert subprocess.check_output(["xattr", "-p", name, path]).strip() == b"Red"
    assert path.read_bytes() == b"new"
