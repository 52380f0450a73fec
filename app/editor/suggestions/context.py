"""The context for suggestions: the cursor's paragraph, and the end of what comes before it."""

from app.editor.suggestions.lists import Around
from app.session.lines import Lines, Place
from lm.text.formats.format import Passage

#: The paragraphs before the cursor's are read until they have so many characters, but from no more lines than this.
_ENOUGH, _MOST_LINES = 1200, 30


class Context:
    def __init__(self, lines: Lines) -> None:
        self._lines = lines
        self._source: object = None
        self._earlier = ""

    def around(self, place: Place) -> Around | None:
        """The prose on each side of `place`, or None in code or markup."""
        found = self._lines.prose_around(place)
        if found is None:
            return None
        before, after = found
        return Around(before if len(before) > _ENOUGH * 3 // 2 else self._before(place.line) + before, after)

    def _before(self, line: int) -> str:
        """The paragraphs before that of this line, each with a blank line after it. They seldom change."""
        lines = self._lines
        first = lines.passage(line, _ENOUGH * 2).first
        top = max(first - _MOST_LINES, 0)
        if (source := (lines.format, lines.texts[top:first])) != self._source:
            self._source, self._earlier = source, ""
            while first > top and len(self._earlier) < _ENOUGH:
                passage = lines.passage(first - 1, _ENOUGH)
                texts = [prose.text.strip() for prose in passage.prose()] if _ends_before(passage, first) else []
                self._earlier = "".join(f"{text}\n\n" for text in texts if _is_words(text)) + self._earlier
                first = passage.first
        return self._earlier


def _ends_before(passage: Passage, line: int) -> bool:
    return passage.first + len(passage.texts) <= line


def _is_words(text: str) -> bool:
    """Whether a paragraph is useful as context. A stray code fence would hide the text after it."""
    return any(map(str.isalpha, text)) and not text.startswith(("```", "~~~"))
