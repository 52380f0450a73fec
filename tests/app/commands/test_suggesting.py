import pytest

from tests.field import arpa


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


@pytest.mark.parametrize("command", ["suggest", "complete"])
def test_a_blocked_word_is_not_offered(trigrammar, command):
    assert "much" in trigrammar(command, stdin="Thank you very ").out
    assert trigrammar("blocked", "add", "much").status == 0
    assert "much" not in trigrammar(command, stdin="Thank you very ").out
