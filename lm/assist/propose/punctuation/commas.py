"""A missing comma after an opening word or phrase."""

import re
from collections.abc import Iterator

import numpy as np

from lm.assist.analysis.batch import NUMBER
from lm.assist.analysis.neighbours import preceding
from lm.assist.english.tags import NOUNS
from lm.assist.propose.proposal import Priority, Proposal
from lm.assist.propose.review import Review

_OPENERS = (
    "however|therefore|moreover|furthermore|nevertheless|nonetheless|meanwhile|consequently|additionally|besides|"
    "otherwise|similarly|likewise|conversely|alternatively|accordingly|firstly|secondly|thirdly|lastly|finally|"
    "fortunately|unfortunately|luckily|sadly|hopefully|personally|frankly|honestly|basically|actually|obviously|"
    "interestingly|surprisingly|ironically|ideally|anyway|overall|instead|nowadays|also|hence|thus|"
    "for example|for instance|in addition|in conclusion|in contrast|in fact|in general|in other words|in short|"
    "in summary|in my opinion|in my view|on the other hand|on the contrary|as a result|first of all|to sum up|"
    "all in all|by the way|last but not least|as a matter of fact|in the meantime|"
    "in my mind|to my mind|from my point of view|to begin with|to start with|to summarise|to summarize|in the end|"
    "at the same time|as an example|as we all know|in my experience|to be honest|on the whole|above all|"
    "in this case|for this reason|to conclude|on the one hand|first|second|third|indeed|of course|yes|"
    "after all|on the other side|in my case|in my point of view|as for me|for me|in brief|in particular|to be fair"
)
_OPENING = re.compile(rf"(?:{_OPENERS})(?= )")
_FIRST_WORDS = " ".join(sorted({opener.split()[0] for opener in _OPENERS.split("|")}))
#: These are adverbs and prepositions as well, so they need a subject after them: "However hard", "Besides the cost".
_NEED_A_SUBJECT = frozenset(
    "however besides otherwise similarly overall instead also thus hence finally obviously".split()
)
_NEED_A_SUBJECT |= {
    "actually",
    "surprisingly",
    "ideally",
    "personally",
    "basically",
    "in general",
    "in short",
    "first",
    "second",
    "third",
    "indeed",
    *("in the end", "at the same time", "on the whole", "above all", "in my mind", "as an example", "to begin with"),
    *("to start with", "to summarise", "to summarize", "as we all know", "to be honest"),
    *("after all", "on the other side", "as for me", "for me", "in brief", "in particular", "to be fair", "yes"),
}
#: Careful writers often leave out the comma after these, so it is asked only of learners and at high sensitivity.
_OPTIONAL = frozenset(("thus", "hence", "otherwise", "in this case", "for this reason", "of course", "for me", "yes"))
_SUBJECTS = "i you he she it we they there i'm it's that's there's we're they're you're i've we've i'd i'll if when"
_DETERMINERS = "the a an this these those my your his her its our their some most in as with because since after"
_GOES_ON = "of to with and or enough"
#: These may go on with "of" or "to", so their comma gives way to any fix of the next word: "as a result from".
_MAY_GO_ON = frozenset(
    "instead|similarly|first|as a result|in addition|in contrast|as an example|on the other side".split("|")
)


def propose(review: Review) -> Iterator[Proposal]:
    batch = review.batch
    subject, determiner, goes_on = map(batch.among, (_SUBJECTS, _DETERMINERS, _GOES_ON))
    first = batch.opens | preceding(batch.among(";"))
    for at in np.flatnonzero(first & batch.among(_FIRST_WORDS)).tolist():
        match = _OPENING.match(" ".join(batch.key(place) for place in range(at, min(at + 7, batch.last[at]))))
        if not match or (match[0] in _OPTIONAL and not review.strict):
            continue
        opener = match[0]
        after = at + opener.count(" ") + 1
        if batch.shapes[after] > NUMBER or not batch.spaced[after] or goes_on[after] or batch.last[at] - after < 3:
            continue
        clause = subject[after] or (
            determiner[after] and opener not in ("besides", "hence") and batch.key(after) != "in"
        )
        if opener == "however":
            clause = clause or int(review.scored.tags[0][after]) in NOUNS
        if clause or opener not in _NEED_A_SUBJECT:
            message = f"A comma usually follows an opening “{opener}”."
            context = (after - 1, after + 1) if opener in _MAY_GO_ON else None
            yield from review.comma(after, "opening-comma", message, Priority.PUNCTUATION_RULE, context=context)
