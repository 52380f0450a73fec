import math

import pytest

from tests.lm.ngram.samples import FIXTURES, SAM, chain, lines


@pytest.fixture
def train(trigrammar, tmp_path):
    """Trains on SAM and gives the model's path."""
    (tmp_path / "sam.txt").write_text(SAM)

    def train(*options, name="sam.model"):
        assert trigrammar("train", tmp_path / "sam.txt", "-o", tmp_path / name, "--pretokenized", *options).status == 0
        return tmp_path / name

    return train


def test_score_gives_a_row_a_sentence_and_null_for_zero(trigrammar, train):
    model = train("--order", 2, "--smoothing", "mle")
    assert trigrammar("score", "--json", "--model", model, stdin="I am Sam\n\nSam likes ham\n").rows == [
        {"text": "I am Sam", "log10": pytest.approx(math.log10(1 / 9)), "tokens": 4, "oov": 0},
        {"text": "Sam likes ham", "log10": None, "tokens": 4, "oov": 1},
    ]
    assert "-0.9542      4       0  I am Sam" in trigrammar("score", "--model", model, stdin="I am Sam").out


def test_parameters_reach_the_model(trigrammar, train):
    model = train("--order", 2, "--smoothing", "interpolation", "--lambdas", "4/5,0.2", "--boundaries", "start")
    (row,) = trigrammar("score", "--json", "--model", model, stdin="Sam").rows
    assert (row["log10"], row["tokens"]) == (pytest.approx(math.log10(0.8 / 3 + 0.2 * 2 / 14)), 1)


def test_evaluate_gives_one_row(trigrammar, train):
    model = train("--order", 2, "--smoothing", "mle")
    (row,) = trigrammar("evaluate", "--json", "--model", model, stdin="I am Sam").rows
    assert (row["perplexity"], row["oov_rate"], row["top1"]) == (pytest.approx(9**0.25), 0, 1)
    assert trigrammar("evaluate", "--json", "--model", model, stdin="ham I").rows[0]["perplexity"] is None
    assert "probability zero" in trigrammar("evaluate", "--model", model, stdin="ham I").out


@pytest.mark.parametrize("command", ["score", "evaluate"])
def test_stupid_backoff_is_labelled(trigrammar, train, command):
    outcome = trigrammar(command, "--json", "--model", train("--smoothing", "stupid"), stdin="I am")
    assert "not probabilities" in outcome.err
    assert outcome.rows[0]["proper"] is False


def test_train_reports_its_fallback_and_what_it_tuned(trigrammar, tmp_path):
    for name, text in (("sam", SAM), ("text", lines(chain(300))), ("dev", lines(chain(50, 1)))):
        (tmp_path / name).write_text(text)
    options = ("-o", tmp_path / "m", "--pretokenized")
    outcome = trigrammar("train", tmp_path / "sam", *options)
    assert "fallback" in outcome.err
    assert "Sentences  3\nTokens     14\n" in outcome.out
    (row,) = trigrammar(
        "train", tmp_path / "text", *options, "--smoothing", "add-k", "--dev", tmp_path / "dev", "--json"
    ).rows
    assert row["tuned"]
    assert row["parameters"]["k"] < 0.5


def test_a_folder_trains_although_one_file_cannot_be_read(trigrammar, tmp_path):
    (tmp_path / "texts").mkdir()
    (tmp_path / "texts/good.md").write_text("# Title\n\nSome *plain* words.")
    (tmp_path / "texts/bad.txt").write_bytes(bytes(range(256)))
    outcome = trigrammar("train", tmp_path / "texts", "-o", tmp_path / "m")
    assert outcome.status == 0
    assert "bad.txt" in outcome.err


def test_export_and_training_to_arpa_give_the_same_file(trigrammar, train, tmp_path):
    assert trigrammar("export", "--model", train(), "-o", tmp_path / "out.arpa").status == 0
    assert (tmp_path / "out.arpa").read_bytes() == train(name="direct.arpa").read_bytes()
    assert "\\3-grams:" in (tmp_path / "out.arpa").read_text()


def test_generate_repeats_with_its_seed(trigrammar):
    arguments = ("generate", "--model", FIXTURES / "tiny.arpa", "-n", 9, "--prompt", "the", "--seed")
    sentences = trigrammar(*arguments, 4).out.splitlines()
    assert [sentence[:3] for sentence in sentences] == ["the"] * 9
    assert sentences == trigrammar(*arguments, 4).out.splitlines() != trigrammar(*arguments, 5).out.splitlines()


def test_compare_prints_a_table_or_rows(trigrammar, tmp_path):
    (tmp_path / "text").write_text(lines(chain(600)))
    arguments = ("compare", tmp_path / "text", "--pretokenized", "--orders", "1,2", "--smoothings", "mle,katz,stupid")
    table = trigrammar(*arguments).out
    assert all(text in table for text in ("∞", "Best: Katz backoff, order 2.", "not probabilities"))
    rows = trigrammar(*arguments, "--json").rows
    assert [row["perplexity_known"] is None for row in rows] == [False, False, False, True, False, False]


def test_the_built_in_model_reads_ordinary_text(trigrammar):
    good, bad, odd = trigrammar("score", "--json", stdin="Thank you, very much! Much you very thank. A zqxv, 12.").rows
    assert good["log10"] > bad["log10"] + 5
    assert (good["tokens"], good["oov"], odd["oov"]) == (5, 0, 2)
    assert odd["log10"] > -30
    (row,) = trigrammar("evaluate", "--json", stdin="I don't know what you are talking about.").rows
    assert row["perplexity"] < 50
    assert 0 < row["top1"] <= row["top3"]


def test_the_built_in_model_generates_with_capitals(trigrammar):
    sentences = trigrammar("generate", "-n", 40, "--seed", 1).out.splitlines()
    words = " ".join(sentences).split()
    assert len(sentences) == 40
    assert "I" in words
    assert "i" not in words


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("train missing.txt sam.txt -o m", "missing.txt does not exist"),
        ("train empty.txt -o m", "no words"),
        ("train sam.model -o m", "not text"),
        ("train sam.txt -o sam.txt", "would be lost"),
        ("train sam.txt -o nowhere/m", "folder nowhere does not exist"),
        ("train sam.txt -o .", "not the name of a file"),
        ("train sam.txt -o m --order 0", "from 1 to 5"),
        ("train sam.txt -o m --smoothing interpolation --lambdas a,b", "list of numbers"),
        ("train sam.txt -o m --dev empty.txt", "tune on has no words"),
        ("train - -o m --dev -", "only one text"),
        ("train sam.txt -o m.arpa --smoothing stupid", "not probabilities"),
        ("export --model sam.model -o sam.model", "would be lost"),
        ("score --model sam.txt sam.txt", "is not a model"),
        ("score --model missing sam.txt", "Cannot read missing"),
        ("evaluate --model sam.model empty.txt", "no words"),
        ("generate -n 0", "whole number"),
        ("compare --corpus nothing", "No corpus"),
    ],
)
def test_bad_input_gets_one_message_and_harms_nothing(trigrammar, train, tmp_path, monkeypatch, arguments, message):
    train()
    (tmp_path / "empty.txt").touch()
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    monkeypatch.chdir(tmp_path)
    outcome = trigrammar(*arguments.split())
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert message in outcome.err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
