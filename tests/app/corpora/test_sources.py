import gzip
import os

import pytest

from app.corpora import limit, sources
from app.corpora.limit import TooLarge
from tests.documents import pdf, tarred, word_document, zipped

SENTENCE = "The kinase binds."
ARPA = b"\\data\\\nngram 1=1\n\n\\1-grams:\n-1 a\n\\end\\\n"
KINDS = {
    "a.txt": SENTENCE.encode(),
    "A.TXT": SENTENCE.encode("utf-16"),
    "README": SENTENCE.encode(),
    "a.md": b"The **kinase** binds.\n```\ncode\n```\n",
    "a.html": b"<p>The <i>kinase</i> binds.<script>code</script>",
    "a.docx": word_document(SENTENCE),
    "a.pdf": pdf([SENTENCE]),
    "a.txt.gz": gzip.compress(SENTENCE.encode()),
    "a.md.gz": gzip.compress(b"The *kinase* binds."),
    "a.zip": zipped({"in/a.docx": word_document(SENTENCE), "__MACOSX/in/._a.docx": b"\0\5", "in/.DS_Store": b"\0"}),
    "nested.zip": zipped({"b.zip": zipped({"a.pdf": pdf([SENTENCE])})}),
    "a.tar.gz": tarred({"./a.txt": SENTENCE.encode()}),
    "misnamed.txt": word_document(SENTENCE),
}
BAD = {
    "binary.txt": (bytes(range(256)), "binary"),
    "cut.gz": (gzip.compress(SENTENCE.encode() * 50)[:-12], "damaged or cut"),
    "cut.zip": (zipped({"a.txt": SENTENCE})[:-30], "damaged or cut"),
    "cut.pdf": (pdf([SENTENCE])[:150], "damaged PDF"),
    "fake.pdf": (b"Not found", "not a PDF"),
    "fake.docx": (b"Not found", "not a Word document"),
    "fake.zip": (b"Not found", "not a zip archive"),
    "sheet.docx": (zipped({"[Content_Types].xml": "<Types/>"}), "not a Word document"),
    "photo.jpg": (b"\xff\xd8\xff", "left out"),
    "model.arpa": (ARPA, "language model"),
    "deep.gz": (gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"text")))), "inside 3 others"),
}


def read(*paths, **options):
    problems = []
    return " ".join(" ".join(sources.texts(paths, problems.append, **options)).split()), problems


@pytest.mark.parametrize("name", KINDS)
def test_each_kind_gives_its_prose(tmp_path, name):
    (tmp_path / name).write_bytes(KINDS[name])
    assert read(tmp_path) == (SENTENCE, [])


@pytest.mark.parametrize("packed", [False, True], ids=["in a folder", "in an archive"])
@pytest.mark.parametrize("name", BAD)
def test_a_file_that_cannot_be_read_is_named_and_the_rest_load(tmp_path, name, packed):
    data, reason = BAD[name]
    files = {name: data, "z.txt": SENTENCE.encode()}
    for file, content in ({"all.zip": zipped(files)} if packed else files).items():
        (tmp_path / file).write_bytes(content)
    text, (problem,) = read(tmp_path)
    assert text == SENTENCE
    assert name in problem
    assert reason in problem


def test_a_member_with_a_damaged_header_does_not_stop_its_archive(tmp_path):
    data = zipped({"0.txt": "First.", "a.txt": "Lost.", "z.txt": SENTENCE})
    second = data.index(b"PK\x03\x04", 4)
    (tmp_path / "all.zip").write_bytes(data[:second] + b"XX" + data[second + 2 :])
    text, (problem,) = read(tmp_path)
    assert text == f"First. {SENTENCE}"
    assert "all.zip/a.txt is damaged" in problem


@pytest.mark.skipif(os.name != "posix", reason="needs links and pipes")
def test_a_folder_is_read_once_whatever_its_links_and_without_its_hidden_files(tmp_path):
    (tmp_path / ".git").mkdir()
    for name in ("a.txt", ".git/HEAD", "~$lock.docx"):
        (tmp_path / name).write_text(SENTENCE)
    (tmp_path / "loop").symlink_to(tmp_path)
    (tmp_path / "b.txt").symlink_to("a.txt")
    (tmp_path / "c.txt").symlink_to("gone")
    os.mkfifo(tmp_path / "pipe")
    text, (dangling, pipe) = read(tmp_path, tmp_path / "a.txt")
    assert text == SENTENCE
    assert "c.txt does not exist" in dangling
    assert "pipe is not an ordinary file" in pipe


def test_a_guessed_encoding_is_reported_unless_it_was_given(tmp_path):
    (tmp_path / "a.txt").write_bytes("A café.".encode("cp1252"))
    text, (problem,) = read(tmp_path)
    assert (text, "Windows-1252" in problem) == ("A café.", True)
    assert read(tmp_path, encoding="latin-1") == ("A café.", [])


@pytest.mark.parametrize(
    "pack",
    [bytes, gzip.compress, lambda text: zipped({"a.txt": text}), lambda text: tarred({"a.txt": text})],
    ids=["plain", "gzip", "zip", "tar"],
)
def test_too_much_is_refused_before_any_text_is_given(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(limit, "MAX_BYTES", 10_000)
    (tmp_path / "a").write_text(SENTENCE)
    (tmp_path / "b").write_bytes(pack(b"word " * 4000))
    with pytest.raises(TooLarge, match="over the limit"):
        next(sources.texts([tmp_path], print))


def test_too_much_in_a_nested_archive_is_refused_before_it_is_unpacked(tmp_path, monkeypatch):
    monkeypatch.setattr(limit, "MAX_BYTES", 3_000_000)
    (tmp_path / "a.zip").write_bytes(zipped({"b.zip": zipped({"c.txt": b"word\n" * 1_000_000})}))
    with pytest.raises(TooLarge):
        next(sources.texts([tmp_path], print))


def test_progress_rises_to_the_whole(tmp_path):
    for name in "abc":
        (tmp_path / name).write_text(SENTENCE)
    shares = []
    read(tmp_path, progress=shares.append)
    assert shares == pytest.approx([1 / 3, 2 / 3, 1])
