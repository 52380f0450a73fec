"""What all windows share: the session, with signals for its changes, and the theme and the font."""

from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QFont, QGuiApplication
from PySide6.QtWidgets import QApplication

from app.editor.corpus.menu import Corpora
from app.editor.neural.service import NeuralService
from app.editor.serving.process import ServerProcess
from app.editor.throttle import one_shot
from app.editor.view.theme import Theme, add_typeface, chosen_theme, text_font
from app.preferences import ZOOMS, Preferences
from app.session.session import Session

#: The server starts this many milliseconds after the editor, so that it does not slow the first underlines.
_SERVER_DELAY = 1000


class Profile(QObject):
    #: The theme, the font, the dictionary or another preference has changed.
    changed = Signal()
    #: A message for the writer.
    told = Signal(str)
    _woken = Signal()

    def __init__(self, parent: QObject, model_path: str | None = None) -> None:
        super().__init__(parent)
        self._woken.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        session = self.session = Session(model_path)
        session.wake = self._woken.emit
        self.worker, self.report_problems = session.worker, session.report_problems
        self.prefer, self.switch_rules = session.prefer, session.switch_rules
        self.change_words, self.read_dictionary = session.change_words, session.read_words
        self._seen = session.preferences, session.options
        session.told.append(self.told.emit)
        session.refreshed.append(self._follow_session)
        self.neural = NeuralService(self, session.neural)
        self.neural.switch(self.preferences.neural)
        self.neural.told.connect(self.told)
        self.neural.wanted.connect(partial(self.prefer, neural=True))
        self.corpora = Corpora(self, model_path)
        self.corpora.changed.connect(session.open_models)
        self.corpora.said.connect(self.told)
        self.server = ServerProcess(self, model_path)
        self.server.told.connect(self.told)
        one_shot(self, _SERVER_DELAY, lambda: self.server.switch(self.preferences.serve)).start()

        add_typeface()
        self.theme: Theme = chosen_theme(self.preferences.theme)
        QApplication.setPalette(self.theme.palette())
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply)

    @property
    def preferences(self) -> Preferences:
        return self.session.preferences

    @property
    def words(self) -> frozenset[str]:
        return self.session.words

    def font(self) -> QFont:
        return text_font(self.preferences.font, self.preferences.font_size * self.preferences.zoom / 100)

    def zoom(self, steps: int) -> None:
        """Zoom in or out by tenths, or with no steps go back to the actual size."""
        self.prefer(zoom=min(max(self.preferences.zoom + 10 * steps, ZOOMS[0]), ZOOMS[-1]) if steps else 100)

    def shut_down(self) -> None:
        self.server.switch(False)
        self.corpora.shutdown()
        self.neural.installer.shut_down()
        self.session.stop()

    def _follow_session(self) -> None:
        before, self._seen = self._seen, (self.preferences, self.session.options)
        if before != self._seen:
            self._apply()

    def _apply(self) -> None:
        theme, self.theme = self.theme, chosen_theme(self.preferences.theme)
        if theme != self.theme:
            QApplication.setPalette(self.theme.palette())
        self.neural.switch(self.preferences.neural)
        self.server.switch(self.preferences.serve)
        self.changed.emit()

    def _deliver(self) -> None:
        self.session.deliver()
