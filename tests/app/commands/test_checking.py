import subprocess
import sys
import unicodedata

import pytest

from app.commands.checking import _first_fixes
from lm import Assistant, Finding

TEXT = "We met at the café. 😀\n\nIt took a hour. I did not recieve it.\n"
PLAIN = "We met at the café yesterday.\n\nIt took a hour. I did not recieve it.\n"
FIXED = PLAIN.replace("a hour", "an hour").replace("recieve", "receive")


def fixes(rows, text):
    return [(row["line"], text[row["start"] : row["end"]], row["suggestions"][0]) for row in rows]


def test_check_counts_offsets_in_code_points_with_line_ends_as_one(trigrammar):
    checked = trigrammar("check", "--json", stdin=TEXT.replace("\n", "\r\n").encode("utf-16"))
    assert checked.status == 1
    assert fixes(checked.rows, TEXT) == [(3, "a", "an"), (3, "recieve", "receive")]
    rules = {row["rule"]: row for row in trigrammar("rules", "--json").rows}
    assert all(rules[row["rule"]]["kind"] == row["kind"] and row["explanation"] for row in checked.rows)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (PLAIN, "utf-8-sig"),
        (PLAIN, "cp1252"),
        (PLAIN, "utf-16-be"),
        (unicodedata.normalize("NFD", PLAIN), "utf-8"),
        (PLAIN.replace(" ", "\u00a0"), "utf-8"),
        (PLAIN.replace("yester", "yes\u00adter\u00ad"), "cp1252"),
    ],
)
def test_a_file_as_people_save_it_gives_the_findings_of_the_clean_one(trigrammar, text, encoding):
    rows = trigrammar("check", "--json", stdin=text.replace("\n", "\r").encode(encoding)).rows
    assert fixes(rows, text) == [(3, "a", "an"), (3, "recieve", "receive")]


def test_check_prints_as_linters_do_and_goes_on_past_a_bad_file(trigrammar, tmp_path):
    (essay := tmp_path / "essay.txt").write_text(TEXT, "utf-8")
    checked = trigrammar("check", tmp_path / "absent.txt", essay)
    assert (checked.status, "absent.txt does not exist" in checked.err) == (2, True)
    lines = [line for line in checked.out.splitlines() if not line.startswith(" ")]
    assert [line.split(": ")[0] for line in lines] == [f"{essay}:3:9", f"{essay}:3:27"]
    assert {row["file"] for row in trigrammar("check", essay, "--json", "-", stdin=TEXT).rows} == {
        str(essay),
        "<stdin>",
    }


def test_each_line_names_its_rule_and_an_explanation_is_given_once(trigrammar):
    text = "It took a hour. It took a hour."
    (row, _), (first, explanation, second) = (
        trigrammar("check", "--json", stdin=text).rows,
        trigrammar("check", stdin=text).out.splitlines(),
    )
    assert first.endswith(f"({row['rule']})") and second.endswith(f"({row['rule']})")
    assert explanation == f"    {row['explanation']}"


def test_rules_are_switched_off_by_their_ids(trigrammar):
    article, spelling = (row["rule"] for row in trigrammar("check", "--json", stdin=PLAIN).rows)
    assert [row["rule"] for row in trigrammar("check", "--json", "--disable", article, stdin=PLAIN).rows] == [spelling]
    assert trigrammar("fix", "--disable", spelling, stdin=PLAIN).out == PLAIN.replace("a hour", "an hour")
    for options in (["--disable", article, "--disable", spelling], [f"--disable={article},{spelling}"]):
        assert trigrammar("check", *options, stdin=PLAIN) == (0, "", "")
    assert article in trigrammar("rules").out.split()


@pytest.mark.parametrize("command", ["check", "fix"])
def test_an_unknown_rule_is_refused_with_the_nearest(trigrammar, command):
    refused = trigrammar(command, "--disable", "mispelling", stdin=PLAIN)
    assert (refused.status, refused.out) == (2, "")
    assert "“misspelling”" in refused.err and "trigrammar rules" in refused.err


@pytest.mark.parametrize("command", ["check", "fix"])
def test_learner_reaches_the_options(trigrammar, monkeypatch, command):
    seen = []
    monkeypatch.setattr(Assistant, "check_paragraphs", lambda self, _: seen.append(self._options.learner) or [[]])
    assert [trigrammar(command, *options, stdin="A").status for options in ([], ["--learner"])] == [0, 0]
    assert seen == [False, True]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_fix_changes_nothing_but_the_findings(trigrammar, tmp_path, encoding, newline):
    (essay := tmp_path / "essay.txt").write_bytes(PLAIN.replace("\n", newline).encode(encoding))
    assert trigrammar("fix", essay, "-o", essay, "--json").rows == [{"fixed": 2, "left": 0}]
    assert essay.read_bytes() == FIXED.replace("\n", newline).encode(encoding)
    assert trigrammar("fix", essay, "-o", tmp_path / "again.txt").status == 0
    assert (tmp_path / "again.txt").read_bytes() == essay.read_bytes()


def test_fix_keeps_mixed_line_ends_and_adds_none(trigrammar):
    text = "It took a hour.\r\n\nI did not recieve it.\r\rIt took a hour."
    assert trigrammar("fix", stdin=text) == (0, text.replace("a h", "an h").replace("recieve", "receive"), "")


def test_fix_prints_the_files_own_bytes_or_json(trigrammar):
    data = PLAIN.encode("utf-16")
    fixed = subprocess.run([sys.executable, "-m", "app", "fix"], input=data, capture_output=True)
    assert (fixed.returncode, fixed.stdout) == (0, FIXED.encode("utf-16"))
    assert trigrammar("fix", "--json", stdin=data).rows == [{"text": FIXED, "fixed": 2, "left": 0}]


def test_of_two_fixes_that_overlap_the_earlier_is_taken():
    found = [Finding(a, b, "spelling", "", (new,)) for a, b, new in [(4, 13, "2 3"), (8, 18, "3 4"), (14, 18, "4")]]
    assert _first_fixes(found) == [(4, 13, "2 3"), (14, 18, "4")]


def test_fix_leaves_what_has_no_fix_or_does_not_fit_the_encoding(trigrammar, monkeypatch):
    found = [(0, 3, ()), (4, 13, ("2 3", "other")), (14, 18, ("4",)), (19, 23, ("五",))]
    monkeypatch.setattr(
        Assistant, "check_paragraphs", lambda *_: [[Finding(a, b, "spelling", "", new) for a, b, new in found]]
    )
    fixed = trigrammar("fix", "--json", "--encoding", "cp1252", stdin="one two three four five")
    assert (fixed.status, fixed.rows) == (0, [{"text": "one 2 3 4 five", "fixed": 2, "left": 2}])
    assert "<stdin>:1:20" in fixed.err and "cannot hold “五”" in fixed.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["essay.txt", "-o", "absent/out.txt"], "does not exist"),
        (["essay.txt", "-o", "."], "not the name of a file"),
        (["absent.txt", "-o", "essay.txt"], "does not exist"),
        (["essay.docx"], "Give -o"),
        (["essay.txt", "--format", "rtf"], "invalid choice"),
    ],
)
def test_a_fix_that_is_refused_changes_no_file(trigrammar, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    (essay := tmp_path / "essay.txt").write_text(PLAIN, "utf-8")
    refused = trigrammar("fix", *arguments)
    assert (refused.status, refused.out, message in refused.err) == (2, "", True)
    assert (list(tmp_path.iterdir()), essay.read_text("utf-8")) == ([essay], PLAIN)
