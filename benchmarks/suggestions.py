"""Measures how suggestions fare with a corpus on, with a slip in the word, and in completing a sentence.

python -m benchmarks.suggestions --data FOLDER [corpora] [slips] [completions] [--words N] [--neural]
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from app.corpora.gain import keys_saved, sample_spots
from app.corpora.library import CorpusLibrary
from app.neural.store import open_model
from lm.assist.assistant import Assistant
from lm.assist.english.lexicon import Is
from lm.assist.models import builtin
from lm.errors import TrigrammarError
from lm.ngram.model import Model
from lm.text.paragraphs import paragraphs
from lm.text.tokens import fold, words

ROOT = Path(__file__).parents[1]
#: The licences that the corpus goes without, to be the text of its field.
_HELD_OUT = ("Apache-2.0", "GPL-2", "MPL-2.0")

Figures = Iterator[tuple[str, float]]


def corpora(args: argparse.Namespace) -> Figures:
    """Keys saved with no corpus, with its fitted weight held fixed, and with that weight as a prior."""
    licences = sorted(path for path in args.licences.iterdir() if not path.is_symlink())
    review = _paragraphs(args.data / "academic.txt")
    fields = {
        "licences": (
            _paragraphs(*(path for path in licences if path.name not in _HELD_OUT)),
            _paragraphs(*(path for path in licences if path.name in _HELD_OUT)),
        ),
        "review": (review[: len(review) * 2 // 3], review[len(review) * 2 // 3 :]),
    }
    everyday = [*sample_spots(_paragraphs(args.data / "informal.txt"), args.words // 2)]
    everyday += sample_spots(_paragraphs(args.data / "edited.txt"), args.words // 2)
    usual = keys_saved(Assistant(neural=args.model), everyday)
    for name, (learnt, unseen) in fields.items():
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
            model, prior = _corpus(learnt, Path(home))
            fixed, fitted = (
                Assistant(corpora=[(model, weight)], neural=args.model) for weight in (float(prior), prior)
            )
            yield f"{name}: weight, %", prior
            yield f"{name}: everyday keys kept, fixed weight, %", keys_saved(fixed, everyday) / usual
            yield f"{name}: everyday keys kept, %", keys_saved(fitted, everyday) / usual
            spots = sample_spots(unseen, args.words)
            without = keys_saved(Assistant(neural=args.model), spots)
            gain = keys_saved(fixed, spots) - without
            yield f"{name}: gain in its field, fixed weight, points", gain
            yield f"{name}: gain kept, %", (keys_saved(fitted, spots) - without) / gain


def slips(args: argparse.Namespace) -> Figures:
    """On the misspellings that are no word, nor the start of the word that was meant."""
    assistant, lexicon, offers = Assistant(neural=args.model), builtin.lexicon(), []
    for line in (args.data / "typos.jsonl").read_text("utf-8").splitlines():
        row = json.loads(line)
        for edit in row["edits"][0]:
            before, typed, meant = row["text"][: edit["start"]], row["text"][edit["start"] : edit["end"]], edit["fix"]
            id = lexicon.id(fold(typed))
            misspelt = typed.isalpha() and not (id >= 0 and lexicon.flags[id] & Is.SPELT)
            if misspelt and len(words(meant)) == 1 and not fold(meant).startswith(fold(typed)):
                slip = next(end for end in range(len(typed) + 1) if not fold(meant).startswith(fold(typed[:end])))
                lengths = range(slip, len(typed) + 1)
                lists = [[*map(fold, assistant.suggest(before + typed[:length]).words)] for length in lengths]
                offers.append((fold(meant), lists))
    print(f"({len(offers)} misspellings)")
    yield "whole misspelling: word meant is first, %", _share([lists[-1][:1] == [meant] for meant, lists in offers])
    yield "whole misspelling: word meant is among five, %", _share([meant in lists[-1] for meant, lists in offers])
    yield "any key from the slip on: among five, %", _share([any(meant in one for one in all) for meant, all in offers])


def completions(args: argparse.Namespace) -> Figures:
    """At a space inside a sentence: how often there is an offer, and how often the writer went on just so."""
    assistant, outcomes = Assistant(neural=args.model), []
    for name in ("edited", "informal"):
        for text, at in _spaces(_paragraphs(args.data / f"{name}.txt"), args.words // 4):
            written = _keys(text[at:])
            outcomes.append([written.startswith(_keys(phrase)) for phrase in assistant.complete(text[:at])])
    yield "completion: places with an offer, %", _share([bool(right) for right in outcomes])
    yield "completion: one of the offers is what was written, %", _share([any(right) for right in outcomes if right])

    review = _paragraphs(args.data / "academic.txt")
    learnt, unseen = review[: len(review) * 2 // 3], review[len(review) * 2 // 3 :]
    held = _keys(" ".join(learnt))
    # Places in new text of the field, after two words that the corpus also has together.
    befores = [text[:at] for text, at in _spaces(unseen, args.words // 2) if _keys(text[:at], 2) in held]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        own = Assistant(corpora=[_corpus(learnt, Path(home))], neural=args.model)
        for name, one in (("without", assistant), ("with", own)):
            offers = [[_keys(before, 2)[:-1] + _keys(phrase) for phrase in one.complete(before)] for before in befores]
            share = _share([any(phrase in held for phrase in phrases) for phrases in offers])
            yield f"completion {name} the corpus: it has an offer, %", share


def _spaces(texts: Sequence[str], count: int) -> list[tuple[str, int]]:
    """About so many places after a word and a space, evenly spread."""
    places = [(text, match.end()) for text in texts for match in re.finditer(r"[^\W\d_] ", text)]
    return places[:: max(len(places) // max(count, 1), 1)]


def _keys(text: str, last: int = 0) -> str:
    """The folded tokens, or the last few, each between spaces."""
    return f" {' '.join(map(fold, words(text)[-last:]))} "


def _paragraphs(*paths: Path) -> list[str]:
    texts = [path.read_text("utf-8") for path in paths]
    return [" ".join(text[start:end].split()) for text in texts for start, end in paragraphs(text)]


def _corpus(texts: Sequence[str], home: Path) -> tuple[Model, float]:
    """As `corpus add` makes it."""
    (home / "field.txt").write_text("\n\n".join(texts), "utf-8")
    os.environ["TRIGRAMMAR_HOME"] = str(home)
    command = [sys.executable, "-m", "app", "corpus", "add", str(home / "field.txt")]
    subprocess.run(command, check=True, cwd=ROOT, stdout=subprocess.DEVNULL)
    return CorpusLibrary().active()[0]


def _share(outcomes: Sequence[bool]) -> float:
    return sum(outcomes) / max(len(outcomes), 1)


def main() -> None:
    jobs = {job.__name__: job for job in (corpora, slips, completions)}
    parser = argparse.ArgumentParser(prog="python -m benchmarks.suggestions", description=__doc__.splitlines()[0])
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=f"any of {', '.join(jobs)} (default: all)")
    parser.add_argument("--words", type=int, default=2000, help="words typed for a figure (default: %(default)s)")
    parser.add_argument("--data", type=Path, required=True, help="the folder of measuring texts")
    parser.add_argument("--licences", type=Path, default=Path("/usr/share/common-licenses"), help="Debian's licences")
    parser.add_argument("--neural", action="store_true", help="with the installed neural model")
    args = parser.parse_args()
    if unknown := set(args.jobs) - set(jobs):
        parser.error(f"there is no job called {', '.join(sorted(unknown))}")
    for folder, option in ((args.data, "--data"), (args.licences, "--licences")):
        if not folder.is_dir() and (option == "--data" or "corpora" in (args.jobs or jobs)):
            parser.error(f"{folder} is missing. Give its place with {option}")
    try:
        args.model = open_model() if args.neural else None
    except TrigrammarError as error:
        parser.error(str(error))
    for job in args.jobs or jobs:
        for name, share in jobs[job](args):
            print(f"{name:56}{100 * share:7.1f}", flush=True)


if __name__ == "__main__":
    main()
