"""The text of an invented field, with terms that no dictionary has."""

import random

_SUBJECTS = ["The zorbulase assay", "Each QuantiFlux probe", "The purified sample", "Our second culture", "The mutant"]
_VERBS = ["inhibits", "stabilises", "binds", "degrades", "activates", "releases"]
_OBJECTS = ["the flimbertin receptor", "the outer membrine", "free zorbulase", "the QuantiFlux marker", "most lipids"]
_ENDINGS = ["at low temperature", "within ten minutes", "in a neutral buffer", "after the second wash", "only weakly"]


def field_text(sentences: int = 40) -> str:
    choose = random.Random(0).choice
    return "".join(f"{' '.join(map(choose, (_SUBJECTS, _VERBS, _OBJECTS, _ENDINGS)))}.\n" for _ in range(sentences))


def arpa(*sentences: str) -> str:
    """A bigram model of the sentences' words, exactly as they are written."""
    lists = [["<s>", *sentence.split(), "</s>"] for sentence in sentences]
    unigrams = [f"-1.5\t{word}\t-0.5" for word in dict.fromkeys(word for words in lists for word in words)]
    pairs = dict.fromkeys(" ".join(words[at : at + 2]) for words in lists for at in range(len(words) - 1))
    header = ["\\data\\", f"ngram 1={len(unigrams)}", f"ngram 2={len(pairs)}", ""]
    bigrams = [f"-0.2\t{pair}" for pair in pairs]
    return "\n".join([*header, "\\1-grams:", *unigrams, "", "\\2-grams:", *bigrams, "", "\\end\\", ""])
