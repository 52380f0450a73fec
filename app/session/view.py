"""What a document needs to know of the writer, to check first what they are looking at and to keep out of their way."""

from app.session.lines import Place
from app.session.underlines import Underline


class View:
    """This one is for a document that is not on the screen. The editor's has the timers and does the painting."""

    def cursor(self) -> Place | None:
        return None

    def visible_lines(self) -> tuple[int, int] | None:
        """The first line in view and the last."""
        return None

    def has_typed(self) -> bool:
        """Whether the cursor came to its place by typing."""
        return False

    def is_typing(self) -> bool:
        """Whether the last key is too recent to call this a pause."""
        return False

    def is_mid_word(self) -> bool:
        """Whether the writer is typing, and has not yet ended the word."""
        return False

    def is_editing(self) -> bool:
        """Whether the last edit is too recent for work that keeps the processor busy for long."""
        return False

    def to_show(self, line: int, underlines: tuple[Underline, ...]) -> tuple[Underline, ...]:
        """Those of a line's underlines that should show just now."""
        return underlines

    def repaint(self, line: int) -> None:
        """The underlines of this line have changed."""
