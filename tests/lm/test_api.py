import doctest
import re
import subprocess
import sys
from pathlib import Path

import pytest

import lm

PAGE = Path(__file__).parents[2] / "docs" / "api.md"


def test_the_examples_in_the_docs_hold():
    result = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert result.attempted
    assert not result.failed


@pytest.mark.parametrize("name", lm.__all__)
def test_each_public_name_exists_and_is_documented(name):
    assert getattr(lm, name).__name__ == name
    assert re.search(rf"`(lm\.)?{name}\b", PAGE.read_text("utf-8"))


def test_importing_the_package_imports_nothing_heavy():
    probe = "import sys, lm; sys.exit('numpy' in sys.modules or hasattr(lm, 'nothing'))"
    assert subprocess.run([sys.executable, "-c", probe], cwd=PAGE.parents[1]).returncode == 0
