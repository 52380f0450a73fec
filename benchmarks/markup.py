"""Findings per 1,000 words on edited Markdown, reST, LaTeX and HTML from Debian's documentation packages.

    python -m benchmarks.markup [FORMAT ...] [--show N]

It needs apt-get and dpkg-deb, and fetches about 110 MB once. Nothing is installed. Real errors count like false alarms.
"""

import argparse
import gzip
import random
import re
import subprocess
import sys
import tarfile
import time
import zlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from lm import Assistant
from lm.errors import TrigrammarError
from lm.text import formats
from lm.text.tokens import count_words

#: For each format, packages and the names of their files that are read.
SOURCES = {
    "markdown": {"nodejs-doc": r"/api/\w+\.md", "docker-doc": r"\.md"},
    "rst": {"python3.11-doc": r"\.rst\.txt", "sphinx-doc": r"\.rst\.txt", "debian-policy": r"\.rst\.txt"},
    "latex": {"texlive-latex-base-doc": r"/(?:\w+guide|amsldoc|testmath|ltnews\d+)\.tex"},
    "html": {"debian-policy": r"/policy\.html/ch-[\w-]+\.html", "python-django-doc": r"/topics/[\w/-]+\.html"},
}
#: A package's files are taken in a fixed random order until they have given so many words.
WORDS = 40_000
#: The most findings in 1,000 words.
LIMIT = 2.0
_CACHE = Path(__file__).resolve().parents[1] / "build" / "peers" / "debian"


def documents(package: str, pattern: str) -> Iterator[tuple[str, str]]:
    """The name and text of each of the package's files that match."""
    folder = _CACHE / f"{package}-{zlib.crc32(pattern.encode()):x}"
    if not folder.exists():
        _unpack(package, re.compile(rf"{pattern}(?:\.gz)?$"), folder)
    files = sorted(folder.iterdir())
    random.Random(0).shuffle(files)
    return ((file.name, file.read_text("utf-8", "replace")) for file in files)


def _unpack(package: str, wanted: re.Pattern[str], folder: Path) -> None:
    _CACHE.mkdir(parents=True, exist_ok=True)
    if not any(_CACHE.glob(f"{package}_*.deb")):
        done = subprocess.run(["apt-get", "download", package], cwd=_CACHE, capture_output=True, encoding="utf-8")
        if done.returncode:
            raise TrigrammarError(f"apt-get could not fetch {package}: {done.stderr.strip()[-300:]}")
    command = ["dpkg-deb", "--fsys-tarfile", str(max(_CACHE.glob(f"{package}_*.deb")))]
    texts = {}
    with subprocess.Popen(command, stdout=subprocess.PIPE) as deb, tarfile.open(fileobj=deb.stdout, mode="r|") as tar:
        for member in tar:
            if member.isfile() and wanted.search(member.name) and (file := tar.extractfile(member)):
                name = "-".join(member.name.removesuffix(".gz").split("/")[-2:])
                texts[name] = gzip.decompress(file.read()) if member.name.endswith(".gz") else file.read()
    folder.mkdir()
    for name, data in texts.items():
        (folder / name).write_bytes(data)


def measure(assistant: Assistant, format: str, package: str, show: int) -> float:
    """Print the package's row, and return its findings per 1,000 words of prose."""
    words = size = 0
    reading = 0.0
    kinds: Counter[str] = Counter()
    shown = []
    for name, text in documents(package, SOURCES[format][package]):
        start = time.process_time()
        paragraphs = list(formats.named(format).prose(text))
        reading, size = reading + time.process_time() - start, size + len(text)
        words += sum(count_words(prose.text) for prose in paragraphs)
        for finding in assistant.check(text, format):
            kinds[finding.kind] += 1
            first, last = finding.start, finding.end
            around = f"{text[max(first - 35, 0) : first]}⟦{text[first:last]}⟧{text[last : last + 25]}"
            shown.append(
                f"  {finding.rule}: {' '.join(around.split())} → {', '.join(finding.suggestions[:1])} ({name})"
            )
        if words >= WORDS:
            break
    rate = 1000 * kinds.total() / words
    cells = format, package, f"{words:,}", f"{rate:.2f}", f"{kinds['spelling'] / max(kinds.total(), 1):.0%}"
    print(f"| {' | '.join(cells)} | {size / reading / 1e6:.1f} |", flush=True)
    for line in sorted(random.Random(0).sample(shown, min(show, len(shown)))):
        print(line)
    return rate


def main() -> int:
    """Returns 0 if every package is within the limit, 1 if one is not, and 2 if one could not be had."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.markup", description=__doc__)
    parser.add_argument("formats", nargs="*", metavar="FORMAT", help=f"any of {', '.join(SOURCES)} (default: all)")
    parser.add_argument("--show", type=int, default=0, metavar="N", help="print N findings of each package")
    args = parser.parse_args()
    if unknown := set(args.formats) - set(SOURCES):
        parser.error(f"there is no format called {', '.join(sorted(unknown))}")
    print("| Format | Package | Words | Findings in 1,000 | Of those, spelling | MB read in a second |")
    print("|---|---|---|---|---|---|")
    assistant = Assistant()
    try:
        rates = [measure(assistant, name, one, args.show) for name in args.formats or SOURCES for one in SOURCES[name]]
    except (TrigrammarError, FileNotFoundError) as error:
        print(f"The benchmark stopped. {error}", file=sys.stderr)
        return 2
    return int(max(rates) > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
