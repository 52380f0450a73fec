"""Hints: facts are gathered once from each paragraph, and hints follow from the facts of the whole document.

Only `gather` needs the lexicon. What is exported here is plain Python, and cheap enough for a user interface's thread.
"""

from lm.assist.document.facts import HINT_RULES, Facts
from lm.assist.document.index import DocumentHints, with_hints

__all__ = ["HINT_RULES", "DocumentHints", "Facts", "with_hints"]
