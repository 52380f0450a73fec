"""What the writer can do about an underline: go to it, see its fixes, apply one, ignore it or keep the word."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QPoint, Signal

from app.editor.assist.blanks import BLANK, rank_blank
from app.editor.assist.checker import Checker
from app.editor.assist.marks import Mark, Spot
from app.editor.assist.worker import Channel, Lane
from app.editor.document.buffer import Edit
from app.editor.document.lines import Lines, Place
from app.editor.state.ignores import Ignores
from app.editor.view.page import Page
from app.editor.view.popup import NUMBERED, Choice
from lm.errors import TrigrammarError


def label(text: str) -> str:
    """A stretch of text on one line, with spaces shown where they are the point."""
    text = text.replace("\n", " ")
    return text.replace(" ", "␣") if text != text.strip() or "  " in text else text or "(remove)"


def told(mark: Mark) -> str:
    """What is wrong, and on a line of its own why."""
    return f"{mark.message}\n{mark.explanation}".strip()


def is_new_word(mark: Mark) -> bool:
    return mark.kind == "spelling" and len(mark.text.split()) == 1


def _gap(mark: Mark) -> int | None:
    """Where in the mark's text its best fix puts in an article or preposition, if that is all it does."""
    if mark.kind in ("article", "preposition") and mark.suggestions:
        if mark.suggestions[0].endswith(f" {mark.text}"):
            return 0
        if mark.suggestions[0].startswith(f"{mark.text} "):
            return len(mark.text)
    return None


def _still_needs(lines: Lines, spot: Spot, fix: str) -> bool:
    """Whether the span holds the text that the fix was made for: not now part of a longer word, nor already fixed."""
    line, mark = spot
    text = lines.text_between(line, 0, mark.end + len(fix) + 1)
    if text[mark.start : mark.end] != mark.text:
        return False
    # A letter against either end is new, unless it is the one that the check saw there.
    for inside, outside, seen in (
        (mark.text[:1], text[: mark.start][-1:], mark.before[-1:]),
        (mark.text[-1:], text[mark.end :][:1], mark.after[:1]),
    ):
        if inside.isalnum() and outside.isalnum() and outside != seen:
            return False
    at = fix.find(mark.text)
    return not (0 <= at <= mark.start and text.startswith(fix, mark.start - at))


class Fixer(QObject):
    #: A word for the status bar.
    said = Signal(str)
    failed = Signal(str)
    word_kept = Signal(str)
    rule_refused = Signal(str)

    def __init__(self, page: Page, checker: Checker, worker: Channel, ignores: Ignores) -> None:
        super().__init__(page)
        self._page, self._checker, self._worker, self._ignores = page, checker, worker, ignores
        page.clicked.connect(self._on_click)

    def go(self, step: int) -> None:
        """Go to the next underline, or with a step of -1 the previous, and show what is wrong there."""
        self._checker.catch_up(lambda: self._page.marks.count)
        if spot := self._page.marks.next_to(self._page.place(), step):
            self.show(spot)
        else:
            self.said.emit("No underlines." if self._checker.finished() else "Still checking…")

    def open_fixes(self) -> None:
        self._checker.catch_up()
        if spot := self._page.marks.at(self._page.place()):
            self._offer(spot, enter=True)
        else:
            self.said.emit("There is no underline at the cursor. F8 goes to the next.")

    def show(self, spot: Spot) -> None:
        if self._page.marks.holds(spot):
            self._page.go_to(spot.line, spot.mark.start)
            self._offer(spot, enter=False)

    def choices(self, spot: Spot, every: bool = False) -> list[Choice]:
        """Unless `every` choice is wanted, a misspelling has the dictionary in the place of switching its rule off."""
        fixes = [Choice(label(fix), partial(self.apply, spot, fix)) for fix in spot.mark.suggestions[:NUMBERED]]
        return fixes + self._other_choices(spot, every)

    def apply(self, spot: Spot, fix: str) -> None:
        line, mark = spot
        if self._page.marks.holds(spot) and _still_needs(self._page.buffer.lines, spot, fix):
            # Left to follow the edit, the underline would stay on any of its text that the fix keeps.
            marks = self._page.marks
            row = marks.rows[line]
            marks.put(line, tuple(other for other in row if other != mark))
            self._page.setTextCursor(self._page.buffer.apply(line, [(mark.start, mark.end, fix)]))
            if self._page.buffer.declined:
                marks.put(line, row)
        else:
            self.said.emit("That text has changed, so the fix was not applied.")

    def ignore(self, spot: Spot) -> None:
        self._keeping(partial(self._ignores.add, spot.mark))
        self._drop(self._ignores.__contains__)

    def keep_word(self, spot: Spot) -> None:
        self.word_kept.emit(spot.mark.text)
        self._drop(lambda mark: (mark.kind, mark.text) == (spot.mark.kind, spot.mark.text))

    def switch_off(self, spot: Spot) -> None:
        self.rule_refused.emit(spot.mark.rule)
        self._drop(lambda mark: mark.rule == spot.mark.rule)
        self.said.emit("That rule is off. Preferences > Rules switches it on again.")

    def stop_ignoring(self) -> None:
        self._keeping(self._ignores.clear)
        self._checker.restart()

    def _drop(self, unwanted: Callable[[Mark], bool]) -> None:
        self._page.marks.drop(unwanted)
        self._page.viewport().update()
        self._checker.changed.emit()

    def _keeping(self, change: Callable[[], None]) -> None:
        try:
            change()
        except TrigrammarError as error:
            self.failed.emit(f"That choice will not outlast this window. {error}")

    def _other_choices(self, spot: Spot, every: bool = False) -> list[Choice]:
        choices = [Choice("Ignore once", partial(self.ignore, spot), changes_text=False)]
        if is_new_word(spot.mark):
            choices.append(Choice("Add to dictionary", partial(self.keep_word, spot), changes_text=False))
        if spot.mark.rule and (every or not is_new_word(spot.mark)):
            choices.append(Choice("Switch off this rule", partial(self.switch_off, spot), changes_text=False))
        return choices

    def _on_click(self, point: QPoint) -> None:
        if spot := self._page.spot_under(point):
            self._offer(spot, enter=False)

    def _offer(self, spot: Spot, enter: bool) -> None:
        page, (line, mark) = self._page, spot
        page.settle()
        page.dismiss()
        page.offer(self.choices(spot), line, mark.start, told(mark), enter)
        gap = _gap(mark)
        if gap is None:
            return
        # A word left out is a blank that the writer did not draw, and gets the same ranking.
        before, after = page.buffer.lines.around(Place(line, mark.start + gap))
        before, after = (f"{before} ", after) if gap else (before, f" {after}")
        stamp = page.stamp()

        def show(ranked: list[tuple[str, float, Edit]] | None) -> None:
            if ranked and stamp == page.stamp() and page.popup.choices:
                shares = {f"{mark.text} {word}" if gap else f"{word} {mark.text}": p for word, p, _ in ranked if word}
                fixes = list(dict.fromkeys([mark.suggestions[0], *shares]))[:NUMBERED]
                choices = [Choice(label(fix), partial(self.apply, spot, fix), shares.get(fix)) for fix in fixes]
                page.offer([*choices, *self._other_choices(spot)], line, mark.start, told(mark), enter)

        self._worker.submit(Lane.SUGGEST, self, lambda engine: rank_blank(engine, before, BLANK, after), show)
        self._worker.catch_up(Lane.SUGGEST, timeout=0.2)
