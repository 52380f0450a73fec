"""What the writer is told of a change that the models found: a rule, a message and perhaps an explanation."""

from lm.assist.analysis.edits import Edits
from lm.assist.english.lexicon import BASE, GERUND, PARTICIPLE, PAST, THIRD, Is, Slip
from lm.assist.english.tags import ADJECTIVES, NOUNS, TAG, VERBS
from lm.assist.propose.review import Review
from lm.assist.rules import contrast, explained

_REASONS = {
    Slip.LISTED: ("confused-word", "“{old}” and “{new}” are easily confused. This sentence needs “{new}”."),
    Slip.HOMOPHONE: ("confused-word", "“{old}” sounds like “{new}”, but means something else."),
    Slip.NEAR_SOUND: ("confused-word", "“{old}” sounds much like “{new}”, but means something else."),
    Slip.TYPO: ("confused-word", "“{old}” is a word, but may be a typo for “{new}”."),
    Slip.APOSTROPHE: ("confused-word", "Without its apostrophe, “{new}” is another word."),
    Slip.POSSESSIVE: ("possessive-or-plural", "A possessive has an apostrophe, and a plural has none. Use “{new}”."),
    Slip.JOIN: ("word-break", "Here “{new}” is written as one word."),
    Slip.SPLIT: ("word-break", "Here “{new}” is written as two words."),
    Slip.NUMBER: ("unusual-number", "This noun should probably be {number}: “{new}”."),
    Slip.AGREEMENT: ("subject-verb", "“{old}” does not agree with the words around it. Try “{new}”."),
    Slip.VERB_FORM: ("unusual-verb-form", "This verb probably needs {form}: “{new}”."),
    Slip.WORD_FORM: ("unusual-word-form", "The sentence needs {part} here: “{new}”."),
    Slip.ARTICLE: ("unusual-article", "“{new}” is the usual article here."),
    Slip.PREPOSITION: ("unusual-preposition", "“{new}” is the usual preposition here."),
    Slip.NO_ARTICLE: ("unusual-article", "The article “{new}” seems to be missing here."),
    Slip.NO_PREPOSITION: ("unusual-preposition", "The preposition “{new}” seems to be missing here."),
    Slip.NO_VERB: ("missing-verb", "The verb “{new}” seems to be missing here."),
    Slip.EXTRA_ARTICLE: ("unusual-article", "No article is needed here."),
    Slip.EXTRA_PREPOSITION: ("unusual-preposition", "No preposition is needed here."),
    Slip.NO_COMMA: ("missing-comma", "A comma usually goes here."),
    Slip.NO_HYPHEN: ("missing-hyphen", "These words work as one here, and usually take a hyphen."),
    Slip.EXTRA_COMMA: ("unusual-comma", "This comma separates words that belong together."),
    Slip.NO_WORD: ("missing-word", "“{new}” seems to be missing here."),
    Slip.EXTRA_WORD: ("extra-word", "The sentence reads right without “{old}”."),
    Slip.OTHER_WORD: ("mistaken-word", "“{new}” fits this sentence better than “{old}”."),
    Slip.ORDER: ("swapped-words", "These two words usually go the other way round."),
}
#: For each form of a verb: its name, when it is used, and an example. A form that is two of them counts as the first.
_VERB_FORMS = {
    BASE: (
        "its plain form",
        "The plain form follows “to”, “do” and verbs like “can”, or a plural subject.",
        "We can go.",
    ),
    THIRD: ("its -s form", "A present verb takes -s after “he”, “she”, “it” or one thing.", "It works well."),
    GERUND: (
        "its -ing form",
        "The -ing form follows a preposition or “be”, or acts as a noun.",
        "She left by running.",
    ),
    PAST: (
        "its past form",
        "The past form is for what has already happened. It also follows “have” and “be”.",
        "It has ended.",
    ),
    PARTICIPLE: ("its past participle", "The past participle follows “have”, and “be” in a passive.", "It was taken."),
}
_PARTS = {"a noun": NOUNS, "an adjective": ADJECTIVES, "a verb": VERBS, "an adverb": [TAG["rb"]]}


def reason(review: Review, edits: Edits, number: int) -> tuple[str, str, str]:
    """The explanation is empty where the rule's own serves."""
    lexicon, slip, id = review.lexicon, Slip(edits.slip[number]), edits.first.item(number)
    start, stop = edits.start.item(number), edits.stop.item(number)
    old, new = " ".join(review.batch.texts[start:stop]), review.spelt(edits.words(number))
    rule, message = _REASONS[slip]
    form, explanation = "another form", ""
    if slip == Slip.VERB_FORM and lexicon.verb[id] >= 0:
        forms = lexicon.verbs[lexicon.verb[id]].tolist()
        if own := next((column for column in _VERB_FORMS.items() if forms[column[0]] == id), None):
            form, explanation = own[1][0], explained(*own[1][1:])
    elif rule in ("confused-word", "mistaken-word"):
        explanation = contrast(old, new)
    part = next((name for name, tags in _PARTS.items() if lexicon.tag[id] in tags), "another form")
    count = "plural" if lexicon.flags[id] & Is.PLURAL else "singular"
    return rule, message.format(old=old, new=new, number=count, form=form, part=part), explanation
