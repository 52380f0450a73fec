"""The words that fit one blank, for the pop-up and for the fixes of a missing word."""

from app.editor.document.buffer import Edit
from app.editor.view.popup import NUMBERED
from app.session.engine import Engine
from lm.assist.results import Blank

BLANK = "___"


def rank_blank(engine: Engine, before: str, blank: str, after: str) -> list[tuple[str, float, Edit]]:
    """The words for one blank, each with its probability and its edit, counted from the blank's start."""
    from lm.assist.blanks.fill import filled

    text = before + blank + after
    ranked = []
    for found in engine.assistant.fill(text):
        if found.start <= len(before) < found.end:
            for word, probability in list(zip(found.suggestions, found.probabilities, strict=True))[:NUMBERED]:
                for start, end, replacement in filled(text, [Blank(found.start, found.end, (word,), (probability,))]):
                    ranked.append((word, probability, (start - len(before), end - len(before), replacement)))
    return ranked
