import pytest


@pytest.mark.parametrize("command", ["check", "fix", "suggest", "complete", "fill", "case", "detect"])
def test_no_text_gives_no_output_and_a_binary_file_one_message(trigrammar, command):
    assert trigrammar(command) == (0, "", "")
    refused = trigrammar(command, stdin=bytes(range(256)))
    assert (refused.status, refused.out, refused.err.count("\n")) == (2, "", 1)


@pytest.mark.parametrize("command", ["check", "fix", "suggest", "complete", "fill"])
def test_the_neural_model_must_be_installed_to_be_asked_for(trigrammar, command):
    refused = trigrammar(command, "--neural", stdin="It is ___ ")
    assert (refused.status, refused.out, "trigrammar neural install" in refused.err) == (2, "", True)
