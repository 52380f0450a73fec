"""What the writer can do about an underline: go to it, see its fixes, apply one, ignore it or keep the word."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate

from PySide6.QtCore import QObject, QPoint, Signal

from app.editor.assist.blanks import BLANK, rank_blank
from app.editor.assist.checker import Checker
from app.editor.document.buffer import Edit
from app.editor.view.page import Page
from app.editor.view.popup import NUMBERED, Choice
from app.editor.wording import counted
from app.session.lines import Lines, Place
from app.session.session import Session
from app.session.underlines import Spot, Underline
from app.session.worker import Lane
from lm.assist.results import HINT


def label(text: str) -> str:
    """A stretch of text on one line, with spaces shown where they are the point."""
    text = text.replace("\n", " ")
    return text.replace(" ", "␣") if text != text.strip() or "  " in text else text or "(remove)"


def all_label(underline: Underline, count: int) -> str:
    """The name of the command that fixes every occurrence."""
    return f"Make all {count:,} agree" if underline.group else f"Fix all {count:,}"


def is_new_word(underline: Underline) -> bool:
    return underline.kind == "spelling" and len(underline.text.split()) == 1


def is_unknown_word(underline: Underline) -> bool:
    return (underline.kind, underline.severity) == ("spelling", HINT)


def best_fix(underline: Underline) -> str | None:
    """What Fix applies. An unknown word is most often right, so the words like it are only offered."""
    return None if is_unknown_word(underline) else next(iter(underline.suggestions), None)


class Fixer(QObject):
    """Undo takes back what is ignored, kept or switched off as well as edits, the latest first."""

    #: A message for the status bar.
    said = Signal(str)
    #: Whether there is now anything to undo.
    undoable = Signal(bool)

    def __init__(self, page: Page, checker: Checker, session: Session) -> None:
        super().__init__(page)
        self._page, self._checker, self._session = page, checker, session
        self._document = checker.document
        #: The choices that undo can take back: the state of the text when each was made, its place, and how.
        self._choices: list[tuple[tuple[int, int], Spot, Callable[[], object]]] = []
        self._fixed: dict[object, Underline] = {}
        #: Where F8 has left the cursor, for as long as it stays there.
        self._shown_at: Place | None = None
        page.undo_choice = self._undo_choice
        page.clicked.connect(self._on_click)
        page.moved.connect(self._on_move)
        page.undoAvailable.connect(lambda available: self.undoable.emit(available or bool(self._choices)))

    def go(self, step: int) -> None:
        """Go to the next underline, or with a step of -1 the previous, and show what is wrong there."""
        underlines = self._page.underlines
        self._checker.catch_up(lambda: underlines.count + underlines.hint_count)
        place = self._page.place()
        # An underline that starts at the cursor is the next one, unless it has just been shown.
        start = place._replace(column=place.column - 1) if step > 0 and place != self._shown_at else place
        if spot := underlines.next_to(start, step):
            self._page.reveal(spot.line, spot.underline.start)
            self._shown_at = self._page.place()
            self._offer(spot, enter=False)
        else:
            self.said.emit("No underlines." if self._checker.finished() else "Still checking…")

    def open_fixes(self) -> None:
        self._checker.catch_up()
        if spot := self._page.underlines.at(self._page.place()):
            self._offer(spot, enter=True)
        else:
            self.said.emit("There is no underline at the cursor. F8 goes to the next.")

    def choices(self, spot: Spot, every: bool = False) -> list[Choice]:
        """Unless `every` choice is wanted, a misspelling has the dictionary in the place of switching its rule off."""
        fixes = [Choice(label(fix), partial(self.apply, spot, fix)) for fix in spot.underline.suggestions[:NUMBERED]]
        return fixes + self._other_choices(spot, every)

    def occurrences(self, spot: Spot) -> list[Spot]:
        """The underlines that are the same mistake as this one, or part of the same inconsistency."""
        mistake = _mistake(spot.underline)
        return [each for each in self._page.underlines.spots() if _mistake(each.underline) == mistake]

    def fixed(self) -> list[Underline]:
        """The findings that have been fixed in this window, but for those that undo has brought back."""
        present = {_identity(spot.underline) for spot in self._page.underlines.spots()}
        return [underline for identity, underline in self._fixed.items() if identity not in present]

    def apply(self, spot: Spot, fix: str) -> None:
        self._apply([(spot, fix)])

    def fix_all(self, spot: Spot) -> None:
        """Take the best fix of every occurrence, as one step of undo."""
        fixes = [(each, fix) for each in self.occurrences(spot) if (fix := best_fix(each.underline)) is not None]
        with self._page.keeping_view():
            self._apply(fixes)

    def ignore(self, spot: Spot) -> None:
        self._ignore(spot, [spot.underline])

    def ignore_all(self, spot: Spot) -> None:
        self._ignore(spot, [each.underline for each in self.occurrences(spot)])

    def keep_word(self, spot: Spot) -> None:
        word = spot.underline.text
        self._session.change_words(add=(word,))
        self._drop(lambda underline: (underline.kind, underline.text) == (spot.underline.kind, word))
        self._note_choice(spot, partial(self._session.change_words, remove=(word,)))
        self.said.emit(f"“{word}” is in your dictionary.")

    def switch_off(self, spot: Spot) -> None:
        rule = spot.underline.rule
        self._session.switch_rules(rule)
        self._drop(lambda underline: underline.rule == rule)
        self._note_choice(spot, partial(self._session.switch_rules, rule, on=True))
        self.said.emit("That rule is off. Undo, or Preferences > Rules, switches it on again.")

    def stop_ignoring(self) -> None:
        self._document.stop_ignoring()

    def can_undo(self) -> bool:
        return bool(self._choices) or self._page.document().isUndoAvailable()

    def _apply(self, fixes: Sequence[tuple[Spot, str]]) -> None:
        """Make the fixes that are still wanted and keep the document's structure, and say why any other is not made."""
        from lm.text.formats.safety import safe_edits

        page, lines = self._page, self._page.buffer.lines
        starts = [0, *accumulate(len(text) + 1 for text in lines.texts)]
        wanted: dict[Edit, Spot] = {
            (starts[spot.line] + spot.underline.start, starts[spot.line] + spot.underline.end, fix): spot
            for spot, fix in fixes
            if page.underlines.holds(spot) and _still_needs(lines, spot, fix)
        }
        edits, refused = safe_edits(page.buffer.shown_text(), list(wanted), lines.format)
        reason = next(iter(refused.values()), "The text has changed.")
        if not edits:
            self.said.emit(f"The fix was not applied. {reason}")
            return
        made = [spot for edit, spot in wanted.items() if edit not in refused]
        rows = {spot.line: page.underlines.rows[spot.line] for spot in made}
        # Left to follow the edit, an underline would stay on any of its text that the fix keeps.
        for line, underline in made:
            page.underlines.put(line, tuple(each for each in page.underlines.rows[line] if each != underline))
        first = min(spot.line for spot in made) if edits[0][0] >= starts[made[0].line] else 0
        page.buffer.apply(first, [(start - starts[first], end - starts[first], new) for start, end, new in edits])
        if page.buffer.declined == len(edits):  # A Word document has refused them, and said why.
            for line, row in rows.items():
                page.underlines.put(line, row)
            return
        self._fixed |= {_identity(spot.underline): spot.underline for spot in made}
        count = len(made) - page.buffer.declined
        if len(fixes) == 1:
            (start, _, fix), *_ = wanted
            grown = sum(len(new) - (end - at) for at, end, new in edits if at < start)
            page.setTextCursor(page.buffer.cursor(first, start - starts[first] + grown + len(fix)))
        elif count == len(fixes):
            self.said.emit(f"Made {counted(count, 'fix')}. One Undo takes them back.")
        else:
            self.said.emit(
                f"Made {count:,} of {len(fixes):,} fixes. {reason if len(made) < len(fixes) else ''}".strip()
            )

    def _ignore(self, spot: Spot, underlines: list[Underline]) -> None:
        self._document.ignore(*underlines)
        self._note_choice(spot, partial(self._document.unignore, *underlines))
        self.said.emit(f"Ignored {counted(len(underlines), 'finding')}. Undo takes that back.")

    def _text_state(self) -> tuple[int, int]:
        return self._page.document().availableUndoSteps(), self._page.document().characterCount()

    def _note_choice(self, spot: Spot, take_back: Callable[[], object]) -> None:
        self._choices.append((self._text_state(), spot, take_back))
        self.undoable.emit(True)

    def _undo_choice(self) -> bool:
        """Take back the last choice, unless an edit has come after it. Returns whether it did."""
        now = self._text_state()
        if not self._choices or (self._choices[-1][0] != now and self._choices[-1][0][0] <= now[0] > 0):
            return False
        _, spot, take_back = self._choices.pop()
        take_back()
        self._page.reveal(*self._page.buffer.lines.nearest(Place(spot.line, spot.underline.start)))
        self.said.emit(f"“{label(spot.underline.text)}” is checked again.")
        self.undoable.emit(self.can_undo())
        return True

    def _drop(self, unwanted: Callable[[Underline], bool]) -> None:
        self._page.underlines.drop(unwanted)
        self._page.viewport().update()
        self._document.changed()

    def _other_choices(self, spot: Spot, every: bool = False) -> list[Choice]:
        underline, count = spot.underline, len(self.occurrences(spot))
        commands = (
            (all_label(underline, count), self.fix_all, count > 1 and best_fix(underline) is not None),
            ("Ignore once", self.ignore, True),
            (f"Ignore all {count:,}", self.ignore_all, count > 1),
            ("Add to dictionary", self.keep_word, is_new_word(underline)),
            ("Switch off this rule", self.switch_off, underline.rule and (every or not is_new_word(underline))),
        )
        return [Choice(name, partial(command, spot), changes_text=False) for name, command, fits in commands if fits]

    def _on_move(self) -> None:
        if self._shown_at and self._shown_at != self._page.place():
            self._shown_at = None

    def _on_click(self, point: QPoint) -> None:
        if spot := self._page.spot_under(point):
            self._offer(spot, enter=False)

    def _offer(self, spot: Spot, enter: bool) -> None:
        page, (line, underline) = self._page, spot
        heading = f"{underline.message}\n{underline.explanation}".strip()
        page.settle()
        page.dismiss()
        page.offer(self.choices(spot), line, underline.start, heading, enter)
        gap, text = _gap(underline), underline.text
        if gap is None:
            return
        # A word left out is a blank that the writer did not draw, and gets the same ranking.
        before, after = page.buffer.lines.around(Place(line, underline.start + gap))
        before, after = (f"{before} ", after) if gap else (before, f" {after}")
        stamp = page.stamp()

        def show(ranked: list[tuple[str, float, Edit]] | None) -> None:
            if ranked and stamp == page.stamp() and page.popup.choices:
                shares = {f"{text} {word}" if gap else f"{word} {text}": share for word, share, _ in ranked if word}
                fixes = list(dict.fromkeys([underline.suggestions[0], *shares]))[:NUMBERED]
                choices = [Choice(label(fix), partial(self.apply, spot, fix), shares.get(fix)) for fix in fixes]
                page.offer([*choices, *self._other_choices(spot)], line, underline.start, heading, enter)

        channel = self._document.channel
        channel.submit(Lane.SUGGEST, self, lambda engine: rank_blank(engine, before, BLANK, after), show)
        channel.catch_up(Lane.SUGGEST, timeout=0.2)


def _mistake(underline: Underline) -> object:
    """What the occurrences of one mistake share."""
    return underline.group or (underline.kind, underline.text.casefold(), (best_fix(underline) or "").casefold())


def _identity(underline: Underline) -> object:
    return underline.text, underline.before, underline.after


def _gap(underline: Underline) -> int | None:
    """Where in the underlined text the best fix puts in an article or preposition, if that is all it does."""
    if underline.kind in ("article", "preposition") and underline.suggestions:
        if underline.suggestions[0].endswith(f" {underline.text}"):
            return 0
        if underline.suggestions[0].startswith(f"{underline.text} "):
            return len(underline.text)
    return None


def _still_needs(lines: Lines, spot: Spot, fix: str) -> bool:
    """Whether the span holds the text that the fix was made for: not now part of a longer word, nor already fixed."""
    line, underline = spot
    start, end = underline.start, underline.end
    text = lines.text_between(line, 0, end + len(fix) + 1)
    if text[start:end] != underline.text:
        return False
    # A letter against either end is new, unless it is the one that the check saw there.
    for inside, outside, seen in (
        (underline.text[:1], text[:start][-1:], underline.before[-1:]),
        (underline.text[-1:], text[end:][:1], underline.after[:1]),
    ):
        if inside.isalnum() and outside.isalnum() and outside != seen:
            return False
    at = fix.find(underline.text)
    return not (0 <= at <= start and text.startswith(fix, start - at))
