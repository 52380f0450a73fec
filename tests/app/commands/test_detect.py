def test_detect_answers_every_line(trigrammar):
    rows = trigrammar("detect", "--json", stdin="Ciao Sheffield\n\nThis is\u2028one line\n").rows
    assert rows == [{"language": "it"}, {"language": None}, {"language": "en"}]
