import gzip

import pytest

from tests.field import arpa, field_text

DRAFT = "We measured the zorbulase near the outer membrine.\n"


@pytest.fixture
def notes(tmp_path):
    (tmp_path / "notes").mkdir()
    (tmp_path / "notes" / "a.txt").write_text(field_text() + "We left it until the next mornnig.\n")
    return tmp_path / "notes"


def underlined(trigrammar, text):
    return [text[row["start"] : row["end"]] for row in trigrammar("check", "--json", stdin=text).rows]


def offered(trigrammar, before):
    return trigrammar("suggest", "--json", stdin=before).rows[0]


def test_a_corpus_counts_while_it_is_on(trigrammar, notes):
    def counts():
        term_offered = offered(trigrammar, "We added the Quan")[0] == "QuantiFlux"
        assert term_offered == (underlined(trigrammar, DRAFT) == [])
        return term_offered

    assert not counts()
    added = trigrammar("corpus", "add", notes, "--name", "Cells")
    assert (added.status, added.err) == (0, "")
    assert "perplexity" in added.out and "keys saved" in added.out
    assert counts()
    for action, on in (("disable", False), ("enable", True), ("remove", False)):
        assert trigrammar("corpus", action, "Cells").status == 0
        assert counts() == on
    assert (notes / "a.txt").exists()


def test_its_phrases_are_offered_but_its_one_typo_is_no_word(trigrammar, notes):
    trigrammar("corpus", "add", notes)
    assert offered(trigrammar, "It binds the flimbertin ")[0] == "receptor"
    assert underlined(trigrammar, "We left it until the next mornnig.") == ["mornnig"]
    assert "mornnig" not in offered(trigrammar, "We left it until the next morn")


def test_a_corpus_in_another_language_serves_that_language_alone(trigrammar):
    english = offered(trigrammar, "I would like to ")
    trigrammar("corpus", "add", "-", "--name", "Hindi", stdin="मैं रोज़ विद्यालय जाता हूँ। वह किताब पढ़ती है।\n" * 3)
    assert offered(trigrammar, "मैं रोज़ ")[0] == offered(trigrammar, "मैं रोज़ वि")[0] == "विद्यालय"
    assert offered(trigrammar, "I would like to ") == english


def test_an_arpa_model_is_a_corpus(trigrammar, tmp_path):
    (path := tmp_path / "field.arpa.gz").write_bytes(
        gzip.compress(arpa("the zorbulase is in the membrine of QuantiFlux").encode())
    )
    assert trigrammar("corpus", "add", path).status == 0
    assert offered(trigrammar, "It is made of quantif")[0] == "QuantiFlux"
    assert underlined(trigrammar, DRAFT) == []


def test_the_list_shows_names_sizes_and_weights(trigrammar, notes):
    trigrammar("corpus", "add", notes)
    trigrammar("corpus", "rename", "notes", "Cell biology")
    trigrammar("corpus", "weight", "Cell biology", "0.25")
    (row,) = trigrammar("corpus", "list", "--json").rows
    assert (row["name"], row["weight"], row["words"]) == ("Cell biology", 0.25, len(field_text().split()) + 7)
    assert f"Cell biology  on  {row['words']:,} words  English  weight 0.25 (chosen)" in trigrammar("corpus").out
    trigrammar("corpus", "weight", "Cell biology", "fitted")
    assert trigrammar("corpus", "list", "--json").rows[0]["weight"] == row["fitted_weight"]


def test_an_unreadable_file_is_named_and_the_rest_load(trigrammar, notes):
    (notes / "b.txt").write_bytes(bytes(range(256)))
    added = trigrammar("corpus", "add", notes, notes / "absent.txt", "--json")
    assert (added.status, added.rows[0]["words"]) == (0, len(field_text().split()) + 7)
    assert "b.txt is a binary file" in added.err and "absent.txt does not exist" in added.err


def test_a_rebuild_reads_the_files_again_or_else_its_own_copy(trigrammar, notes):
    trigrammar("corpus", "add", notes / "a.txt")
    (notes / "a.txt").write_text("Only four words now.")
    assert trigrammar("corpus", "rebuild", "a", "--json").rows[0]["words"] == 4
    (notes / "a.txt").unlink()
    rebuilt = trigrammar("corpus", "rebuild", "a", "--json")
    assert (rebuilt.rows[0]["words"], "own copy" in rebuilt.err) == (4, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["add", "-", "--name", "cells"], "--replace"),
        (["add", "absent.txt", "--name", "Cells", "--replace"], "absent.txt does not exist"),
        (["add", "-", "--encoding", "klingon"], "not an encoding"),
        (["remove", "Law"], "There is: “Cells”"),
        (["weight", "Cells", "heavy"], "from 0 to 1"),
    ],
)
def test_a_refusal_is_one_message_and_changes_nothing(trigrammar, arguments, message):
    before = trigrammar("corpus", "add", "-", "--name", "Cells", "--json", stdin="The zorbulase binds.").rows
    refused = trigrammar("corpus", *arguments, stdin="Other text.")
    assert (refused.status, refused.out, refused.err.count("\n")) == (2, "", 1)
    assert message in refused.err
    assert trigrammar("corpus", "list", "--json").rows == before
