import sys
from pathlib import Path

import pytest

from app.project.folders import documents


def make(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def found(folder, **options):
    return [Path(path).relative_to(folder).as_posix() for path in documents(str(folder), pytest.fail, **options)]


def test_only_documents_that_are_not_hidden(tmp_path):
    names = "b.md a/c.TEX d.docx ~$d.docx .e.md .git/f.md g.py trigrammar-words.txt node_modules/h.md"
    make(tmp_path, dict.fromkeys(names.split(), ""))
    assert found(tmp_path) == ["a/c.TEX", "b.md", "d.docx"]


def test_gitignore_files_above_and_below_apply(tmp_path):
    make(tmp_path, dict.fromkeys([".git/HEAD", "docs/a.html", "docs/site/b.html", "docs/out/c.md", "docs/d.md"], ""))
    make(tmp_path, {".gitignore": "*.html\nout/\n!\n", "docs/site/.gitignore": "!b.html\n"})
    assert found(tmp_path / "docs") == ["d.md", "site/b.html"]
    assert found(tmp_path / "docs" / "out") == ["c.md"]


def test_a_project_excludes_unless_isolated(tmp_path):
    make(tmp_path, {"trigrammar.toml": 'exclude = ["drafts"]', "drafts/a.md": "", "b.md": ""})
    assert found(tmp_path) == ["b.md"]
    assert found(tmp_path, isolated=True) == ["b.md", "drafts/a.md"]


@pytest.mark.skipif(sys.platform == "win32", reason="links need a privilege there")
def test_links_that_loop_or_lead_nowhere_are_passed_over(tmp_path):
    make(tmp_path, {"a.md": ""})
    (tmp_path / "loop").symlink_to(tmp_path)
    (tmp_path / "gone.md").symlink_to(tmp_path / "nothing")
    (tmp_path / "self.md").symlink_to(tmp_path / "self.md")
    assert found(tmp_path) == ["a.md"]
