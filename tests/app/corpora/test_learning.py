import io

import pypdf
import pytest

from app.corpora import kinds, sources
from lm.text import formats
from tests.documents import pdf
from tests.markup import DOCUMENTS

ARPA = "\\data\\\nngram 1=1\n\n\\1-grams:\n-1 a\n\\end\\\n"


@pytest.fixture
def read(tmp_path):
    def read(name, data):
        (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        problems = []
        return "".join(sources.texts([tmp_path], problems.append)).strip(), problems

    return read


@pytest.mark.parametrize("format", DOCUMENTS.keys() - {"text"})
def test_no_markup_is_learned(read, format):
    text, problems = read(f"a{formats.ENDINGS[format][0]}", DOCUMENTS[format].replace("We teh", "We"))
    assert "We recieve a long letter and \ufffc" in text
    assert "teh" not in text and not problems


def test_letters_that_cling_to_a_formula_are_no_word(read):
    assert read("a.tex", "The $n$th experi-\nment.")[0] == "The \ufffc experiment."


@pytest.mark.parametrize(
    "page",
    [
        "<title>Tab</title><nav><nav>Home</nav> About</nav><button>Go</button><p>The article is here.",
        "<div><nav><a>Home</a></div><p>The article is here.</p>",
        "<nav><a>Home</a><p>The article is here.</p>",
        "<nav>" * 2000 + "</div>" * 2000 + "The article is here.",
    ],
    ids=["closed", "closed by its parent", "never closed", "deep"],
)
def test_navigation_is_left_out_but_swallows_no_article(read, page):
    assert read("a.html", page) == ("The article is here.", [])


def test_what_an_unclosed_comment_hides_is_reported(read):
    text, (problem,) = read("a.html", "<p>One.\n<!--\n<p>Two.\n<p>Three.\n<p>Four.")
    assert text == "One." and "near line 3 is never closed" in problem


@pytest.mark.parametrize(
    ("label", "codec", "text"),
    [
        ("Shift_JIS", "cp932", "①髙橋"),
        ("gb2312", "gb18030", "朱镕基 — 𠀀"),
        ("euc-kr", "cp949", "똠방"),
        ("iso-8859-9", "cp1254", "“başkenti”"),
        ("windows-874", "cp874", "ภาษา…"),
        ("latin1", "cp1252", "“café”"),
        ("windows-1252", "utf-8", "saved again: é"),
        ("utf-16", "utf-8", "plain"),
        ("base64", "utf-8", "plain"),
    ],
)
def test_a_charset_label_means_what_browsers_take_it_for(read, label, codec, text):
    page = f'<!-- <meta charset="koi8-r"> --><meta charset="{label}"><p>{text}'
    assert read("a.html", page.encode(codec)) == (text, [])


def test_a_hyphen_that_belongs_stays_in_a_pdf_s_word(read):
    lines = [
        "A well-",
        "known, state-of-",
        "the-art experi-",
        "ment in pre-",
        "and post-war Anglo-",
        "Saxon ac-",
        "counts.",
    ]
    assert (
        read("a.pdf", pdf(lines))[0]
        == "A well-known, state-of-the-art experiment in pre- and post-war Anglo-Saxon accounts."
    )


@pytest.mark.parametrize("cipher", ["AES-128", "AES-256", "RC4-128"])
def test_a_pdf_that_needs_no_password_loads(read, cipher):
    writer, data = pypdf.PdfWriter(clone_from=io.BytesIO(pdf(["Anyone may read this."]))), io.BytesIO()
    writer.encrypt("", "owner", algorithm=cipher)
    writer.write(data)
    assert read("a.pdf", data.getvalue()) == ("Anyone may read this.", [])


@pytest.mark.parametrize(
    ("name", "text", "is_model"),
    [
        ("a.txt", ARPA, True),
        ("a.txt", "\ufeff\n" + ARPA.replace("\n", "\r\n"), True),
        ("a.md", "Made by a toolkit.\n\n" + ARPA, True),
        ("a.txt", f"Made by a toolkit.\n{ARPA}".replace("\n", "\r"), True),
        ("a.txt", f"Such a file looks like this:\n\n{ARPA}\nIt is easy to read.", False),
    ],
)
def test_an_arpa_file_is_known_by_its_content(tmp_path, name, text, is_model):
    (tmp_path / name).write_bytes(text.encode())
    assert kinds.is_model(str(tmp_path / name)) == is_model
