"""What docs/commands.md promises. Add to these tables with each new command, option or key, and never take away."""

import pytest

from app.main import _parse
from tests.field import field_text

#: Each command with its options. "=" marks one that takes a value, and the values that are promised follow it.
TEXT = "--encoding= --json --model="
FORMAT = "--format=text|markdown|latex|rst|html"
VARIETY = "--variety=any|american|british"
CHECKING = (
    f"{TEXT} {FORMAT} {VARIETY} --sensitivity=low|normal|high --learner --no-learner --disable= --neural --isolated"
)
READING = (
    "--boundaries=both|start|none --classes= --corpus= --dev= --encoding= --json --max-words= --min-count= "
    "--pretokenized"
)
ESTIMATING = "--order= --smoothing= --k= --lambdas= --discount= --alpha= --prune= --quantise"
OPTIONS = {
    "check": f"{CHECKING} --hints --follow",
    "fix": f"{CHECKING} -o= --output=",
    "rules": "--json",
    "lsp": "--neural --model=",
    "serve": "--neural --model= --port=",
    "suggest": f"{TEXT} {VARIETY} -n= --neural",
    "complete": f"{TEXT} {VARIETY} -n= --neural",
    "fill": f"{TEXT} {FORMAT} --apply --neural",
    "case": f"{TEXT} {FORMAT}",
    "detect": TEXT,
    **{f"{words} list": "--json" for words in ("dictionary", "blocked")},
    **{f"{words} {action} WORD WORD": "" for words in ("dictionary", "blocked") for action in ("add", "remove")},
    "corpus add PATH PATH": f"{TEXT} --name= --replace",
    "corpus list": "--json --model=",
    **{f"corpus {action} NAME": "--json --model=" for action in ("remove", "enable", "disable", "rebuild")},
    "corpus rename NAME NEW": "--json --model=",
    "corpus weight NAME fitted": "--json --model=",
    "neural install": "--from=",
    "neural status": "--json",
    "neural remove": "",
    "train -o MODEL": f"{READING} {ESTIMATING} --output=",
    "compare": f"{READING} --orders= --smoothings= --test= --no-tune",
    "score": f"{TEXT} --pretokenized --no-pretokenized",
    "evaluate": f"{TEXT} --pretokenized --no-pretokenized",
    "export -o OUT": "--json --model= --output=",
    "generate": "--json --model= --prompt= --seed= -n=",
}

CORPUS = "name enabled damaged words language weight fitted_weight gain sources"
FINDING = "start end line kind message suggestions rule explanation severity"
#: Commands to run in this order, each with its exit status and with the keys, or else the type, of its JSON.
OUTPUTS = [
    ("check essay.txt", 1, FINDING),
    ("check essay.txt essay.txt", 1, f"{FINDING} file"),
    ("fix essay.txt", 0, "text fixed left"),
    ("fix essay.txt -o fixed.txt", 0, "fixed left"),
    ("rules", 0, "rule kind title explanation"),
    ("suggest essay.txt", 0, list),
    ("complete essay.txt", 0, list),
    ("fill essay.txt", 0, "start end suggestions"),
    ("fill essay.txt --apply", 0, "text"),
    ("case essay.txt", 0, "text"),
    ("detect essay.txt", 0, "language"),
    ("corpus add field.txt", 0, CORPUS),
    ("corpus rebuild field", 0, CORPUS),
    ("corpus list", 0, CORPUS),
    ("train field.txt -o m", 0, "order ngrams smoothing parameters tuned sentences tokens notes"),
    ("score --model m essay.txt", 0, "text log10 tokens oov"),
    ("evaluate --model m essay.txt", 0, "perplexity perplexity_known oov_rate top1 top3 sentences words tokens"),
    ("export --model m -o m.arpa", 0, "order ngrams"),
    ("generate --model m --seed 1", 0, str),
    (
        "compare field.txt --orders 2 --smoothings katz",
        0,
        "smoothing order perplexity perplexity_known oov_rate proper ngrams train_tokens test_tokens parameters notes",
    ),
    ("dictionary list", 0, str),
    ("blocked list", 0, str),
]
GAIN = "words perplexity_before perplexity_after keys_saved_before keys_saved_after"


@pytest.mark.parametrize("command", OPTIONS)
def test_every_option_is_taken_and_is_in_the_manual(request, command):
    manual = "".join(
        (request.config.rootpath / "docs" / page).read_text("utf-8") for page in ("commands.md", "models.md")
    )
    bare = _parse(command.split())
    assert callable(bare.run)
    for option in OPTIONS[command].split():
        name, takes_value, values = option.partition("=")
        parsed = [_parse([*command.split(), name, *[value or "7"] * bool(takes_value)]) for value in values.split("|")]
        assert any(each != bare for each in parsed), f"{option} changes nothing"
        assert name in manual or name == "--output"


def test_every_key_is_printed(trigrammar, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "essay.txt").write_text("It took a hour. It depends ___ the weather.\n", "utf-8")
    (tmp_path / "field.txt").write_text(field_text(300), "utf-8")
    for words in ("dictionary", "blocked"):
        assert trigrammar(words, "add", "zorb").status == 0
    for command, status, shape in OUTPUTS:
        done = trigrammar(*command.split(), "--json")
        assert (done.status, bool(done.rows)) == (status, True), command
        for row in done.rows:
            assert set(shape.split()) <= set(row) if isinstance(shape, str) else isinstance(row, shape), command
    assert set(GAIN.split()) <= set(trigrammar("corpus", "list", "--json").rows[0]["gain"])


def test_the_version_is_printed(trigrammar, monkeypatch):
    monkeypatch.setattr("importlib.metadata.version", {"trigrammar": "1.2.3"}.get)
    assert trigrammar("--version") == (0, "trigrammar 1.2.3\n", "")
