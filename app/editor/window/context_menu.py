"""The menu of a right-click: what is wrong there and its fixes, the word's meaning and synonyms, and editing."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QFont
from PySide6.QtWidgets import QMenu, QVBoxLayout, QWidget, QWidgetAction

from app.editor.assist.fixer import Fixer
from app.editor.assist.thesaurus import LookUp, Sense, Thesaurus
from app.editor.view.page import Page, in_word
from app.editor.view.parts import announce, plain_label
from app.editor.wording import menu_text
from app.session.lines import Place
from app.session.underlines import Spot

#: How many synonyms show without going into a submenu: alone, and under the fixes of a finding.
_SYNONYMS, _SYNONYMS_UNDER_FIXES = 6, 3
#: The width of wrapped text, in letters.
_MEASURE = 48
#: Left, top, right and bottom, in line with the items of the style sheet.
_MARGINS = (14, 5, 14, 5)


class ContextMenu(QMenu):
    """The context menu, made anew each time it opens. It takes its style sheet from `parent`."""

    def __init__(self, parent: QWidget, page: Page, thesaurus: Thesaurus) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._page, self._thesaurus = page, thesaurus
        self._most_synonyms = _SYNONYMS
        self._point = QPoint()
        self._closed = False
        self.aboutToHide.connect(self._note_closing)
        page.dismiss()

    def open_at(self, point: QPoint, fixer: Fixer, editing: Sequence[QAction]) -> None:
        """Open at a point of the page's viewport. The cursor's own point means that a key opened it."""
        page = self._page
        by_key = point == page.cursorRect().center()
        if spot := page.underlines.at(page.place()) if by_key else page.spot_under(point):
            self._add_fixes(spot, fixer)
        self.addActions(editing)
        if place := self._word_at_cursor() if by_key else self._word_under(point):
            self._thesaurus.look_up(place, partial(self._add_senses, editing[0]))
        self._show(page.cursorRect().bottomLeft() if by_key else point)

    def open_meanings(self) -> None:
        """Open on the word at the cursor, with its meanings alone and its best synonym ready for Enter."""

        def show(found: LookUp) -> None:
            if found.senses and stamp == self._page.stamp():
                self._add_senses(None, found)
                self._show(self._page.cursorRect().bottomLeft())
                self.setActiveAction(next((each for each in self.actions() if _is_item(each)), self.actions()[0]))
            else:
                self.deleteLater()
                if not found.senses:
                    self._thesaurus.said.emit("The thesaurus has no meaning for what is at the cursor.")

        stamp = self._page.stamp()
        self._thesaurus.look_up(self._word_at_cursor() or self._page.place(), show)

    def _show(self, point: QPoint) -> None:
        self._point = self._page.viewport().mapToGlobal(point)
        self.popup(self._point)
        announce(self, " ".join(each.text() for each in self.actions() if isinstance(each, QWidgetAction)))

    def _note_closing(self) -> None:
        self._closed = True

    def _word_at_cursor(self) -> Place | None:
        """A letter of the selection's first word, or else of the word that touches the cursor."""
        cursor = self._page.textCursor()
        cursor.setPosition(cursor.selectionStart())
        return next(iter(self._letters_beside(self._page.buffer.place(cursor))), None)

    def _word_under(self, point: QPoint) -> Place | None:
        page = self._page
        for line, column in self._letters_beside(page.buffer.place(page.cursorForPosition(point))):
            if any(box.contains(point) for box, _ in page.boxes(line, column, column + 1)):
                return Place(line, column)
        return None

    def _letters_beside(self, place: Place) -> list[Place]:
        line, column = place
        text = self._page.buffer.lines.texts[line]
        return [Place(line, at) for at in (column, column - 1) if 0 <= at < len(text) and in_word(text[at])]

    def _add_fixes(self, spot: Spot, fixer: Fixer) -> None:
        self.addAction(_note(self, spot.underline.message, spot.underline.explanation))
        actions = [_item(self, choice.label, choice.take) for choice in fixer.choices(spot, every=True)]
        self.addActions(actions)
        if spot.underline.suggestions:
            self.setDefaultAction(actions[0])
            actions[0].setFont(_bold(self))  # With a style sheet, Qt does not embolden the default.
        self.addSeparator()
        self._most_synonyms = _SYNONYMS_UNDER_FIXES

    def _add_senses(self, before: QAction | None, found: LookUp) -> None:
        """Put the likeliest sense into the menu, and every sense into a submenu.

        If that sense has no synonyms, the next of the same word that has some follows it.
        """
        if self._closed or not found.senses:
            return
        first = found.senses[0]
        actions = self._sense_actions(self, found, first, self._most_synonyms)
        kin = (each for each in found.senses if each.swaps and (each.lemma, each.part) == (first.lemma, first.part))
        if not first.swaps and (second := next(kin, None)):
            actions += self._sense_actions(self, found, second, self._most_synonyms)
        if len(found.senses) > 1 or len(first.swaps) > self._most_synonyms:
            more = QMenu("&More Meanings and Synonyms", self)
            width = _MEASURE * self.fontMetrics().averageCharWidth()
            for sense in found.senses:
                lemma = "" if sense.lemma == first.lemma else f"{sense.lemma}, "
                title = self.fontMetrics().elidedText(
                    f"{lemma}{sense.part}: {sense.definition}", Qt.TextElideMode.ElideRight, width
                )
                submenu = more.addMenu(menu_text(title))
                submenu.addActions(self._sense_actions(submenu, found, sense, len(sense.swaps)))
            actions.append(more.menuAction())
        if before is None:
            self.addActions(actions)
            return
        self.insertActions(before, actions)
        self.insertSeparator(before)
        if self.isVisible():  # It has grown, and may no longer fit where it is.
            room = self.screen().availableGeometry()
            self.move(self.x(), max(min(self.y(), room.bottom() - self.height()), room.top()))

    def _sense_actions(self, menu: QMenu, found: LookUp, sense: Sense, most: int) -> list[QAction]:
        example = f"\n“{sense.example}”" if sense.example else ""
        actions: list[QAction] = [_note(menu, f"{sense.lemma} ({sense.part})", sense.definition + example, bold=True)]
        for swap in sense.swaps[:most]:
            # After a tab Qt sets text apart on the right, as it does a shortcut.
            label = f"{swap.label}\trelated" if swap.related else swap.label
            actions.append(_item(menu, label, partial(self._thesaurus.swap, found, swap)))
        return actions


def _item(menu: QMenu, text: str, command: Callable[[], object]) -> QAction:
    action = QAction(menu_text(text), menu)
    action.triggered.connect(lambda: command())
    return action


def _is_item(action: QAction) -> bool:
    return not isinstance(action, QWidgetAction)


def _bold(menu: QMenu) -> QFont:
    font = menu.font()
    font.setWeight(QFont.Weight.DemiBold)
    return font


def _note(menu: QMenu, title: str, text: str, bold: bool = False) -> QWidgetAction:
    """Text to read, which wraps where a menu's own items would make it as wide as the screen."""
    note = QWidget(menu)
    layout = QVBoxLayout(note)
    layout.setContentsMargins(*_MARGINS)
    layout.setSpacing(2)
    width = _MEASURE * menu.fontMetrics().averageCharWidth()
    for words, style in ((title, ""), (text, "muted")):
        if words:
            layout.addWidget(label := plain_label(words, style, wrap=True))
            if bold and not style:
                label.setFont(_bold(menu))
            label.ensurePolished()
            label.setFixedSize(width, label.heightForWidth(width))
    layout.setAlignment(Qt.AlignmentFlag.AlignLeft)
    action = QWidgetAction(menu)
    action.setDefaultWidget(note)
    action.setText(menu_text(f"{title} {text}".strip()))
    action.setEnabled(False)
    note.setEnabled(True)
    return action
