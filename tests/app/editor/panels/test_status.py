"""The status bar."""


def test_it_counts_words_and_findings_as_they_change(open_text):
    writer = open_text("One two.\n\nOne two.\n\n")
    status = writer.window.status
    writer.until(lambda: (status.words.text(), status.findings.text()) == ("4 words", "No findings"))
    writer.press("Ctrl+End")
    writer.type("Your welcome.")
    writer.until(lambda: (status.words.text(), status.findings.text()) == ("6 words", "1 finding"))


def test_it_shows_the_language_of_the_paragraph(open_text):
    writer = open_text("We went to the market.\n\nNous sommes allés au marché avec nos enfants.")
    language = writer.window.status.language
    writer.until(lambda: language.text() == "English")
    writer.press("Ctrl+End")
    writer.until(lambda: language.text() == "French, not checked")
    writer.choose("Tools", "Detect Language")
    assert writer.underlined == [] and "French" in writer.said


def test_a_loaded_corpus_is_named_and_counts_even_after_a_restart(open_text, start, path, tmp_path):
    corpus = tmp_path / "R&D.txt"
    corpus.write_text("".join(f"We measured the sampules in flask {n} with care.\n" for n in range(60)))
    writer = open_text("They found some sampules there.")
    assert writer.underlined + writer.hinted == ["sampules"]
    writer.window.profile.corpora.load([str(corpus)])
    writer.press("End")
    writer.type(" We went on typing.")
    writer.until(lambda: "is loaded" in writer.notices)
    assert writer.underlined + writer.hinted == []
    writer.press("Ctrl+S", "Ctrl+Q")
    writer = start(path)
    writer.type(" We measured the ")
    assert writer.offered[0] == "sampules"
    assert writer.window.status.corpora.accessibleName() == "Corpus: R&D"
