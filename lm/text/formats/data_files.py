"""Recognises data, code and markup that no format reads. Taken for plain text, they would be spoilt by fixes."""

import re
from pathlib import PurePath

_ENDINGS = frozenset(
    """csv tsv tab psv dat arff json jsonl ndjson json5 jsonc geojson ipynb xml xsd xsl xslt svg rss atom plist resx xlf
    xliff tmx kml gpx opml fodt yaml yml toml ini cfg conf config env properties lock log reg desktop service sql
    ass ssa srt vtt sub sbv lrc ttml po pot strings ftl bib ris enw ics vcf eml mbox diff patch conll conllu arpa
    fasta fa fastq adoc asciidoc org typ textile wiki mediawiki pod man roff texi texinfo rnw rd dtx ins sty cls bst bbl
    lyx py pyi pyw pyx r jl m mat do sas sps c h cc cpp cxx hpp hh cs fs java kt kts scala groovy gradle go rs swift zig
    nim d dart js mjs cjs jsx ts tsx vue svelte astro css scss sass less php rb erb pl pm lua tcl hs ml ex exs erl clj
    lisp el scm rkt f f90 f95 pas vb vbs asm s v vhd sh bash zsh fish ps1 bat cmd awk sed vim mk cmake nix tf proto
    graphql dot gv jinja j2 hbs twig jsp asp aspx cshtml""".split()
)
_NAMES = frozenset(
    "makefile dockerfile containerfile gemfile rakefile jenkinsfile cmakelists.txt requirements.txt robots.txt".split()
)
#: A line that has an assignment, a call, a tag or a row of fields, or that ends as a statement does.
_NO_PROSE = re.compile(r"\w ?[:+-]?= ?\S|\w\((?!s\))|[{}\[]\s*$|\);|^\s*<[/\w]|\S[,;\t|]\S.*\S[,;\t|]\S|\": | --> ")
_SAMPLE = 20_000


def is_data_or_code(path: PurePath, text: str, has_known_ending: bool) -> bool:
    """By its name, or where that tells nothing, by the beginning of its text."""
    if path.suffix[1:].lower() in _ENDINGS or path.name.lower() in _NAMES:
        return True
    if has_known_ending:
        return False
    lines = [line[:300] for line in text[:_SAMPLE].split("\n") if line.strip()]
    signs = sum(_NO_PROSE.search(re.sub(r"\d(?:,\d{3})+\b|://\S+", "0", line)) is not None for line in lines)
    return text.startswith(("#!", "<?")) or 3 * signs > len(lines)
