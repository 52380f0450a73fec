"""The figures of suggestions, blanks and letter case."""

import random
import re

from benchmarks.accuracy.sets import Sets, percent, straight

_WORD = re.compile(r"[^\W\d_]+(?:['’][^\W\d_]+)*")
_BLANKED = {"articles": "a an the".split(), "prepositions": "of in to for on with at by from about".split()}
_PLACES = 2000


def suggest(sets: Sets) -> dict[str, float]:
    """How often the next word is offered, and the keys saved by a typist who takes a word once it is among five."""
    figures = {}
    for name in ("edited", "informal"):
        words = (word for paragraph in sets.paragraphs(name) for word in _WORD.finditer(paragraph))
        spaced = [word for word in words if not word.start() or word.string[word.start() - 1] == " "]
        sample = random.Random(0).sample(spaced, _PLACES // sets.every)
        typed = [word.string[:at] for word in sample for at in range(*word.span())]
        answers, among_three, keys = iter(sets.answers("suggest", "-n", "5", text="\n".join(typed))), [], 0
        for word in sample:
            offers = [[straight(each).lower() for each in next(answers)] for _ in word[0]]
            want = straight(word[0]).lower()
            among_three.append(want in offers[0][:3])
            keys += next((letters for letters, offer in enumerate(offers) if want in offer), len(offers)) + 1
        figures[f"{name}.top3"] = percent(among_three)
        figures[f"{name}.keys_saved"] = 100 - 100 * keys / (len(typed) + len(sample))
    return figures


def fill(sets: Sets) -> dict[str, float]:
    """One word is blanked in each paragraph. The command is not told whether it was an article or a preposition."""
    figures = {}
    for name, kind in _BLANKED.items():
        chance, blanked = random.Random(0), []
        for paragraph in sets.paragraphs("edited"):
            words = [word for word in re.finditer(r"(?<= )[a-z]+(?= )", paragraph) if word[0] in kind]
            if words and "__" not in paragraph:
                blanked.append(chance.choice(words))
        text = "\n\n".join(f"{word.string[: word.start()]}___{word.string[word.end() :]}" for word in blanked)
        answered = zip(blanked, sets.answers("fill", text=text), strict=True)
        figures[name] = percent([blank["suggestions"][0] == word[0] for word, blank in answered])
    rows = sets.rows("blanks", whole=True)
    right = [sets.answers("fill", text=row["text"])[0]["suggestions"][0] == row["want"] for row in rows]
    return figures | {"blanks": percent(right)}


def case(sets: Sets) -> dict[str, float]:
    """The share of words that come back as written from a copy in capitals."""
    text = "\n\n".join(each for each in sets.paragraphs("edited") if len(each.upper()) == len(each))
    restored = sets.answers("case", text=text.upper())[0]["text"]
    return {"case": percent([restored[word.start() : word.end()] == word[0] for word in _WORD.finditer(text)])}
