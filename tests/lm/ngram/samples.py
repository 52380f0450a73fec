"""Small corpora and models that the n-gram tests share."""

import random
from pathlib import Path

from hypothesis import strategies as st

FIXTURES = Path(__file__).parents[2] / "fixtures" / "ngram"

#: 14 words and 3 end markers make 17 tokens of 11 kinds; with the unknown word, 12 can be predicted.
SAM = "I am Sam\nSam I am\nI do not like green eggs and ham\n"

PROPER = ("mle", "add-k", "interpolation", "good-turing", "katz", "absolute", "kneser-ney")
SMOOTHED = (*PROPER[1:], "stupid")

corpora = st.lists(
    st.lists(st.sampled_from(["a", "b", "c", "d", "<unk>"]), min_size=1, max_size=7), min_size=1, max_size=12
)


def chain(sentences, seed=0, words=300):
    """Sentences in which words follow Zipf's law and depend on the word before."""
    chance, weights = random.Random(seed), [1 / rank**1.3 for rank in range(1, words + 1)]
    text = []
    for _ in range(sentences):
        word, sentence = 0, []
        for draw in chance.choices(range(words), weights, k=chance.randint(1, 12)):
            word = (word * 7 + draw) % words if chance.random() < 0.6 else draw
            sentence.append(f"w{word}")
        text.append(sentence)
    return text


def lines(sentences):
    return "".join(" ".join(sentence) + "\n" for sentence in sentences)
