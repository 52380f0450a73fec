import pytest

from lm.assist import rules
from lm.assist.propose.usage import validate

RULE = """# A comment.
rule: sample
kind: preposition
title: A sample
advice: Some verbs take one preposition.
message: “{verb}” takes “{new}”.
columns: verb ; right ; wrong ; example
find: {verb}+ [{wrong} -> {right}] @sure
- rely ; on ; of|in ;
  You can rely [in|on] me.
- depend ; on ; of ; It depends [of|on] you.
"""


@pytest.fixture
def faults_of(tmp_path, monkeypatch):
    """The faults of tables whose only rule is the one given."""

    def forget():
        rules.lines.cache_clear()
        rules.catalogue.cache_clear()

    def faults(text):
        (tmp_path / "sample.rules").write_bytes(text.encode())
        forget()
        return validate.faults()

    for path in rules.FOLDER.glob("*.txt"):
        (tmp_path / path.name).write_bytes(path.read_bytes())
    monkeypatch.setattr(rules, "FOLDER", tmp_path)
    yield faults
    forget()


def test_the_tables_have_no_faults():
    assert validate.faults() == []


@pytest.mark.parametrize("text", [RULE, "\ufeff" + RULE.replace("\n", " \r\n"), RULE.replace("\n  You", "\n\tYou")])
def test_any_indent_and_line_end_is_read(faults_of, text):
    assert faults_of(text) == []
    assert rules.catalogue()["sample"].tables[0].rows[0] == "rely ; on ; of|in ; You can rely [in|on] me."


@pytest.mark.parametrize(
    ("right", "wrong", "line", "told"),
    [
        ("depend ; on", "depend; on", 11, "both sides"),
        ("[of|on] you.", "[of|on] you. ; Extra", 11, "more cells"),
        ("[in|on]", "in", 9, "example"),
        ("depend ;", "FURRY ;", 11, "FURRY"),
        ("depend ;", "( depend ;", 11, "bracket"),
        ("of ; It", "of ] ; It", 11, "out of place"),
        ("depend ; on", "depend ; on:future", 11, "unknown form"),
        ("@sure", "@certain", 9, "certain"),
        ("“{new}”", "“{noun}”", 9, "{noun}"),
        ("kind: preposition", "kind: other", 2, "kind"),
        ("title:", "titel:", 4, "not understood"),
    ],
)
def test_a_fault_is_named_with_its_file_and_line(faults_of, right, wrong, line, told):
    fault = faults_of(RULE.replace(right, wrong))[0]
    assert fault.startswith(f"sample.rules:{line}: ") and told in fault
