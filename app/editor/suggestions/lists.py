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
#: No more of the text before the cursor bears on a list.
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
    """The methods that take an engine are for the worker's thread, and the others for the window's."""

    def __init__(self, feed: CacheFeed, fail: Failure) -> None:
        self.forecasts = Forecasts(fail)
        self.blocked: frozenset[str] = frozenset()
        self._feed = feed
        #: Filled by the work that was last begun ahead of a key. It stops once this is another dictionary.
        self._ready: dict[Around, Answer] = {}

    def stop_ahead(self) -> None:
        """The key has come. Python threads take turns, so more work ahead of it would only delay its painting."""
        self._ready = self._ready.copy()

    def take_ready(self) -> dict[Around, Answer]:
        """The lists that were made ahead, by their `key`. All work and waiting for an earlier text ends."""
        ready, self._ready = self._ready, {}
        self.forecasts.hurry()
        return ready

    def block(self, blocked: frozenset[str]) -> None:
        self.blocked, self._ready = blocked, {}

    def wait(self) -> Wait:
        """For the list of a key that has just been pressed."""
        return self.forecasts.wait(PATIENCE)

    def make(self, engine: Engine, around: Around, wait: Wait = NO_WAIT) -> Answer:
        """With the neural model's forecast, if that comes in time."""
        forecast = self._forecast(around.before, wait)
        found = self._suggester(engine).suggest(*around, _COUNT, self._feed.cache, forecast)
        return Answer(found, forecast is not None)

    def begin_ahead(self) -> dict[Around, Answer]:
        self._ready = {}
        return self._ready

    def make_ahead(self, engine: Engine, around: Around, spaces: bool, ready: dict[Around, Answer]) -> Steps[None]:
        """Fill `ready` with a list at each step. One that lacks its forecast is left for the key to wait for."""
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
        """This may run on the neural model's thread too."""
        self._suggester(engine)
        return engine.assistant.complete(before, _ENDINGS)

    def _suggester(self, engine: Engine) -> "Suggester":
        """The engine's, told what is blocked."""
        engine.block(self.blocked)
        return engine.assistant.suggester

    def _forecast(self, before: str, wait: Wait = NO_WAIT) -> "Forecast | None":
        from lm.assist.suggest.cursor import split

        parts = split(before) if self.forecasts.on else None
        return self.forecasts.get(parts.earlier + parts.head, wait) if parts else None
