"""The thread on which the neural model forecasts the next word, so that nothing else ever waits long for it."""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from app.session.log import log_exception
from lm.errors import TrigrammarError

if TYPE_CHECKING:
    from lm.assist.suggest.forecast import Forecast, Forecaster
    from lm.neural.model import NeuralModel

_KEPT = 4

#: Called from any thread when the model has failed.
Failure = Callable[[TrigrammarError | MemoryError], None]


class Wait(NamedTuple):
    """A wait for a forecast. It ends at a monotonic time, or when the count of `hurry` calls passes `hurries`."""

    deadline: float = 0
    hurries: int = 0


NO_WAIT = Wait()


class Forecasts:
    """Next-word forecasts, for any thread. A background thread makes the one that was last asked for, and ends."""

    def __init__(self, fail: Failure) -> None:
        #: Whether there is a model, and it works.
        self.on = False
        #: Whether its thread is at work.
        self.busy = False
        self._fail = fail
        self._changed = threading.Condition()
        self._model: NeuralModel | None = None
        self._forecaster: Forecaster | None = None
        self._wanted: str | None = None
        self._made: OrderedDict[str, Forecast] = OrderedDict()
        self._hurries = 0

    def use(self, model: "NeuralModel | None") -> None:
        """Use this model from now on, and release any other."""
        with self._changed:
            if model is not self._model:
                self._model, self._forecaster, self.on = model, None, model is not None
                self._made.clear()
                self.get("")  # To have its tables made before a key waits for them.

    def wait(self, seconds: float) -> Wait:
        """A wait that begins now, so that `hurry` ends it even before another thread has taken it up."""
        return Wait(time.monotonic() + seconds, self._hurries)

    def get(self, text: str, wait: Wait = NO_WAIT) -> "Forecast | None":
        """The forecast after a text, if it is made before the wait is over."""
        with self._changed:
            if text in self._made:
                self._made.move_to_end(text)
            elif self.on:
                self._wanted = text
                if not self.busy:
                    self.busy = True
                    threading.Thread(target=self._run, name="forecasts").start()
                patience, hurries = wait.deadline - time.monotonic(), wait.hurries
                self._changed.wait_for(lambda: text in self._made or hurries != self._hurries or not self.on, patience)
            return self._made.get(text)

    def hurry(self) -> None:
        """End any wait for a forecast."""
        with self._changed:
            self._hurries += 1
            self._changed.notify_all()

    def _run(self) -> None:
        while True:
            with self._changed:
                self._changed.notify_all()
                model, forecaster, text, self._wanted = self._model, self._forecaster, self._wanted, None
                if model is None or text is None or text in self._made or not self.on:
                    self.busy = False
                    return
            forecast = None
            try:
                forecaster = forecaster or _open(model)
                forecast = forecaster.after(text)
            except (TrigrammarError, MemoryError) as error:
                self._fail(error)
            except Exception as error:
                log_exception(error)
            with self._changed:
                if model is self._model:
                    self._forecaster, self.on = forecaster, forecast is not None
                    if forecast:
                        self._made[text] = forecast
                    if len(self._made) > _KEPT:
                        self._made.popitem(last=False)


def _open(model: "NeuralModel") -> "Forecaster":
    from lm.assist.models import builtin
    from lm.assist.suggest.forecast import Forecaster

    forecaster = Forecaster(model, builtin.lexicon(), steady=True)
    forecaster.warm_up()
    return forecaster
