"""Kills the real editor at random moments while it types and saves, and sees what the next start gives back.

Usage: python -m benchmarks.kills [--kills 100] [--seed 1]. Exits with 1 if a file is damaged, or if anything typed
more than two seconds before a kill is gone.
"""

import argparse
import os
import random
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from app.editor.state.drafts import abandoned
from benchmarks.window.screen import editor, virtual_screen, wait_for, windows, xdotool
from lm.errors import TrigrammarError

MOST_SECONDS_LOST = 2
_WORDS = "river stone morning letter garden window quiet bright carry follow under between because never often".split()
_LONGEST_TYPING_SECONDS = 4


class Outcome(NamedTuple):
    #: The file is no version that was saved, or what was given back is not the start of what was typed.
    damaged: bool
    #: How long before the kill the first word that is gone was typed.
    seconds_lost: float
    #: The kill left the temporary file of a save behind.
    cut_a_save: bool
    from_journal: bool
    #: How much of what was typed came back.
    characters_kept: int


def trial(folder: Path, chance: random.Random, kind: str, typing_seconds: float, await_draft: bool = False) -> Outcome:
    """One kill. The `kind` is "saving" (often, and once more just before the kill), "unsaved" or "untitled".

    With `await_draft` the kill waits until the first word is in a draft, however slow the machine is.
    """
    path, home = folder / "essay.txt", folder / "home"
    # A large file takes long enough to save for kills to land inside the saving.
    lines = (" ".join(chance.choices(_WORDS, k=80)) for _ in range(0 if kind == "untitled" else 4000))
    old = "".join(f"\n\n{line}." for line in lines)
    files = [] if kind == "untitled" else [path]
    for file in files:
        file.write_text(old)
    with patch.dict(os.environ, TRIGRAMMAR_HOME=str(home)):
        with editor(*files) as process:
            typed, saved = _type(chance, kind, typing_seconds)
            if await_draft:
                first = next(iter(typed)).strip()
                wait_for(lambda: any(first in file.read_text() for file in home.glob("drafts/*.jsonl")))
            time.sleep(chance.uniform(0, 0.03))
            process.kill()
            killed = time.monotonic()
        intact = not files or path.read_text() in {text + old for text in saved}
        cut_a_save = any(folder.glob(".*.trigrammar-tmp"))
        from_journal = any(home.glob("drafts/*.jsonl"))
        restored = _restore(home, files) if from_journal else ""
    back = path.read_text() if files else restored
    kept = back.removesuffix(old)
    lost = [killed - moment for text, moment in typed.items() if len(text) > len(kept)]
    whole = intact and back.endswith(old) and max(typed, key=len).startswith(kept)
    return Outcome(not whole, max(lost, default=0), cut_a_save, from_journal, len(kept))


def _type(chance: random.Random, kind: str, seconds: float) -> tuple[dict[str, float], list[str]]:
    """Returns the text so far after each word, with when that word was begun, and the text at each save."""
    text, typed, saved = "", {}, [""]
    if kind == "untitled":
        xdotool("key", "ctrl+a")  # The sample.
    end = time.monotonic() + seconds
    while not text or time.monotonic() < end:
        word = f"{chance.choice(_WORDS)} "
        text += word
        typed[text] = time.monotonic()
        xdotool("type", "--delay", "50", word)
        if kind == "saving" and (chance.random() < 0.2 or time.monotonic() >= end):
            saved.append(text)
            xdotool("key", "--delay", "0", "ctrl+s")
    return typed, saved


def _restore(home: Path, files: list[Path]) -> str:
    """Start the editor again and take up its offer. A file is then saved; an untitled text is returned.

    With no window manager, keys do not reliably reach a Save As dialog. So the editor is asked to end, which leaves the
    text of its untitled window in a draft.
    """

    def restored() -> bool:
        xdotool("key", "alt+r")
        # A draft that equals the file is dropped without an offer.
        return bool(windows(r"\* - Trigrammar")) or not any(home.glob("drafts/*.jsonl"))

    with editor(*files) as process:
        wait_for(restored)
        if files:
            xdotool("key", "ctrl+s", "ctrl+q")
        else:
            process.terminate()
        process.wait(60)
    return "".join(draft.text for draft in abandoned(print))


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.kills", description=__doc__)
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    chance, outcomes = random.Random(args.seed), []
    with virtual_screen():
        for number in range(args.kills):
            kind = ("saving", "unsaved", "saving", "untitled")[number % 4]
            with tempfile.TemporaryDirectory() as folder:
                outcomes.append(trial(Path(folder), chance, kind, chance.uniform(0, _LONGEST_TYPING_SECONDS)))
            print(number + 1, kind, outcomes[-1], file=sys.stderr)
    damaged, lost, cut, journalled, _ = zip(*outcomes, strict=True)
    print(f"{len(outcomes)} kills: {sum(cut)} cut a save short, and {sum(journalled)} left a draft to restore.")
    print(f"Damaged: {sum(damaged)}. Most lost: the last {max(lost):.2f} s of typing.")
    return int(any(damaged) or max(lost) > MOST_SECONDS_LOST)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except TrigrammarError as error:
        sys.exit(f"The kills were not tried. {error}")
