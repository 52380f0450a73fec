"""The `corpus` command: the corpora of the editor's Corpus menu."""

import argparse
import os
from dataclasses import asdict

from app.commands import common, progress
from app.corpora.entries import Entry, Request
from app.corpora.library import CorpusLibrary
from lm.errors import TrigrammarError


def register(subparsers: common.Subparsers) -> None:
    parser = common.add_command(subparsers, "corpus", "load and manage texts for the assistant to learn from", _run)
    parser.set_defaults(action=_list, json=False, model=None)
    actions = parser.add_subparsers(title="actions", metavar="ACTION")
    parsers = {}
    for name, summary, action in (
        ("add", "train a corpus on files, folders or archives, or load an ARPA model", _add),
        ("list", "print each corpus with its size and weight", _list),
        ("remove", "remove a corpus; your own files stay", lambda library, args: library.remove(args.name)),
        ("enable", "switch a corpus on", lambda library, args: library.set_enabled(args.name, True)),
        ("disable", "switch a corpus off", lambda library, args: library.set_enabled(args.name, False)),
        ("rename", "rename a corpus", lambda library, args: library.rename(args.name, args.new_name)),
        ("weight", "set a corpus's share of the mix", lambda library, args: library.set_weight(args.name, args.weight)),
        ("rebuild", "train a corpus again on its files", _rebuild),
    ):
        parsers[name] = common.add_command(actions, name, summary, _run)
        parsers[name].set_defaults(action=action)
        common.add_json(parsers[name])
        common.add_model(parsers[name])
        if name not in ("add", "list"):
            parsers[name].add_argument("name", metavar="NAME")
    parsers["add"].add_argument("paths", nargs="+", metavar="PATH", help="a file or folder; - for standard input")
    parsers["add"].add_argument("--name", help="what to call it (default: the file's or folder's name)")
    parsers["add"].add_argument(
        "--replace", action="store_true", help="replace the corpus of that name, or else of those files"
    )
    common.add_encoding(parsers["add"])
    parsers["rename"].add_argument("new_name", metavar="NEW_NAME")
    parsers["weight"].add_argument("weight", type=_weight, metavar="WEIGHT", help="from 0 to 1, or “fitted”")


def _weight(text: str) -> float | None:
    try:
        return None if text == "fitted" else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"“{text}” is neither a number from 0 to 1 nor “fitted”") from None


def _run(args: argparse.Namespace) -> int:
    library = CorpusLibrary()
    try:
        args.action(library, args)
    finally:
        common.warn_all(library.problems)
    return 0


def _list(library: CorpusLibrary, args: argparse.Namespace) -> None:
    entries = library.list()
    if args.json:
        for entry in entries:
            common.print_json(_as_json(entry))
        return
    rows = [(e.name, e.state, e.size, e.language_name, f"weight {e.weight:.2f} ({e.weight_origin})") for e in entries]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def _add(library: CorpusLibrary, args: argparse.Namespace) -> None:
    sources = [path if path == "-" else os.path.abspath(path) for path in args.paths]
    same = library.made_from(sources) if args.replace else None
    name = args.name if args.name is not None else same.name if same else library.name_for(args.paths)
    replacing = library.find(name)
    if replacing and not args.replace:
        raise TrigrammarError(
            f"There is already a corpus called “{replacing.name}”. Choose another name, or give --replace."
        )
    _build(library, args, Request(sources, args.encoding), library.free_name(name, replacing), replacing)


def _rebuild(library: CorpusLibrary, args: argparse.Namespace) -> None:
    entry = library.get(args.name)
    _build(library, args, Request.to_rebuild(entry), entry.name, entry)


def _build(library: CorpusLibrary, args: argparse.Namespace, request: Request, name: str, old: Entry | None) -> None:
    from app.corpora.building import build

    base = common.open_model(args)
    common.make_way_for_typing(request.sources)
    with library.workspace() as workspace:
        facts = build(request, workspace, progress.report, base)
        entry = library.keep(workspace, facts, name, old)
    common.warn_all(facts.notes)
    if args.json:
        common.print_json(_as_json(entry))
    else:
        print(f"{entry.name}: {entry.size}, {entry.language_name}, weight {entry.weight:.2f} ({entry.weight_origin}).")
        print(entry.outcome)


def _as_json(entry: Entry) -> dict[str, object]:
    facts = entry.facts
    return {
        "name": entry.name,
        "enabled": entry.enabled,
        "damaged": entry.damaged,
        "words": entry.words,
        "language": facts.language,
        "weight": entry.weight,
        "fitted_weight": facts.fitted_weight,
        "gain": facts.gain and asdict(facts.gain),
        "sources": facts.sources,
    }
