"""Packs WordNet's senses for the thesaurus, with each lemma's inflections, and marks what must not be volunteered."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from lm.assist.thesaurus import wordnet
from lm.assist.thesaurus.wordnet import ADJECTIVE, ADVERB, NOUN, VERB, Entry, Frame, Sense, Synset
from resources.recipe import wordlists
from resources.recipe.offensive import offensive
from resources.recipe.sources import unpacked

#: The names of the parts of speech in WordNet's files and in the table of inflections.
_FILES = {NOUN: "noun", VERB: "verb", ADJECTIVE: "adj", ADVERB: "adv"}
_LETTERS = {"n": NOUN, "v": VERB, "a": ADJECTIVE, "s": ADJECTIVE, "r": ADVERB}
_KEY_DIGITS = {"1": NOUN, "2": VERB, "3": ADJECTIVE, "4": ADVERB, "5": ADJECTIVE}
#: WordNet's pointers to what can stand in for a word: its hypernym, its verb group, "similar to" and "see also".
_RELATED = {NOUN: ("@",), VERB: ("$", "@"), ADJECTIVE: ("&", "^"), ADVERB: ()}
#: The numbers of WordNet's files of abstract nouns: attributes, thought, feelings, motives, phenomena and states.
#: Their hyponyms, like a verb's, can often stand in for them ("goal", "aim"). Those of a thing cannot ("dog", "pug").
_ABSTRACT = {"07", "09", "12", "16", "19", "26"}
#: The numbers of WordNet's sentence frames for verbs.
_FRAMES = {
    Frame.NO_OBJECT: {1, 2, 3, 4, 6, 7, 12, 13, 22, 23, 27},
    Frame.OBJECT: {5, 8, 9, 10, 11, 14, 15, 16, 17, 18, 19, 20, 21, 24, 25, 30, 31},
    Frame.CLAUSE: {26, 29, 34},
    Frame.INFINITIVE: {28, 32, 35},
    Frame.GERUND: {33},
}

#: Usage labels, by the offsets of their own synsets: ethnic slur, obscenity and disparagement.
_OFFENSIVE_LABELS = {"06718862", "07124340", "06717170"}
#: Slang, colloquialism, archaism, dialect, trade name and trademark. Such a word does not stand in for a plain one.
_MARKED_LABELS = {"07157273", "07075172", "07073447", "07155661", "06845599", "06851742"}
_OFFENSIVE_GLOSS = re.compile(
    r"(?:offensive|derogatory|disparaging|obscene|vulgar|pejorative|contemptuous) (?:term|name|slang|word|reference)"
    r"|term of (?:abuse|contempt|disparagement)|used pejoratively\)|\((?:offensive|derogatory|pejorative)"
)
_MARKED_GLOSS = re.compile(r"\b(?:informal|slang|colloquial) (?:terms?|words?|names?|expressions?|for)\b")
#: WordNet gives many old or rude names no label. So a sense that is about a group of people, sex or the lavatory is
#: defined and has no synonyms.
_DELICATE_GLOSS = re.compile(
    r"\b(?:homosexual|bisexual|lesbian|transsexual|sexual(?:ly)?|intercourse|genitals?|copulation|prostitut\w+"
    r"|promiscuous|effeminate|urine|excre\w+|feces|defecation|bowel movement|milk-secreting|that you sit on|women as"
    r"|racial|negroid|caucasoid|mongoloid|ancestry|skinned|skin color|uncivilized|primitive"
    r"|mental(?:ly)? (?:retard|defici|ill|derange|age)\w*|subnormal|insan(?:e|ity)|disabled|deform\w+|illegitimate)\b"
)
#: Words that are rude in a sense which WordNet does not label, or which a reader would think of first.
_NEVER = frozenset(
    "barf puke screw shaft knocker fanny pee wee wee-wee pee-pee poop fart balls booty weenie queer fairy pansy sissy"
    " colored coloured half-caste deaf-and-dumb deaf-mute cripple crippled lame retard niggardly niggard welch welsh"
    " gip jew shyster ejaculate rape ravish molest lynch".split()
)
_DELICATE_PERSON = re.compile(r"\b(?:wom[ae]n|girl|female|wife|old|elderly|race|skin|fat|small|unable|[A-Z][a-z]+)\b")
#: The number of WordNet's file of people.
_PEOPLE = "18"
#: Uses that a lemma is given beyond its count, shared out so that its first senses get most.
_PRIOR_USES = 1.0


class _Pointer(NamedTuple):
    symbol: str
    target: tuple[str, str]
    #: The number of the word that it is about, from 1, or 0 for the whole synset.
    source: int


class _Line(NamedTuple):
    """A synset as WordNet's data files have it."""

    file: str
    words: list[str]
    pointers: list[_Pointer]
    frames: set[int]
    gloss: str

    def labelled(self, labels: set[str], source: int = 0) -> bool:
        return any(each.symbol == ";u" and each.target[1] in labels and each.source == source for each in self.pointers)


def build() -> None:
    lines = {(part, offset): line for part in _FILES for offset, line in _data(part)}
    keys = {place: f"{number:05x}" for number, place in enumerate(lines)}
    uses, entries = _uses(), []
    weights: dict[str, dict[str, float]] = defaultdict(dict)
    for part in _FILES:
        irregular = _irregular(part)
        for lemma, offsets in _index(part):
            senses = [
                Sense(keys[part, offset], uses[lemma, part, rank], lemma not in lines[part, offset].words)
                for rank, offset in enumerate(offsets, 1)
            ]
            entries.append(Entry(lemma, part, _forms(lemma, part, irregular[lemma]), senses))
            weights[lemma] |= {each.synset: each.uses + _PRIOR_USES / rank for rank, each in enumerate(senses, 1)}
    rude = offensive({word for line in lines.values() for word in _words(f"{' '.join(line.words)} {line.gloss}")})
    synsets = {}
    for (part, offset), line in lines.items():
        key = keys[part, offset]
        definition, examples = _gloss(line.gloss)
        examples = [example for example in examples if rude.isdisjoint(_words(example))]
        is_offensive = line.labelled(_OFFENSIVE_LABELS) or bool(_OFFENSIVE_GLOSS.search(definition))
        shares, related, narrower = {}, [], []
        if not is_offensive and not _is_delicate(line, definition):
            shares = {
                word: round(math.log10(weights[word][key] / sum(weights[word].values())), 1)
                for word in _plain_words(line, definition)
                if rude.isdisjoint(_words(word)) and _NEVER.isdisjoint([word, *_words(word)])
            }
            related = [keys[each.target] for each in line.pointers if each.symbol in _RELATED[part] and not each.source]
            if part == VERB or line.file in _ABSTRACT:
                narrower = [keys[each.target] for each in line.pointers if each.symbol == "~"]
        frames = sum(frame for frame, numbers in _FRAMES.items() if numbers & line.frames)
        synsets[key] = Synset(definition, examples, is_offensive, shares, related, narrower, frames)
    wordnet.write(wordnet.PATH, entries, synsets)


def _is_delicate(line: _Line, definition: str) -> bool:
    return bool(_DELICATE_GLOSS.search(definition) or (line.file == _PEOPLE and _DELICATE_PERSON.search(definition)))


def _plain_words(line: _Line, definition: str) -> list[str]:
    """Those of a synset's words that are no names and carry no label."""
    if line.labelled(_MARKED_LABELS) or _MARKED_GLOSS.search(definition):
        return []
    labels = _MARKED_LABELS | _OFFENSIVE_LABELS
    return [word for number, word in enumerate(line.words, 1) if word.islower() and not line.labelled(labels, number)]


def _words(text: str) -> list[str]:
    return wordlists.WORD.findall(text.lower())


def _rows(name: str) -> Iterator[str]:
    """The lines of one of WordNet's files, without the licence at its head."""
    text = (unpacked("wordnet-base") / "usr/share/wordnet" / name).read_text("latin-1")
    return (line for line in text.splitlines() if not line.startswith(" "))


def _data(part: str) -> Iterator[tuple[str, _Line]]:
    for row in _rows(f"data.{_FILES[part]}"):
        head, _, gloss = row.partition(" | ")
        offset, file, _, count, *rest = head.split()
        words, (links, *rest) = rest[: 2 * int(count, 16) : 2], rest[2 * int(count, 16) :]
        pointers = [
            _Pointer(symbol, (_LETTERS[letter], target), int(ends[:2], 16))
            for symbol, target, letter, ends in (rest[4 * number : 4 * number + 4] for number in range(int(links)))
        ]
        frames = set(map(int, rest[4 * int(links) + 2 :: 3]))
        # A mark in brackets says where an adjective may stand.
        words = [re.sub(r"\(.*", "", word).replace("_", " ") for word in words]
        yield offset, _Line(file, words, pointers, frames, gloss)


def _index(part: str) -> Iterator[tuple[str, list[str]]]:
    """Each lemma, with the offsets of its synsets from the commonest."""
    for row in _rows(f"index.{_FILES[part]}"):
        lemma, _, count, *rest = row.split()
        yield lemma.replace("_", " "), rest[-int(count) :]


def _uses() -> Counter[tuple[str, str, int]]:
    """How often each lemma and part of speech was tagged with its sense of each rank."""
    uses: Counter[tuple[str, str, int]] = Counter()
    for key, rank, count in map(str.split, _rows("cntlist.rev")):
        lemma, _, rest = key.partition("%")
        uses[lemma.replace("_", " "), _KEY_DIGITS[rest[0]], int(rank)] += int(count)
    return uses


def _gloss(gloss: str) -> tuple[str, list[str]]:
    """The definition and the examples. WordNet opens a quoted word with a backtick."""
    gloss = re.sub(r"`([^`']*)'", r"‘\1’", gloss).replace("`", "'")
    gloss = gloss.replace("s.th.", "something")
    definition, *examples = re.split(r'(?:[;:,]|(?<=\)))\s*(?:e\.g\.,? )?(?=")', gloss.strip(), maxsplit=1)
    return definition.rstrip("; "), [example.strip() for example in re.findall(r'"([^"]+)"', "".join(examples))]


def _irregular(part: str) -> dict[str, list[str]]:
    forms = defaultdict(list)
    for form, *lemmas in map(str.split, _rows(f"{_FILES[part]}.exc")):
        for lemma in lemmas:
            forms[lemma].append(form)
    return forms


def _forms(lemma: str, part: str, irregular: list[str]) -> list[list[str]]:
    """The listed inflections of a single word, with the commonest spelling of each first, or else its regular ones."""
    if not lemma.isalpha():
        return []
    if forms := wordlists.inflections().get((lemma, _FILES[part])):
        if part == VERB:
            if forms[1] == [lemma + "t"]:  # "Learned" is a participle as well as "learnt".
                forms = [forms[0], list(dict.fromkeys(forms[0] + forms[1])), *forms[2:]]
            return [sorted(spellings, key=lambda word: -wordlists.zipf().get(word, 0)) for spellings in forms]
        if part == NOUN:  # The table gives a noun itself as a second plural if it can also be uncountable.
            return [[word for word in forms[0] if word != lemma or word == forms[0][0]]]
        return forms if any(forms) else []
    after_y = re.sub(r"(?<=[^aeiou])y$", "ie", lemma)
    with_s = lemma + "es" if re.search(r"(?:[sxz]|[cs]h)$", lemma) else after_y + "s"
    if part == NOUN:
        return [irregular or [with_s]]
    if part == VERB and not irregular:
        if re.fullmatch(r"[^aeiou]+[aeiou][^aeiouwxy]", lemma):
            return [[f"{lemma}{lemma[-1]}{ending}"] for ending in ("ed", "ed", "ing")] + [[with_s]]
        past = after_y.removesuffix("e") + "ed"
        return [[past], [past], [re.sub(r"(?<=[^eoy])e$", "", lemma) + "ing"], [with_s]]
    return []
