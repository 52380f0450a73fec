import random

from lm.assist.english.one_slip import Finger, WordIndex
from lm.assist.propose.foreign import one_slip_away


def test_the_index_finds_just_the_words_that_are_one_slip_away():
    chance = random.Random(0)
    words, typed = (
        sorted({"".join(chance.choices("abs'", k=chance.randint(1, 5))) for _ in range(n)}) for n in (300, 60)
    )
    owner, ids, _ = WordIndex.of(words, range(len(words))).one_slip_from(typed)
    wanted = [(key, word) for key in typed for word in sorted(set(one_slip_away(key, "abs'")).intersection(words))]
    assert [(typed[n], words[id]) for n, id in zip(owner, ids, strict=True)] == wanted


def test_each_slip_is_named():
    typed = ["crt", "crat", "caart", "cqrt", "casrt", "curt", "caprt", "", "é" * 50]
    owner, _, finger = WordIndex.of(["cart"], [0]).one_slip_from(typed)
    assert owner.tolist() == list(range(7)) and finger.tolist() == list(Finger)[1:]
