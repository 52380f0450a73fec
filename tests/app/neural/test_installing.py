import errno
import os
import shutil
import sys
import time
from email.utils import formatdate
from types import SimpleNamespace

import pytest

from app.neural import store
from app.neural.installing import DOWNLOADING, PREPARING, VERIFYING, Cancelled, install
from lm.errors import TrigrammarError
from tests.app.neural.conftest import serving

WEIGHTS = "model.safetensors"


def works():
    return store.open_model().reader().score("a", ["b"])[0] < 0


def starts(hub):
    return [start for path, start in hub.requests if path.endswith(WEIGHTS)]


def test_the_model_is_downloaded_with_progress_and_only_it_is_kept(hub, release):
    heard = []
    install(progress=lambda *step: heard.append(step), release=release)
    assert works() and [path.name for path in store.folder().iterdir()] == ["model.bin"]
    assert hub.requests[0] == ("/someone/tiny/resolve/abc123/config.json", 0)
    assert list(dict.fromkeys(stage for stage, _, _ in heard)) == [DOWNLOADING, VERIFYING, PREPARING]
    arrived = [done for stage, done, _ in heard if stage == DOWNLOADING]
    assert arrived == sorted(arrived) and arrived[-1] == release.size


@pytest.mark.parametrize("redirects", [False, True])
def test_a_connection_that_keeps_breaking_is_taken_up_where_it_broke(hub, release, redirects):
    hub.most, hub.redirects = 10_000, redirects
    install(release=release)
    assert works() and sorted(set(starts(hub))) == list(range(0, len(hub.files[WEIGHTS]), 10_000))


@pytest.mark.parametrize("ranges", [True, False])
def test_a_stalled_download_can_be_cancelled_and_goes_on_later(hub, release, ranges):
    hub.most, hub.stalls = 10_000, True
    waits = []
    with pytest.raises(Cancelled):
        partial = store.download_folder() / WEIGHTS
        install(None, lambda *_: waits.append(store.size_of(partial)), lambda: waits.count(10_000) > 2, release)
    assert not store.status().installed and store.status().downloaded > 10_000
    hub.most, hub.ranges = 1 << 30, ranges
    install(release=release)
    assert works() and starts(hub) == [0, 10_000]


def test_a_mirror_with_only_the_main_branch_serves(hub, release):
    hub.revisions = {"main"}
    install(release=release)
    assert works()


def test_a_proxy_is_used(hub, release, monkeypatch):
    monkeypatch.setenv("http_proxy", hub.address)
    monkeypatch.setenv("no_proxy", "")
    install(release=release)
    assert hub.requests[0][0].startswith(f"{hub.address}/someone/")


def test_a_busy_server_is_tried_again_but_not_for_ever(hub, release):
    hub.statuses = [503] * 3
    with pytest.raises(TrigrammarError, match=r"503.*Try again later"):
        install(release=release)
    hub.statuses = [429, 503]
    install(release=release)
    assert works()


def test_a_refusal_is_reported(hub, release):
    hub.statuses = [403] * 9
    with pytest.raises(TrigrammarError, match=r"403.*install from their folder"):
        install(release=release)


def test_no_network_is_reported(hub, release):
    hub.shutdown()
    hub.server_close()
    with pytest.raises(TrigrammarError, match=r"cannot be downloaded.*Check the connection"):
        install(release=release)


def test_an_endpoint_that_is_no_address_is_reported(hub, release, monkeypatch):
    monkeypatch.setenv("HF_ENDPOINT", "no address")
    with pytest.raises(TrigrammarError, match="cannot be downloaded from no address"):
        install(release=release)


def test_offline_mode_keeps_it_off_the_network(hub, release, monkeypatch):
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")
    with pytest.raises(TrigrammarError, match="HF_HUB_OFFLINE"):
        install(release=release)
    assert not hub.requests


@pytest.mark.parametrize(("lengths", "name"), [(True, "config.json"), (False, "config.json"), (False, WEIGHTS)])
def test_a_networks_sign_in_page_is_named_and_none_of_it_is_kept(hub, release, lengths, name):
    whole, hub.files[name], hub.lengths = hub.files[name], b"<html>Sign in</html>" * 50, lengths
    with pytest.raises(TrigrammarError, match="sign-in page"):
        install(release=release)
    assert not (store.download_folder() / name).exists()
    hub.files[name] = whole
    install(release=release)
    assert works()


def test_a_sign_in_page_leaves_an_unfinished_download_as_it_was(hub, release):
    begun = hub.files[WEIGHTS][:100]
    store.download_folder().mkdir(parents=True)
    (store.download_folder() / WEIGHTS).write_bytes(begun)
    hub.files[WEIGHTS], hub.lengths, hub.ranges = b"Please sign in. " * 50, False, False
    with pytest.raises(TrigrammarError, match="sign-in page"):
        install(release=release)
    assert (store.download_folder() / WEIGHTS).read_bytes() == begun


def test_the_wait_that_the_server_asks_for_is_kept(hub, release):
    hub.statuses, hub.retry_after, began, arrivals = [429], "1", time.monotonic(), []
    install(progress=lambda stage, done, _: done and arrivals.append(time.monotonic()), release=release)
    assert works() and arrivals[0] - began >= 1


@pytest.mark.parametrize("as_date", [False, True])
def test_a_long_wait_is_left_to_the_writer(hub, release, as_date):
    hub.statuses, hub.retry_after = [503], formatdate(time.time() + 7200, usegmt=True) if as_date else "7200"
    with pytest.raises(TrigrammarError, match=r"Try again in 1\d\d minutes"):
        install(release=release)
    assert len(hub.requests) == 1


def test_the_token_goes_to_the_hub_alone(hub, checkpoint, release, monkeypatch):
    monkeypatch.setenv("HF_TOKEN", "made-up\n")
    hub.redirects = True
    install(release=release)
    with serving(checkpoint) as storage:
        hub.storage = storage.address
        install(release=release)
    assert (set(hub.tokens), set(storage.tokens)) == ({"Bearer made-up"}, {None})


@pytest.mark.parametrize("token", ["made-up", "made\nup"])
def test_a_bad_token_is_named_but_not_shown(hub, release, monkeypatch, token):
    monkeypatch.setenv("HF_TOKEN", token)
    hub.statuses = [401] * 2
    with pytest.raises(TrigrammarError, match="HF_TOKEN") as raised:
        install(release=release)
    assert "made" not in str(raised.value)


@pytest.mark.parametrize("package", ["onnxruntime", "tokenizers"])
def test_without_its_packages_the_model_is_not_downloaded_and_says_why(hub, release, monkeypatch, package):
    assert store.unavailable() is None
    monkeypatch.setitem(sys.modules, package, None)
    for attempt in (lambda: install(release=release), store.open_model):
        with pytest.raises(TrigrammarError, match=f"needs the package {package}"):
            attempt()
    assert not hub.requests


def test_a_damaged_download_is_deleted_so_that_the_next_try_works(hub, release):
    whole = hub.files[WEIGHTS]
    hub.files[WEIGHTS] = whole[:-2] + b"\1\1"
    with pytest.raises(TrigrammarError, match=f"{WEIGHTS} is damaged"):
        install(release=release)
    hub.files[WEIGHTS] = whole
    install(release=release)
    assert works() and len(hub.requests) == 4


def test_too_little_room_is_reported_before_anything_is_fetched(hub, release, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=release.size))
    with pytest.raises(TrigrammarError, match="disk is too full"):
        install(release=release)
    assert not hub.requests


@pytest.mark.parametrize("writer", ["app.neural.download.open", "lm.files.flush_to_disk"])
def test_a_disk_that_fills_meanwhile_is_reported(hub, release, monkeypatch, writer):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(writer, full, raising=False)
    with pytest.raises(TrigrammarError, match="the disk is full"):
        install(release=release)
    assert [path.name for path in store.folder().iterdir()] == ["download"]


def test_a_folder_serves_even_as_git_checks_it_out_on_windows(hub, checkpoint, release):
    config = checkpoint / "config.json"
    config.write_bytes(config.read_bytes().replace(b"\n", b"\r\n"))
    install(checkpoint, release=release)
    assert works() and not hub.requests and (checkpoint / WEIGHTS).exists()


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.unlink(), f"has no {WEIGHTS}"),
        (lambda path: path.write_bytes(path.read_bytes()[:-1]), "is damaged, or is not that of tiny"),
        (lambda path: path.write_bytes(path.read_bytes().upper()), "is damaged, or is not that of tiny"),
        (lambda path: shutil.rmtree(path.parent), "is not a folder"),
    ],
)
def test_a_wrong_folder_is_refused_and_the_installed_model_stays(checkpoint, release, spoil, message):
    install(checkpoint, release=release)
    spoil(checkpoint / WEIGHTS)
    with pytest.raises(TrigrammarError, match=message):
        install(checkpoint, release=release)
    assert works()


def test_two_copies_do_not_install_at_once(checkpoint, release):
    with store.changing(), pytest.raises(TrigrammarError, match="Another copy"):
        install(checkpoint, release=release)


def test_an_open_model_outlives_its_removal(checkpoint, release):
    install(checkpoint, release=release)
    model = store.open_model()
    assert store.remove() and not store.status().installed
    assert os.name == "nt" or not (store.folder().exists() or store.remove())
    assert model.reader().score("a", ["b"])[0] < 0
    with pytest.raises(TrigrammarError, match="trigrammar neural install"):
        store.open_model()


def test_a_model_that_cannot_be_deleted_while_in_use_is_removed_and_swept_later(checkpoint, release, monkeypatch):
    """As on Windows."""

    def refuse(*_, **__):
        raise PermissionError

    install(checkpoint, release=release)
    with monkeypatch.context() as in_use:
        in_use.setattr("os.unlink", refuse)
        assert store.remove() and not store.status().installed and any(store.folder().iterdir())
    store.sweep()
    assert not any(store.folder().iterdir())
