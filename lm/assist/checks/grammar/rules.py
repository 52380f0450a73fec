"""The grammar's rules, written in the symbols and nonterminals of `lm.assist.checks.grammar.phrases`."""

from typing import NamedTuple

#: Far from its cause, a word looks right to a trigram. A rule that needs less than nothing may overrule the models,
#: and must then be covered by AGREEING. One with this need holds whatever they think.
SURE = -9.0


class Rule(NamedTuple):
    """The group `word` of a pattern must take the `form`, if the models' gain for that is at least `needed`.

    The group `cause` is the word that calls for it. The tests hold each rule to its example.
    """

    example: str
    pattern: str
    form: str
    needed: float


def _far(determiners: str, subject: str, verbs: str) -> str:
    """A subject that prepositional phrases part from its verb."""
    phrases = "{prepositional}{{1,3}}"
    return f"{{clause_start}}{determiners}{{modifiers}}(?P<cause>{subject}){phrases}r?(?P<word>[{verbs}])"


_AFTER_THAT, _AFTER_COMMA, _ANY_START = r"(?<=[\^ck])", r"(?<=[\^c,])", r"(?<=[\^ck,])"
_PHRASE_ENDS = "(?![nsqNJg&'-])"

AGREEMENT = (
    Rule("The box of old letters are heavy.", _far("[DFT]", "n", "AVL"), "singular", SURE),
    Rule("The keys to the car is lost.", _far("[TP]?", "s", "SZK"), "plural", SURE),
    Rule("The cost of these houses seem high.", _far("[DFT]", "n", "v"), "singular", -0.4),
    Rule("The students in my class likes football.", _far("[TP]?", "s", "z"), "plural", -0.2),
    Rule("One of the boys are here.", "{clause_start}(?P<cause>1)o[TP]{modifiers}sr?(?P<word>[AVL])", "singular", SURE),
    Rule("This book are good.", _AFTER_THAT + "[DFT]{modifiers}(?P<cause>n)[Rr]?(?P<word>[AVLv])", "singular", 0.3),
    Rule("Everyone want a job.", _ANY_START + "[DFT]?J?(?P<cause>[na])r?(?P<word>[uv])", "singular", 1.2),
    Rule("Technology make our life easy.", r"(?<=\^)(?P<cause>n)r?(?P<word>v)[DTj]", "singular", 0.3),
    Rule(
        "Most of the children was late.",
        _ANY_START + "(?:[TPQ]|Qo[TP])?{modifiers}(?P<cause>s)[Rr]?(?P<word>[SZKOz])",
        "plural",
        0.5,
    ),
    Rule("She also need a car.", _AFTER_COMMA + "(?P<cause>h)r?(?P<word>[VLv])(?![dz])", "singular", SURE),
    Rule("They really likes it.", _AFTER_COMMA + "(?P<cause>w)r?(?P<word>[ZKz])", "plural", SURE),
    Rule(
        "I think that it make me happy.",
        r"(?P<cause>(?<![mOUEKLxSAvu])h|(?<=[\^ck,&])H|(?<=[\^c])[Fa])r?(?P<word>[AMVULvu])",
        "singular",
        0.3,
    ),
    Rule("Then we was late.", "(?P<cause>w|{clause_start}y)r?(?P<word>[SMZOKz])", "plural", 0.0),
    Rule("I doesn't know.", "(?<![&Nn])(?P<cause>I)r?(?P<word>[SAZOKz])", "with I", 0.5),
    Rule("There is many reasons.", "X(?P<word>S)r?(?:P|Dql|Q?J?(?=s))J?(?P<cause>s)(?![nsq'-])", "plural", 0.0),
    Rule("There are a problem with it.", "X(?P<word>A)DJ?(?P<cause>n)(?=[.i])", "singular", 0.5),
)
VERB_FORMS = (
    Rule(
        "He did not went home.",
        r"(?P<cause>[mKL]|[OUE](?=x)|(?<=\^)[OUE][hHIwy]){adverbs}(?P<word>[zdeZg])",
        "base",
        1.0,
    ),
    Rule("We have never saw it.", "(?P<cause>[ZVY]){adverbs}(?P<word>[vd])", "participle", 1.1),
    Rule("Dogs are not allow in here.", "(?P<cause>[SAMB]){adverbs}(?P<word>[vd])", "participle", 1.5),
    Rule("She wants to goes home.", "(?P<cause>t)(?P<word>[zdZ])", "base", 2.0),
    Rule("Thank you for help me.", "(?P<cause>[io])(?P<word>v)(?=[DTFjHJ])", "gerund", 0.7),
)
NOUN_NUMBER = (
    Rule("He has many friend in town.", "(?P<cause>P)J{{0,2}}(?P<word>[nuq])" + _PHRASE_ENDS, "plural noun", 0.3),
    Rule("Some student are here.", _AFTER_THAT + "(?P<cause>Q)(?P<word>n)(?=[Av])", "plural noun", 0.3),
    Rule("I have two cat.", "(?<![DF#N-])(?P<cause>2)J?(?P<word>[nu])" + _PHRASE_ENDS, "plural noun", 1.5),
    Rule("A lot of scientist say so.", "(?P<cause>q)lJ{{0,2}}(?P<word>[nu])" + _PHRASE_ENDS, "plural noun", 0.9),
    Rule("It is one of the reason.", "(?P<cause>[1Q])oT{modifiers}(?P<word>n)" + _PHRASE_ENDS, "plural noun", 0.8),
    Rule("She bought a new cars.", "(?P<cause>[DF])J{{0,2}}(?P<word>s)(?![nsqNJg'-])", "singular noun", 1.3),
)
#: A verb that such a rule would put there. The n-grams must not then question it.
AGREEING = (
    _far("[DFTQ]?", "[nq]", "SZKOz"),
    _far("[DTPQ]?", "[sq]", "AVLUv"),
    "{clause_start}[Q1]o{noun_phrase}r?(?P<word>[SZKOz])",
    _AFTER_COMMA + "hr?(?P<word>[ZKz])",
    _AFTER_COMMA + "wr?(?P<word>[VLv])",
)
