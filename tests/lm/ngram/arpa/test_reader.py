import bz2
import gzip
import lzma
import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lm
from tests.lm.ngram.samples import FIXTURES

TINY = (FIXTURES / "tiny.arpa").read_text("utf-8")
#: Worked out from the file by hand; the last test shows that KenLM agrees.
SCORES = {
    "the café opens": -0.2 - 0.05 + (-0.25 - 0.3) - 0.12,
    "the": -0.2 + (-0.1 - 0.8),
    "opens the zebra": (-0.5 - 1.1) - 0.6 + (-0.3 - 1.5) - 0.7,
    "café": (-0.5 - 0.9) + (-0.2 - 0.7),
}
TEXT = "\n".join(SCORES)


@pytest.fixture
def read(tmp_path):
    def read(content):
        (tmp_path / "lm.arpa").write_bytes(content.encode() if isinstance(content, str) else content)
        return lm.Model.open(tmp_path / "lm.arpa")

    return read


def log10s(model, text=TEXT):
    return [score.log10 for score in lm.score(model, text, pretokenized=True)]


def without(text, *entries):
    for entry in entries:
        n = len(entry.split())
        text = re.sub(rf"(?m)^\S+\t{entry}(\t.*)?\n", "", text)
        text = re.sub(rf"(?<=ngram {n}=)\d+", lambda size: str(int(size[0]) - 1), text)
    return text


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(TINY, id="clean"),
        pytest.param(
            "Made by a toolkit.\nIt begins at \\data\\ below:\nngram 1=nr\n\\1-grams:\n\n" + TINY, id="preamble"
        ),
        pytest.param(TINY.replace("\t", "  ").replace("\n", " \n "), id="spaces"),
        pytest.param(TINY.replace("the ", "the\t"), id="tabs"),
        pytest.param(TINY.replace("\n", "\r\n"), id="crlf"),
        pytest.param(TINY.replace("\n", "\r"), id="cr"),
        pytest.param(TINY.replace("\n\n", "\n").rstrip(), id="no blank lines"),
        pytest.param(TINY.replace("\n", "\n\n") + "a last word", id="many blank lines"),
        pytest.param(TINY.replace("ngram 1=", "ngram  1 =    "), id="padded counts"),
        pytest.param(TINY.replace("<unk>", "<UNK>"), id="capital unknown"),
        pytest.param(TINY.replace("-0.05", "-5E-2").replace("-99", "-inf"), id="other numbers"),
        pytest.param(TINY.replace("<s> the café", "<s> the café\t0"), id="backoff at the top"),
        pytest.param(TINY.replace("3=2", "3=2\nngram 4=0"), id="empty order"),
        pytest.param(TINY.encode("utf-8-sig"), id="bom"),
        pytest.param(TINY.encode("utf-16"), id="utf-16"),
        pytest.param(TINY.encode("cp1252"), id="cp1252"),
        pytest.param(gzip.compress(TINY.encode(), mtime=0), id="gzip"),
        pytest.param(bz2.compress(TINY.encode()), id="bzip2"),
        pytest.param(lzma.compress(TINY.encode()), id="xz"),
    ],
)
def test_what_other_toolkits_write_is_read(read, content):
    assert log10s(read(content)) == pytest.approx(list(SCORES.values()))


def test_with_no_unknown_word_it_gets_minus_100(read):
    (score,) = lm.score(read(without(TINY, "<unk>")), "opens the zebra")
    assert (score.log10, score.oov) == (pytest.approx(SCORES["opens the zebra"] + 1.5 - 100), 1)


def test_the_unknown_word_may_be_in_a_bigram_alone(read):
    model = read(without(TINY, "<unk>").replace("the </s>", "the <unk>"))
    assert lm.probability(model, "zebra", "the") == pytest.approx(10**-0.8)


def test_an_ngram_whose_context_was_pruned_still_counts(read):
    model = read(without(TINY, "<s> the"))
    assert log10s(model, "the café") == pytest.approx([(-0.5 - 0.6) - 0.05 + (-0.25 - 0.2 - 0.7)])


def test_unigrams_alone_and_without_markers(read):
    model = read("\\data\\\nngram 1=2\n\\1-grams:\n-0.2 a\n-0.5 b\n\\end\\\n")
    assert lm.score(model, "a b a") == [("a b a", pytest.approx(-0.9), 3, 0)]


def test_running_text_takes_the_case_and_punctuation_of_the_model(read):
    capitals = re.sub("the|café|opens", lambda word: word[0].upper(), TINY)
    for content in (TINY, capitals):
        assert lm.score(read(content), "The café opens!")[0][1:] == (pytest.approx(SCORES["the café opens"]), 4, 0)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TINY.replace("2=5", "2=6"), "line 21: the 2-grams end here after 5 entries, but line 3 declares 6"),
        (TINY.replace("3=2", "3=1"), "line 25: the 3-grams end here after 2 entries"),
        (TINY[: TINY.index("-0.3\tcafé")], "line 17: the file ends here"),
        (TINY[: TINY.index(" opens\t")], "line 18: the file ends here"),
        (TINY.replace("\\end\\\n", ""), "line 24: the file ends here"),
        (TINY.replace("-0.4", "-0,4"), "line 16: “-0,4” cannot be a log probability"),
        (TINY.replace("-0.4", "0.4"), "line 16: “0.4” cannot be a log probability"),
        (TINY.replace("-0.25", "nan"), "line 16: “nan” cannot be a backoff weight"),
        (TINY.replace("the </s>", "the"), "line 17: .* 2 words .* this has 2 fields"),
        (TINY.replace("the </s>", "the dog"), "line 17: “dog” is not among the 1-grams"),
        (TINY.replace("\\2-grams", "\\3-grams"), "line 14: .* where “.2-grams:” should"),
        (TINY.replace("ngram 2=5\n", ""), "line 3: .* where “ngram 2=…” should"),
        (gzip.compress(TINY.encode(), mtime=0)[:-30], r"line \d+: the compressed file is cut short"),
        (gzip.compress(TINY.encode(), mtime=0)[:-2], r"line \d+: the compressed file is cut short"),
        ("Just some prose.\n", "is not a model"),
        (b"", "is not a model"),
        (bytes(range(256)), "is not a model"),
        (b"mmap lm http://kheafield.com/code format version 5\n\0\0", "is a KenLM binary"),
        ("\niARPA\n" + TINY, "IRSTLM's intermediate form"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_fault_is_named_with_its_line(read, content, message):
    with pytest.raises(lm.TrigrammarError, match=message):
        read(content)


def test_lines_are_counted_across_the_blocks_of_a_large_file(read):
    entries = "".join(f"-5.25\tword{n}\n" for n in range(150_000))
    with pytest.raises(lm.TrigrammarError, match="line 150004: “x”"):
        read(f"\\data\\\nngram 1=150001\n\\1-grams:\n{entries}x y\n\\end\\\n")


@settings(max_examples=400)
@given(data=st.data(), packed=st.booleans())
def test_a_damaged_file_is_read_or_gives_our_error(read, data, packed):
    content = gzip.compress(TINY.encode(), mtime=0) if packed else TINY.encode()
    scraps = st.binary(max_size=3) | st.sampled_from(
        [b"\n", b"\\", b" ", b"9" * 40, b"inf", b"e38", b"<s>", b"\n\\end\\\n"]
    )
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(content)))
        content = content[:at] + data.draw(scraps) + content[at + data.draw(st.sampled_from([0, 1, 2, 9, 999])) :]
    with suppress(lm.TrigrammarError):
        model = read(content)
        assert 0 <= lm.evaluate(model, TEXT).top3 <= 1
        assert len(list(lm.generate(model, 1, seed=0))) == 1


@pytest.mark.parametrize(
    "content", [TINY, without(TINY, "<unk>"), without(TINY, "opens </s>")], ids=["whole", "no unk", "no suffix"]
)
def test_kenlm_agrees_on_others_files(tmp_path, read, content):
    kenlm = pytest.importorskip("kenlm")
    ours, peer = log10s(read(content)), kenlm.Model(str(tmp_path / "lm.arpa"))
    assert ours == pytest.approx([peer.score(sentence) for sentence in SCORES], abs=1e-4)
