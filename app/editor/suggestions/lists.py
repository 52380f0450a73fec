"""Makes the pop-up's lists on the worker's thread: the one that is wanted now, and those for the likely next keys."""

from typing import TYPE_CHECKING, NamedTuple

from app.editor.assist.feed import CacheFeed
from app.editor.suggestions.forecasts import NO_WAIT, Failure, Forecasts, Wait
from app.editor.view.popup import NUMBERED
from app.session.engine import Engine
from app.session.worker import Steps
from lm.assist.results import Suggestions

if TYPE_CHECKING:
    from lm.assist.suggest.forecast import Forecast
    from lm.assist.suggest.suggester import Suggester

#: In seconds from the key: how long a list waits for the neural model. Mixing and painting take the rest of 60 ms.
PATIENCE = 0.045
#: How many characters before the cursor can affect a list.
_REACH = 1600
#: One more is asked for than is shown, since the word as it stands is left out.
_COUNT = NUMBERED + 1
_ENDINGS = 3


class Around(NamedTuple):
    """The prose on each side of the cursor."""

    before: str
    after: str

    def key(self) -> "Around":
        return Around(self.before[-_REACH:], self.after)


class Answer(NamedTuple):
    suggestions: Suggestions
    from_neural: bool


class Lists:
    """Makes lists of suggestions. Methods that take an engine run on the worker's thread, others on the window's."""

    def __init__(self, feed: CacheFeed, fail: Failure) -> None:
        self.forecasts = Forecasts(fail)
        self.blocked: frozenset[str] = frozenset()
        self._feed = feed
        #: The lists made in advance for likely keys. The job that fills it stops when this dictionary is replaced.
        self._ready: dict[Around, Answer] = {}

    def stop_ahead(self) -> None:
        """Stop making lists in advance. A key has been pressed, and more work would only delay its painting."""
        self._ready = self._ready.copy()

    def take_ready(self) -> dict[Around, Answer]:
        """The lists that were made ahead, by their `key`. All work and waiting for an earlier text ends."""
        ready, self._ready = self._ready, {}
        self.forecasts.hurry()
        return ready

    def block(self, blocked: frozenset[str]) -> None:
        self.blocked, self._ready = blocked, {}

    def wait(self) -> Wait:
        """Begin the wait for a forecast, for a key that has just been pressed."""
        return self.forecasts.wait(PATIENCE)

    def make(self, engine: Engine, around: Around, wait: Wait = NO_WAIT) -> Answer:
        """The list for one place, with the neural model's forecast if that comes in time."""
        forecast = self._forecast(around.before, wait)
        found = self._suggester(engine).suggest(*around, _COUNT, self._feed.cache, forecast)
        return Answer(found, forecast is not None)

    def begin_ahead(self) -> dict[Around, Answer]:
        self._ready = {}
        return self._ready

    def make_ahead(self, engine: Engine, around: Around, spaces: bool, ready: dict[Around, Answer]) -> Steps[None]:
        """Add one likely key's list to `ready` at each step. A list whose forecast is not ready is skipped."""
        for key in self._suggester(engine).likely_keys(around.before):
            if ready is not self._ready:
                return
            following = Around(around.before + key, around.after)
            if key == " " and self.forecasts.on:
                if self._suggester(engine).may_be_finished(around.before):
                    self._forecast(following.before)
            elif (key != " " or spaces) and (not self.forecasts.on or self._forecast(following.before)):
                ready[following.key()] = self.make(engine, following)
            yield

    def warm_up(self, engine: Engine) -> Steps[None]:
        """Have the tables for slips and for groups of people ready before a key waits for them."""
        for before in ("Women are ", "I will recei", "I will recieev", "The café’s "):
            self.make(engine, Around(before, ""))
            yield

    def endings(self, engine: Engine, before: str) -> list[str]:
        """Likely ways to finish the sentence. This may run on the neural model's thread too."""
        self._suggester(engine)
        return engine.assistant.complete(before, _ENDINGS)

    def _suggester(self, engine: Engine) -> "Suggester":
        """The engine's suggester, with the blocked suggestions applied."""
        engine.block(self.blocked)
        return engine.assistant.suggester

    def _forecast(self, before: str, wait: Wait = NO_WAIT) -> "Forecast | None":
        from lm.assist.suggest.cursor import split

        parts = split(before) if self.forecasts.on else None
        return self.forecasts.get(parts.earlier + parts.head, wait) if parts else None
