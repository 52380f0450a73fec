"""The neural model of a session. Until it is installed and switched on, it has no thread and takes no memory."""

import gc
import sys
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from app.session.engine import Engine, Engines, Models, NoAssistant
from app.session.listeners import Listeners
from app.session.worker import Channel, Lane, Steps, Worker, one_step
from lm.assist.results import Options
from lm.errors import TrigrammarError

if TYPE_CHECKING:
    from lm.neural.model import NeuralModel

T = TypeVar("T")


class Neural:
    """Opens and closes the model on its own worker. `options` gives the session's own."""

    def __init__(self, models: Models, options: Callable[[], Options]) -> None:
        self.model: NeuralModel | None = None
        self.opening = False
        #: Called when the model has begun to open, has opened or has been closed.
        self.changed = Listeners()
        #: Called when the verdicts on any text may be different now.
        self.renewed = Listeners()
        #: Called with the reason, when the model could not be opened or run and has been closed.
        self.failed = Listeners()
        self.worker = Worker(self._engine, "neural")
        self.worker.allow(Lane.REST)
        self._models, self._options = models, options
        self._requests = 0
        #: Whether a failure has been reported since it was last opened.
        self._has_failed = False
        #: This belongs to the worker's thread.
        self._engines: Engines | None = None

    def open(self) -> None:
        """Begin to open the model, unless it is open."""
        if not self.model and not self.opening:
            self._requests += 1
            self.opening, self._has_failed = True, False
            steps = self.guarded(one_step(self._load))
            self.worker.submit(Lane.OPEN, self, steps, partial(self._on_opened, self._requests))
            self.changed()

    def open_now(self) -> None:
        """Open the model on this thread, before any job is submitted. Raises TrigrammarError."""
        self.model = self._load()

    def close(self) -> None:
        if self.model or self.opening:
            self._requests += 1
            self.model, self.opening = None, False
            self.worker.submit(Lane.OPEN, self, one_step(self._unload), lambda _: self.renewed())
        self.changed()

    def fail(self, error: TrigrammarError | MemoryError) -> None:
        """From any thread: report that the model has failed, and go on without it."""
        from lm.neural.errors import failure

        self.worker.post(partial(self._give_up, str(failure(error) if isinstance(error, MemoryError) else error)))

    def guarded(self, steps: Steps[T]) -> Steps[T | None]:
        """The same steps, but a failure of the model is reported and gives None."""
        try:
            return (yield from steps)
        except (TrigrammarError, MemoryError) as error:
            self.fail(error)
            return None

    def _engine(self, options: Options | None) -> Engine:
        if self._engines is None:
            raise NoAssistant
        return self._engines.get(options or self._options())

    def _load(self) -> "NeuralModel":
        from app.neural.store import open_model

        model = (self._engines and self._engines.neural) or open_model()
        self._engines = Engines(self._models, model)
        return model

    def _unload(self) -> None:
        from app.neural.store import sweep

        self._engines = None
        self._models.verdicts.clear()
        _give_back_memory()
        sweep()

    def _on_opened(self, request: int, model: "NeuralModel | None") -> None:
        if request != self._requests:
            return
        if model is None:
            self._give_up("The neural model cannot be opened, because of a fault in Trigrammar.")
            return
        self.model, self.opening = model, False
        self.changed()
        self.renewed()

    def _give_up(self, problem: str) -> None:
        if not self._has_failed:
            self._has_failed = True
            self.close()
            self.failed(problem)


class NeuralChannel(Channel):
    """Submits one document's jobs to the neural model's worker. Once it is `ready`, `engine.assistant` uses it."""

    def __init__(self, neural: Neural, options: Options | None = None) -> None:
        super().__init__(neural.worker, options)
        self._neural = neural
        self.fail = neural.fail

    @property
    def model(self) -> "NeuralModel | None":
        return self._neural.model

    @property
    def ready(self) -> bool:
        return self.model is not None

    def _job(self, work: Callable[[Engine], Steps[T]], options: Options | None) -> Steps[T | None]:
        return self._neural.guarded(super()._job(work, options))


def _give_back_memory() -> None:
    """An assistant's parts refer to each other, and glibc keeps what is freed until it is asked for."""
    gc.collect()
    if sys.platform == "linux":
        import ctypes

        if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
            trim(0)
