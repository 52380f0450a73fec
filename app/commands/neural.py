"""The `neural` command: the optional pretrained model."""

import argparse
from dataclasses import asdict

from app.commands import common, progress
from app.neural import store
from app.neural.release import RELEASE, megabytes
from lm.errors import TrigrammarError


def register(subparsers: common.Subparsers) -> None:
    parser = common.add_command(subparsers, "neural", "install, describe or remove the optional neural model", _status)
    parser.set_defaults(json=False)
    actions = parser.add_subparsers(title="actions", metavar="ACTION")
    about = f"download {RELEASE.name} from Hugging Face ({megabytes(RELEASE.size)}), or go on with its download"
    common.add_command(actions, "install", about, _install).add_argument(
        "--from", dest="folder", metavar="FOLDER", help="take its files from this folder, with no download"
    )
    common.add_json(common.add_command(actions, "status", "say whether it is installed and whole", _status))
    common.add_command(actions, "remove", "delete it, and any unfinished download", _remove)


def _install(args: argparse.Namespace) -> int:
    from app.neural.installing import install

    if reason := store.unavailable():
        raise TrigrammarError(reason)
    if args.folder is None and store.status().installed and not store.fault():
        print(f"{RELEASE.name} is already installed.")
        return 0
    install(args.folder, lambda stage, done, total: progress.report(stage, done / total))
    print(f"{RELEASE.name} is installed. Give --neural to check, fix, suggest, complete or fill to use it.")
    return 0


def _status(args: argparse.Namespace) -> int:
    status = store.status()
    fault = store.fault() if status.installed else None
    unavailable = store.unavailable()
    if args.json:
        where = {"path": str(store.folder()), "fault": fault, "unavailable": unavailable}
        common.print_json({"name": RELEASE.repository, **asdict(status), **where})
    elif unavailable:
        print(unavailable)
    elif not status.installed:
        begun = f", of which {megabytes(status.downloaded)} has been downloaded" if status.downloaded else ""
        print(f"Not installed. “trigrammar neural install” fetches {RELEASE.name} ({megabytes(RELEASE.size)}{begun}).")
    elif not fault:
        print(
            f"{RELEASE.name} ({RELEASE.licence}) is installed in {store.folder()}, and takes {megabytes(status.size)}."
        )
    if fault:
        raise TrigrammarError(fault)
    return 0


def _remove(args: argparse.Namespace) -> int:
    print("The neural model has been removed." if store.remove() else "The neural model is not installed.")
    return 0
