"""The foot of the findings panel: what is wrong with the chosen finding, and what can be done about it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLayout, QToolButton, QVBoxLayout

from app.editor.assist.fixer import Fixer, all_label, best_fix, is_new_word, is_unknown_word, label
from app.editor.panels.cards import Card
from app.editor.view.parts import button, plain_label
from app.editor.wording import menu_text
from app.session.underlines import Spot, Underline

_OTHER_FIXES = 3
_LONGEST_LABEL = 90

#: Does something about a finding.
Command = Callable[[Spot], object]


class Details(QFrame):
    """Fix and Ignore are at the very bottom, so that they stay under the pointer from one finding to the next."""

    def __init__(self, fixer: Fixer, act: Callable[[Command], None]) -> None:
        super().__init__()
        self.setObjectName("details")
        self._fixer = fixer

        def command(text: str, name: str, command: Command, style: str = "") -> QToolButton:
            made = button(text, name, partial(act, command), once=True)
            made.setObjectName(style)
            return made

        self.message, self.explanation = plain_label(wrap=True), plain_label(style="muted", wrap=True)
        self.fix = command("Fix", "Apply the fix (Enter)", self._accept, "primary")
        self.ignore = command("Ignore", "Ignore this one (Delete)", fixer.ignore)
        self.fix_all = command("", "Fix every occurrence in this file (Shift+Enter)", fixer.fix_all)
        self.ignore_all = command("", "Ignore every occurrence in this file (Shift+Delete)", fixer.ignore_all)
        self.keep = command("Add to dictionary", "Add to dictionary", fixer.keep_word, "flat")
        self.switch_off = command("Switch off this rule", "Switch off this rule", fixer.switch_off, "flat")
        self._or = plain_label("Or", "muted")
        self.others = [command("", "", partial(self._apply, number)) for number in range(_OTHER_FIXES)]
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 12, 12, 12)
        layout.setSpacing(6)
        layout.addWidget(self.message)
        layout.addWidget(self.explanation)
        layout.addSpacing(2)
        for parts in ((self._or, *self.others), (self.fix_all, self.ignore_all), (self.fix, self.ignore)):
            layout.addLayout(row := QHBoxLayout())
            for part in parts:
                row.addWidget(part)
            row.addStretch()
        row.addWidget(self.keep)
        row.addWidget(self.switch_off)
        self.fix.setMinimumWidth(self.fontMetrics().averageCharWidth() * 14)
        # A long word must not widen the panel.
        layout.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self.setMinimumWidth(1)

    def show_card(self, card: Card | None, here: bool) -> None:
        """`here` says whether the finding is in this window's document."""
        self.setVisible(card is not None)
        if card is None:
            return
        underline, live = card.spot.underline, here and not card.withdrawn
        self.message.setText("A second check found nothing wrong here." if card.withdrawn else underline.message)
        self.explanation.setText(underline.explanation)
        self.explanation.setVisible(bool(underline.explanation) and not card.withdrawn)
        unknown, fixable = is_unknown_word(underline), best_fix(underline) is not None
        if live:
            text, tip = ("Add word", "Add it to your dictionary") if unknown else ("Fix", "Apply the fix")
        else:
            text, tip = ("Next", "Go to the next finding") if card.withdrawn else ("Open", "Open its file")
        self.fix.setText(text)
        self.fix.setToolTip(f"{tip} (Enter)")
        self.fix.setAccessibleName(tip)
        self.fix.setEnabled(not live or fixable or unknown)
        self.ignore.setEnabled(live)
        others = _other_fixes(underline) if live else ()
        self._or.setVisible(bool(others))
        for number, part in enumerate(self.others):
            if number < len(others):
                text = self.fontMetrics().elidedText(label(others[number]), Qt.TextElideMode.ElideRight, _LONGEST_LABEL)
                part.setText(menu_text(text))
                part.setAccessibleName(f"Change it to {label(others[number])}")
            part.setVisible(number < len(others))
        count = len(self._fixer.occurrences(card.spot)) if live else 0
        self.fix_all.setText(all_label(underline, count))
        self.fix_all.setVisible(count > 1 and fixable)
        self.ignore_all.setText(f"Ignore all {count:,}")
        self.ignore_all.setVisible(count > 1)
        keepable = is_new_word(underline) and not unknown
        self.keep.setVisible(live and keepable)
        self.switch_off.setVisible(live and bool(underline.rule) and not keepable)

    def _accept(self, spot: Spot) -> None:
        if (fix := best_fix(spot.underline)) is not None:
            self._fixer.apply(spot, fix)
        elif is_unknown_word(spot.underline):
            self._fixer.keep_word(spot)

    def _apply(self, number: int, spot: Spot) -> None:
        self._fixer.apply(spot, _other_fixes(spot.underline)[number])


def _other_fixes(underline: Underline) -> tuple[str, ...]:
    return underline.suggestions[best_fix(underline) is not None :]
