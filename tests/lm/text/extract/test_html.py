import pytest

from lm.text.extract import html

PAGE = """<!DOCTYPE html><html><head><title>Tab</title><style>p { color: red }</style></head><body>
<nav><nav>Home</nav> About</nav><h1>Caf&eacute;s</h1><script>if (a < b) { hidden() }</script>
<p>One <b>bo</b>ld
   word &amp; more.<br>Next line<p>Unclosed<![if old]><!-- a comment --><pre>code()</pre><ul><li>A<li>B</ul>"""


@pytest.mark.parametrize("size", [7, 10_000])
def test_only_the_prose_is_kept_however_the_page_is_cut(size):
    pieces = [PAGE[at : at + size] for at in range(0, len(PAGE), size)]
    assert "".join(html.prose(pieces)) == "Cafés\n\nOne bold word & more.\nNext line\n\nUnclosed\n\nA\n\nB\n\n"


@pytest.mark.parametrize(
    ("head", "encoding"),
    [
        (b'<meta charset="koi8-r">\xc4\xc1', "koi8-r"),
        (b'<meta http-equiv="Content-Type" content="text/html; charset=ISO-8859-1">', "cp1252"),
        ('<meta charset="windows-1252">saved again: é'.encode(), None),
        (b'<meta charset="nonsense">', None),
        (b'<meta charset="base64">', None),
        (b"<p>nothing declared", None),
    ],
)
def test_a_declared_encoding_counts_unless_the_bytes_belie_it(head, encoding):
    assert html.declared_encoding(head) == encoding


@pytest.mark.parametrize(("page", "text"), [("<p>Cut at R&D", "Cut at R&D"), ("<p>Cut in a <a href='x", "Cut in a")])
def test_a_page_that_is_cut_short_gives_the_text_that_it_has(page, text):
    assert "".join(html.prose([page])) == f"{text}\n\n"
