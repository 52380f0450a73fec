import unicodedata

import pytest

from tests.field import arpa

TEXT = "We met at the café. 😀\n\nIt took a hour. I did not recieve it.\n"
PLAIN = "We met at the café yesterday.\n\nIt took a hour. I did not recieve it.\n"


def fixes(rows, text):
    return [(row["line"], text[row["start"] : row["end"]], row["suggestions"][0]) for row in rows]


def test_check_counts_offsets_in_code_points_with_line_ends_as_one(trigrammar):
    checked = trigrammar("check", "--json", stdin=TEXT.replace("\n", "\r\n").encode("utf-16"))
    assert checked.status == 1
    assert fixes(checked.rows, TEXT) == [(3, "a", "an"), (3, "recieve", "receive")]
    assert all(list(row) == ["start", "end", "line", "kind", "message", "suggestions"] for row in checked.rows)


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
    assert [line.split(": ")[0] for line in checked.out.splitlines()] == [f"{essay}:3:9", f"{essay}:3:27"]
    assert {row["file"] for row in trigrammar("check", essay, "--json", "-", stdin=TEXT).rows} == {
        str(essay),
        "<stdin>",
    }


@pytest.mark.parametrize("command", ["check", "suggest", "complete", "fill", "case", "detect"])
def test_no_text_gives_no_output_and_a_binary_file_one_message(trigrammar, command):
    assert trigrammar(command) == (0, "", "")
    refused = trigrammar(command, stdin=bytes(range(256)))
    assert (refused.status, refused.out, refused.err.count("\n")) == (2, "", 1)


def test_suggest_answers_every_line_on_its_own(trigrammar):
    thanks, empty, inside = trigrammar("suggest", "--json", "-n", "3", stdin="Thank \r\n\r\nI live in Lond").rows
    assert (thanks[0], len(thanks), inside[0]) == ("you", 3, "London")
    assert [word[0].isupper() for word in empty] == [True] * 3


def test_another_model_takes_the_built_in_ones_place(trigrammar, tmp_path):
    (model := tmp_path / "tiny.arpa").write_text(arpa("thank goodness"))
    for arguments in (["suggest", "--model", model], ["--model", model, "suggest"]):
        assert trigrammar(*arguments, "--json", stdin="Thank ").rows[0][0] == "goodness"


def test_complete_finishes_a_line(trigrammar):
    (whole,) = trigrammar("complete", "--json", stdin="Thank you very ").rows
    assert whole[0].startswith("Thank you very much")


def test_fill_ranks_each_blank_or_fills_them_all(trigrammar):
    text = "It depends ___ the weather.\r\nShe is one of _____ best.\r\n"
    rows = trigrammar("fill", "--json", stdin=text).rows
    assert [(row["start"], row["end"], row["suggestions"][0]) for row in rows] == [(11, 14, "on"), (42, 47, "the")]
    assert trigrammar("fill", "--apply", stdin=text).out == "It depends on the weather.\r\nShe is one of the best.\r\n"


def test_case_changes_nothing_but_the_case(trigrammar):
    assert (
        trigrammar("case", stdin="I  LIVE IN LONDON.\r\n\r\nSO DO YOU.").out == "I  live in London.\r\n\r\nSo do you."
    )


def test_detect_answers_every_line(trigrammar):
    rows = trigrammar("detect", "--json", stdin="Ciao Sheffield\n\nThis is\u2028one line\n").rows
    assert rows == [{"language": "it"}, {"language": None}, {"language": "en"}]
