"""Puts errors into parsed sentences by script, and labels each with the repair that undoes it.

The rates are far above those of real writers, so that the model sees enough errors. The thresholds allow for that.
"""

from functools import cache

import numpy as np

from lm.assist.analysis.batch import CAPITAL, LOWER, MARK
from lm.assist.analysis.edits import NONE
from lm.assist.analysis.neighbours import following, preceding
from lm.assist.analysis.structure import INSERTIONS, REPLACEMENTS
from lm.assist.english.inflection import FORMS
from lm.assist.english.lexicon import BASE, Is, Lexicon
from lm.assist.english.tags import NOUNS, TAG, VERBS
from resources.recipe.structure.examples import UNKNOWN, Examples

#: The right word, the word written for it, and how often.
_CONFUSED = {
    ("these", "this"): 0.1, ("this", "these"): 0.02, ("those", "that"): 0.05, ("it's", "its"): 0.15,
    ("its", "it's"): 0.12, ("their", "there"): 0.05, ("their", "they're"): 0.02, ("there", "their"): 0.05,
    ("they're", "their"): 0.25, ("they're", "there"): 0.15, ("your", "you're"): 0.04, ("you're", "your"): 0.25,
    ("too", "to"): 0.25, ("to", "too"): 0.004, ("than", "then"): 0.1, ("then", "than"): 0.06, ("they", "the"): 0.04,
    ("the", "they"): 0.001, ("worse", "worst"): 0.25, ("other", "another"): 0.05, ("another", "other"): 0.06,
    ("many", "much"): 0.07, ("much", "many"): 0.06, ("am", "is"): 0.04, ("am", "are"): 0.04,
}  # fmt: skip
#: As zipf: no error is put into a word that is rarer than this.
RAREST = 2.0
_BE, _FINITE = "is are was were am", "vbz vbp vbd md"
_PRONOUNS = "i we you he she it they this there it's i'm that's there's we're they're he's she's i've we've"


@cache
def _form(lexicon: Lexicon, name: str) -> np.ndarray:
    """For each word's id, the id of this form of it, or NONE."""
    found = np.full(len(lexicon), NONE)
    for id in np.flatnonzero(lexicon.zipf > RAREST).tolist():
        word = lexicon.word(id)
        if (form := FORMS[name](lexicon, word)) and form != word:
            found[id] = lexicon.id(form)
    return found


def with_errors(lexicon: Lexicon, correct: Examples, random: np.random.Generator) -> Examples:
    script = _Script(lexicon, _with_fragments(lexicon, correct, random), random)
    for step in (_join_sentences, _clauses, _agreement, _verb_forms, _nouns, _small_words):
        step(script)
    return script.result()


def _with_fragments(lexicon: Lexicon, text: Examples, random: np.random.Generator) -> Examples:
    """Some sentences are cut short, as while they are typed, and some are cut down to a noun phrase, like a heading."""
    own, sentence, first = np.arange(len(text)), np.cumsum(text.opens) - 1, np.flatnonzero(text.opens)
    start, stop = first.copy(), np.append(first[1:], len(text))
    left, right = own.copy(), own.copy()
    for _ in range(8):
        np.minimum.at(left, text.heads, left.copy())
        np.maximum.at(right, text.heads, right.copy())
    luck = random.random(len(first))
    stop -= np.where(luck < 0.04, random.integers(0, stop - start), (luck < 0.08) & (stop - start > 1))
    nouns = text.has_tag("nn nns") & text.has_role("nsubj dobj pobj attr") & (right > left) & (luck[sentence] > 0.93)
    at = random.permutation(np.flatnonzero(nouns))
    start[sentence[at]], stop[sentence[at]] = left[at], right[at] + 1
    kept = (own >= start[sentence]) & (own < stop[sentence])
    ends = np.append(text.opens[1:], True) & (text.ids == lexicon.id("."))
    rows = np.flatnonzero(kept | (ends & (luck[sentence] > 0.98)))
    cut = text.take(rows)
    cut.opens = np.diff(sentence[rows], prepend=-1) > 0
    return cut


class _Script:
    """The errors chosen so far. No two are on the same token or on neighbours."""

    def __init__(self, lexicon: Lexicon, text: Examples, random: np.random.Generator) -> None:
        self.lexicon, self.text, self.random, self.ids = lexicon, text, random, text.ids.copy()
        self.used, self.dropped = np.zeros((2, len(text)), bool)
        self.added = np.full(len(text), NONE)
        self.sentence = np.cumsum(text.opens) - 1
        self._was_first = text.opens.copy()

    def among(self, words: str) -> np.ndarray:
        return np.isin(self.ids, self.lexicon.ids(words))

    def choose(self, where: np.ndarray, rate: float | np.ndarray) -> np.ndarray:
        at = np.flatnonzero(where[:-2] & ~self.used[:-2])
        at = at[self.random.random(len(at)) < (rate[at] if isinstance(rate, np.ndarray) else rate)]
        at = at[np.diff(at, prepend=-2) > 1]
        self.used[at - 1] = self.used[at] = self.used[at + 1] = True
        return at

    def replace(self, where: np.ndarray, rate: float | np.ndarray, wrong: str, repair: str) -> None:
        """`wrong` is a word, or a form after a colon."""
        lexicon = self.lexicon
        new = _form(lexicon, wrong[1:])[self.ids] if wrong[0] == ":" else np.full(len(where), lexicon.id(wrong))
        at = self.choose(where & (new >= 0), rate)
        self.text.ids[at], self.text.replacements[at] = new[at], REPLACEMENTS.index(repair)

    def drop(self, where: np.ndarray, rate: float, repair: str) -> None:
        at = self.choose(where & ~following(self.text.opens), rate)
        self.dropped[at], self.text.insertions[at + 1] = True, INSERTIONS.index(repair)

    def add(self, before: np.ndarray, rate: float, words: str) -> None:
        at = self.choose(before, rate)
        self.added[at] = self.random.choice(self.lexicon.ids(words), len(at))

    def result(self) -> Examples:
        text, lexicon = self.text, self.lexicon
        # A capital that only the start of the sentence explains is put back below, wherever that start then is.
        common = ~lexicon.has(self.ids, Is.MOSTLY_NAME | Is.STAND_IN) & ~self.among("i i'm i've i'll i'd")
        text.shapes[self._was_first & (text.shapes == CAPITAL) & common & ~text.has_tag("nnp nnps")] = LOWER
        rows = np.repeat(np.arange(len(text)), ~self.dropped * (1 + (self.added >= 0)))
        made = text.take(rows)
        made.opens = np.diff(np.cumsum(text.opens)[rows], prepend=-1) > 0
        new = np.flatnonzero(np.diff(rows) == 0)
        made.ids[new] = self.added[rows[new]]
        made.shapes[new] = np.where(lexicon.has(made.ids[new], Is.MARK), MARK, LOWER)
        made.tags[new] = made.roles[new] = UNKNOWN
        made.subjects[new], made.replacements[new] = new, REPLACEMENTS.index("nothing")
        made.shapes[made.opens & (made.shapes == LOWER) & (self.random.random(len(made)) < 0.95)] = CAPITAL
        return made


def _join_sentences(script: _Script) -> None:
    """Comma splices and run-ons, from neighbouring sentences and from clauses that were properly joined."""
    text, sentence = script.text, script.sentence
    stated = text.child(text.has_role("nsubj expl")) >= 0
    whole = (
        np.bincount(
            sentence, text.has_role("ROOT") & (stated | script.among(_PRONOUNS)[text.child(text.has_role("nsubj"))])
        )
        > 0
    )
    whole &= (np.bincount(sentence) < 26) & (np.bincount(sentence, script.among("“ ” : ; ?")) == 0)
    end = script.among(".") & following(text.opens) & whole[sentence] & following(whole[sentence])
    end &= ~following(script.among("and but or so yet because nor"))
    pronoun = following(script.among(_PRONOUNS + " however therefore"))
    spliced = script.choose(end, np.where(pronoun, 0.2, 0.05))
    run_on = script.choose(end, np.where(pronoun, 0.22, 0.04))
    text.opens[spliced + 1] = text.opens[run_on + 1] = False
    text.ids[spliced], text.replacements[spliced] = script.lexicon.id(","), REPLACEMENTS.index(".")
    script.dropped[run_on], text.insertions[run_on + 1] = True, INSERTIONS.index(".")
    script.replace(script.among(";") & pronoun, 0.5, ",", ".")
    second = (
        text.has_role("nsubj expl") & text.has_role("conj")[text.heads] & text.has_role("ROOT")[text.heads[text.heads]]
    )
    linked = script.among(",") & following(script.among("and but so")) & following(second, 2)
    spliced, run_on = script.choose(linked, 0.2), script.choose(linked, 0.15)
    script.dropped[np.concatenate([spliced + 1, run_on, run_on + 1])] = True
    text.replacements[spliced], text.insertions[run_on + 2] = REPLACEMENTS.index("."), INSERTIONS.index(".")


def _clauses(script: _Script) -> None:
    text, among, own = script.text, script.among, np.arange(len(script.text))
    subject, comma = text.has_role("nsubj"), among(",")
    lost = among("it") & subject & following(among("is was seems will would can has"))
    at = script.choose(lost & preceding(comma), 0.2)
    script.dropped[at - 1] = script.dropped[at] = True
    text.insertions[at + 1] = INSERTIONS.index("it")
    script.drop(lost, 0.1, "it")
    script.drop(among("there") & text.has_role("expl") & ~text.opens, 0.04, "there")
    conceded = np.bincount(script.sentence, text.opens & among("although though while despite even")) > 0
    before_main = text.has_role("ROOT")[text.heads] & (text.heads > own)
    main_starts = preceding(comma & before_main) & (subject | text.has_role("det poss expl amod"))
    script.add(conceded[script.sentence] & main_starts, 0.25, "but")
    reasoned = np.bincount(script.sentence, text.opens & among("because since as")) > 0
    script.add(reasoned[script.sentence] & main_starts, 0.05, "so")
    finite = text.has_tag(_FINITE)
    far = finite & (text.subjects < own) & text.has_tag("nn nns")[text.subjects] & ~preceding(text.has_tag("wdt wp cc"))
    script.add(far & text.has_tag("nns")[text.subjects], 0.006, "they")
    script.add(far & text.has_tag("nn")[text.subjects], 0.004, "it")
    script.add(far & ~preceding(comma), 0.008, ",")
    script.add(among("that") & text.has_tag("in wdt") & ~preceding(comma) & ~text.opens, 0.03, ",")
    script.add(among("what whether how if why") & preceding(text.has_tag("vb vbp vbz vbd")), 0.04, ",")
    script.drop(comma & before_main, 0.07, ",")
    lexical = finite & ~among(_BE) & ~text.has_role("aux") & (text.subjects < own)
    script.add(lexical & text.has_tag("vbp") & ~preceding(among("i")), 0.015, "are")
    script.add(lexical & text.has_tag("vbp") & preceding(among("i")), 0.01, "am")
    script.add(lexical & text.has_tag("vbz"), 0.008, "is")
    script.add(lexical & text.has_tag("vbd"), 0.004, "was were")
    script.add(preceding(among("it's he's she's that's there's")), 0.02, "is was")
    script.add(preceding(among("we're they're you're")), 0.03, "are were")


def _agreement(script: _Script) -> None:
    """More errors go where they are hard to see: far from the subject, and in verbs that look like nouns."""
    text, lexicon, own = script.text, script.lexicon, np.arange(len(script.text))
    nounlike = np.isin(lexicon.tag[script.ids], NOUNS) | np.isin(lexicon.tag[_form(lexicon, "base")[script.ids]], NOUNS)
    rate = np.where(np.abs(text.subjects - own) > 2, 0.17, 0.11) * np.where(nounlike, 1.7, 1)
    rate[text.subjects == own] = 0.03
    after_noun = (text.subjects == own - 1) & preceding(text.has_tag("nn")) & ~text.has_role("aux")
    after_noun &= ~script.among("is has was had")
    rate[after_noun & nounlike] = 0.4
    _verbs_like_nouns(script, after_noun & text.has_tag("vbz vbd") & text.has_role("ROOT"))
    singular = text.has_tag("vbz") | script.among("was wasn't")
    script.replace(singular, rate * np.where(script.among("is was"), 0.7, 1), ":plural_verb", ":singular_verb")
    plural = (text.has_tag("vbp") & ~script.among("am")) | script.among("were weren't")
    script.replace(plural, rate * 1.2, ":singular_verb", ":plural_verb")


def _verbs_like_nouns(script: _Script, verbs: np.ndarray) -> None:
    """Put words such as "crash" in the place of verbs, to teach that a sentence needs a verb whatever its words are.

    The same words also replace nouns, and verbs in their right form, so that an odd word alone is no sign of an error.
    """
    text, lexicon = script.text, script.lexicon
    third = _form(lexicon, "singular_verb")
    words = np.flatnonzero((third >= 0) & (lexicon.tag == TAG["nn"]) & (lexicon.zipf > 3.8))
    words = words[
        np.isin(lexicon.arrays["tags"][words, 1], VERBS) & (lexicon.verbs[lexicon.verb[words], BASE] == words)
    ]
    wrong, right = script.choose(verbs, 0.12), script.choose(verbs & text.has_tag("vbz"), 0.1)
    nouns = script.choose(text.has_tag("nn") & preceding(text.has_tag("nn")) & (text.shapes == LOWER), 0.05)
    for at in (wrong, right, nouns):
        text.ids[at] = script.random.choice(words, len(at))
    text.ids[right] = third[text.ids[right]]
    text.tags[wrong], text.replacements[wrong] = TAG["vbz"], REPLACEMENTS.index(":singular_verb")


def _verb_forms(script: _Script) -> None:
    text, among = script.text, script.among
    base, participle, ing = text.has_tag("vb") & ~text.opens, text.has_tag("vbn"), text.has_tag("vbg")
    after_do = among("do does did don't doesn't didn't")[text.child(text.has_role("aux"))]
    for wrong in (":past", ":singular_verb"):
        script.replace(base, np.where(after_do, 0.06, 0.012), wrong, ":base")
    script.replace(base, 0.015, ":ing", ":base")
    helped = text.child(text.has_role("aux")) >= 0
    script.replace(participle, np.where(helped, 0.07, 0.025), ":base", ":participle")
    script.replace(participle & helped, 0.08, ":past", ":participle")
    script.replace(participle & helped, 0.008, ":ing", ":participle")
    script.replace(ing, np.where(helped | text.has_role("pcomp"), 0.08, 0.03), ":base", ":ing")
    past = text.has_tag("vbd") & ~among("was were")
    others = np.bincount(script.sentence, text.has_tag("vbd"))[script.sentence] > 1
    linked = past & text.has_role("conj advcl") & text.has_tag("vbd")[text.heads]
    linked |= text.child(linked) >= 0
    script.replace(past, np.where(linked, 0.12, np.where(others, 0.04, 0.02)), ":base", ":past")
    single = (text.has_tag("nn nnp") | among("he she it"))[text.subjects]
    script.replace(past & linked & single, 0.12, ":singular_verb", ":past")
    script.add(base & preceding(text.has_tag("md") | among("me us them him")), 0.015, "to")
    script.drop(among("to") & text.has_role("aux"), 0.025, "to")
    for word in ("is", "are", "was", "were", "be"):
        script.drop(among(word) & ~text.opens, 0.01 if word[0] == "w" else 0.025, word)
    for word in ("have", "has"):
        script.drop(among(word) & following(among("been")), 0.04, word)


def _nouns(script: _Script) -> None:
    text, lexicon = script.text, script.lexicon
    head = ~text.has_role("compound") & (text.shapes <= CAPITAL)
    counted = text.child(text.has_role("nummod") | script.among("many several these those few various both all")) >= 0
    script.replace(text.has_tag("nns") & head, np.where(counted, 0.08, 0.025), ":singular", ":plural")
    single = text.child(script.among("a an each every another one this much")) >= 0
    script.replace(text.has_tag("nn") & head, np.where(single, 0.025, 0.005), ":plural", ":singular")
    stems = lexicon.arrays["stem"][script.ids]
    owners = text.has_role("poss") & (lexicon.arrays["clitic"][script.ids] == lexicon.id("'s")) & (text.shapes == LOWER)
    bare = np.where(lexicon.has(stems, Is.PLURAL), stems, _form(lexicon, "plural")[stems])
    at = script.choose(owners & (bare >= 0), 0.2)
    text.ids[at], text.replacements[at] = bare[at], REPLACEMENTS.index(":owner")
    at = script.choose(script.among("'") & preceding(text.has_tag("nns") & text.has_role("poss")), 0.25)
    script.dropped[at], text.replacements[at - 1] = True, REPLACEMENTS.index(":plural_owner")


def _small_words(script: _Script) -> None:
    text, among = script.text, script.among
    for (right, wrong), rate in _CONFUSED.items():
        script.replace(among(right), rate, wrong, right)
    script.replace(text.has_tag("rb") & text.has_role("advmod"), 0.05, ":adjective", ":adverb")
    script.replace(text.has_tag("jj") & text.has_role("amod acomp"), 0.008, ":adverb", ":adjective")
    script.drop(among("the"), 0.022, "the")
    script.drop(among("a an") & preceding(among("there"), 2), 0.2, "a")
    script.drop(among("a an"), 0.045, "a")
    for word in ("to", "of", "in", "for", "on", "at", "with"):
        script.drop(among(word) & text.has_role("prep"), 0.008, word)
    inside = preceding(text.has_role("det poss amod compound nummod advmod") | among("' -"))
    bare = text.has_tag("nn nns jj") & ~inside & text.has_role("nsubj dobj pobj amod acomp")
    script.add(bare, 0.012, "a a the")
    script.add(
        preceding(text.has_tag("vb vbp vbz vbd vbg")) & text.has_role("det poss dobj"),
        0.008,
        "to of about for with in on",
    )
