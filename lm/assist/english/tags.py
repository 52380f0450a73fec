"""Parts of speech: the Penn Treebank's, with "of" and "to" apart. Like ones are numbered together."""

TAGS = tuple(
    "punc cc wrb wp wdt ex prp pdt dt pos cd jjs jjr jj nn nns nnp nnps fw uh rb rbr rbs rp in of to "
    "md vb vbp vbz vbd vbn vbg".split()
)
TAG = {name: number for number, name in enumerate(TAGS)}


def between(first: str, last: str) -> range:
    return range(TAG[first], TAG[last] + 1)


NOUNS, ADJECTIVES, VERBS = between("nn", "nnps"), between("jjs", "jj"), between("vb", "vbg")
