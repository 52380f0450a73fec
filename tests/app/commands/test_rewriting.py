import pytest


def test_fill_ranks_each_blank_or_fills_them_all(trigrammar):
    text = "It depends ___ the weather.\r\nShe is one of _____ best.\r\n"
    rows = trigrammar("fill", "--json", stdin=text).rows
    assert [(row["start"], row["end"], row["suggestions"][0]) for row in rows] == [(11, 14, "on"), (42, 47, "the")]
    assert trigrammar("fill", "--apply", stdin=text).out == "It depends on the weather.\r\nShe is one of the best.\r\n"


def test_case_changes_nothing_but_the_case(trigrammar):
    assert (
        trigrammar("case", stdin="I  LIVE IN LONDON.\r\n\r\nSO DO YOU.").out == "I  live in London.\r\n\r\nSo do you."
    )


@pytest.mark.parametrize("command", ["fill", "case"])
def test_a_word_document_is_refused_with_what_takes_it(trigrammar, tmp_path, command):
    (essay := tmp_path / "essay.docx").write_bytes(b"PK\x03\x04")
    refused = trigrammar(command, essay)
    assert (refused.status, refused.out, "only “check” and “fix” take" in refused.err) == (2, "", True)
