"""The names by which links refer to headings and labels, in the forms that `Format.names` and `references` share."""

import re
import unicodedata
from collections.abc import Iterator
from urllib.parse import unquote

_FRAGMENT = re.compile(r"(?:#|\\@ref\()(?P<anchor>[\w%.:-]+)")


def label(text: str) -> str:
    """A label, in which letter case and the kind of white space do not count."""
    return " ".join(text.casefold().split())


def of_heading(title: str) -> set[str]:
    """The anchors that the common tools make of a heading's title. Each begins with "#"."""
    title = title.lower()
    plain = unicodedata.normalize("NFKD", title).encode("ascii", "ignore").decode()
    github = re.sub(r"[^\w -]", "", title).replace(" ", "-")
    pandoc = re.sub(r"^[\W\d_]+", "", "-".join(re.sub(r"[^\w .-]", "", title).split()))
    mkdocs = re.sub(r"[ -]+", "-", re.sub(r"[^\w -]", "", plain).strip())
    docutils = re.sub(r"^[-\d]+|-$", "", re.sub(r"[^a-z\d]+", "-", plain))
    return {f"#{anchor}" for anchor in (github, pandoc, mkdocs, docutils) if anchor}


def linked(source: str) -> Iterator[tuple[str, int]]:
    """The anchors that a document's links point to, with their offsets."""
    for match in _FRAGMENT.finditer(source):
        anchor = unquote(match["anchor"]).lower()
        yield f"#{anchor}", match.start()
        yield "#" + re.sub(r"[-_]\d+$", "", anchor), match.start()  # The second heading of a title gets a number.
