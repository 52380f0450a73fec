def test_check_honours_the_dictionary(trigrammar):
    text = "I did not recieve it.\n"
    assert trigrammar("check", stdin=text).status == 1
    assert trigrammar("dictionary", "add", "recieve", "Zorblax").status == 0
    assert trigrammar("dictionary", "list").out == "recieve\nZorblax\n"
    assert trigrammar("check", stdin=text).status == 0
    assert trigrammar("dictionary", "remove", "recieve").status == 0
    assert trigrammar("check", stdin=text).status == 1


def test_removing_a_word_that_is_not_there_is_an_error(trigrammar):
    refused = trigrammar("dictionary", "remove", "absent")
    assert (refused.status, "Not in the dictionary: absent" in refused.err) == (2, True)


def test_a_damaged_dictionary_is_set_aside_and_check_goes_on(trigrammar, home):
    (home / "dictionary.json").write_text("{")
    checked = trigrammar("check", stdin="All is well.")
    assert (checked.status, "set aside" in checked.err) == (0, True)
