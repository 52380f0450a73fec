import random
from collections import Counter

import pytest

from app.editor.document.prose_backlog import ProseBacklog
from app.session.lines import Lines, Place
from tests.markup import DOCUMENTS, shuffled


def loaded(format, text):
    lines = Lines(format)
    lines.replace(0, 1, text.split("\n"))
    return lines


def edit(lines, chance):
    first = chance.randrange(len(lines))
    count = min(chance.randint(1, 3), len(lines) - first)
    return lines.replace(first, count, shuffled(lines.format.name, chance, chance.randint(1, 3)).split("\n"))


@pytest.mark.parametrize("format", DOCUMENTS)
def test_reading_only_what_an_edit_flags_keeps_up_with_the_whole_document(format):
    """The backlog reads as the checker does: it takes the passages of flagged lines, and trusts the rest."""
    chance, lines, held = random.Random(0), Lines(format), Counter()
    backlog = ProseBacklog(lines)
    backlog.follow(lines.replace(0, 1, DOCUMENTS[format].split("\n")))
    for _ in range(400):
        while backlog:
            for text, times in backlog.take(200):
                held.update({paragraph: times * n for paragraph, n in Counter(text.split("\n\n")).items()})
        whole = (
            part for prose in lines.format.prose("\n".join(lines.texts)) for part in prose.text.strip().split("\n\n")
        )
        assert +held == Counter(whole) and not -held, lines.texts
        for _ in range(chance.randint(1, 2)):
            if splice := edit(lines, chance):
                backlog.follow(splice)


@pytest.mark.parametrize(
    ("format", "text", "around"),
    [
        ("markdown", "> Some **bold** `a`\n> wo|rds", ("Some bold \ufffc\nwo", "rds")),
        ("markdown", "- |", (" ", "")),
        ("markdown", "A [link](ta|rget)", None),
        ("markdown", "    co|de", None),
        ("latex", "We \\emph{thank} the |", ("We thank the ", "")),
        ("latex", "We \\se|", None),
        ("latex", "We $a |$", None),
        ("html", '<p class="a |">', None),
        ("text", "```\na |\n```", None),
    ],
)
def test_the_prose_round_the_cursor_has_no_markup(format, text, around):
    before = text.partition("|")[0].split("\n")
    assert loaded(format, text.replace("|", "")).prose_around(Place(len(before) - 1, len(before[-1]))) == around


def test_a_jump_far_ahead_scans_little_and_its_guess_is_put_right():
    lines = loaded("markdown", "```\n" + "code\n\n" * 5000)
    flags, last = lines.watch(), len(lines) - 3
    guess = lines.passage(last)
    assert guess.prose() and lines.is_current(guess)
    flags[last] = 0
    while lines.catch_up(last, 100):
        pass
    assert flags[last] and lines.in_code(last) and not lines.is_current(guess)
