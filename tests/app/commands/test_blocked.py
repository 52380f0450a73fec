def test_a_word_is_not_suggested_until_it_is_unblocked(trigrammar):
    def offered():
        return "much" in "".join(trigrammar(job, stdin="Thank you very \n").out for job in ("suggest", "complete"))

    assert trigrammar("blocked", "add", "Much").status == 0
    assert (offered(), trigrammar("blocked", "list", "--json").rows) == (False, ["much"])
    assert trigrammar("blocked", "remove", "much").status == 0
    assert (offered(), trigrammar("blocked").out) == (True, "")


def test_unblocking_a_word_that_is_not_blocked_is_an_error(trigrammar):
    refused = trigrammar("blocked", "remove", "absent")
    assert (refused.status, "Not blocked: absent" in refused.err) == (2, True)
