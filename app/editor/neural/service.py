"""The neural model that all windows share. Until it is installed and switched on, it has no thread and no memory."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from app.editor.assist.engine import Engine
from app.editor.assist.worker import Channel, Lane, Steps, Worker
from app.editor.neural.engine import NeuralEngine
from app.editor.neural.installer import Installer
from lm.errors import TrigrammarError

if TYPE_CHECKING:
    from lm.neural.model import NeuralModel

T = TypeVar("T")

_CARRYING_ON = "Checking and suggestions go on without it."


class Neural(QObject):
    #: The model has been opened, closed, installed or removed, or has failed.
    changed = Signal()
    #: What it makes of any text may be different now.
    renewed = Signal()
    #: A message for the writer.
    told = Signal(str)
    #: It was just installed, and so is wanted even if it had been switched off.
    wanted = Signal()
    #: From any thread: the model has failed, for this reason.
    broke = Signal(str)
    _woken = Signal()

    def __init__(self, parent: QObject, first: Engine) -> None:
        super().__init__(parent)
        self.model: NeuralModel | None = None
        self.opening = False
        #: Why it could not be installed, opened or run, until it is next tried.
        self.problem = ""
        self._engine = NeuralEngine(first)
        self._started = self._configured = self._switched_on = self._broken = False
        self._requests = 0
        self.worker = Worker(self._engine, "neural")
        self.worker.wake = self._woken.emit
        self.worker.allow(Lane.REST)
        self._channel = NeuralChannel(self)
        self.installer = Installer(self)
        self.installer.installed.connect(self._on_installed)
        self.installer.failed.connect(self._report)
        self._woken.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self.broke.connect(self._give_up, Qt.ConnectionType.QueuedConnection)

    def start(self) -> None:
        """Let the model be opened, now that this no longer delays the first underlines."""
        if not self._started:
            from app.neural.store import sweep

            self._started = True
            sweep()
            self._open()

    def configure(self) -> None:
        """Follow the first engine, which has just been configured."""
        self._configured = True
        self._open()

    def switch(self, on: bool) -> None:
        if on != self._switched_on:
            self._switched_on, self._broken, self.problem = on, False, ""
            if on:
                self._open()
            else:
                self._close()

    def install(self, folder: str | None = None) -> None:
        self.problem = ""
        self.installer.start(folder)

    def remove(self) -> None:
        from app.neural import store

        self.problem = ""
        try:
            store.remove()
        except TrigrammarError as error:
            self._report(str(error))
        else:
            self._close()

    def shut_down(self) -> None:
        self._channel.close()
        self.installer.shut_down()
        self.worker.stop()

    def _open(self) -> None:
        if self._broken or not (self._started and self._configured and self._switched_on):
            return
        from app.neural import store

        if self.model or store.status().installed:
            self._requests += 1
            self.opening = self.model is None
            done = partial(self._on_opened, self._requests)
            self._channel.submit(Lane.OPEN, self, lambda _: self._engine.open(), done)
            self.changed.emit()

    def _on_opened(self, request: int, model: "NeuralModel | None") -> None:
        if request != self._requests:
            return
        if model is None:
            self._give_up("The neural model cannot be opened, because of a fault in Trigrammar.")
            return
        self.model, self.opening = model, False
        self.changed.emit()
        self.renewed.emit()

    def _close(self) -> None:
        if self.model or self.opening:
            self._requests += 1
            self.model, self.opening = None, False
            self._channel.submit(Lane.OPEN, self, lambda _: self._engine.close(), lambda _: self.renewed.emit())
        self.changed.emit()

    def _on_installed(self) -> None:
        self._broken = False
        self.wanted.emit()
        self._open()

    def _give_up(self, problem: str) -> None:
        if not self._broken:
            self._broken = True
            self._report(problem)
            self._close()

    def _report(self, problem: str) -> None:
        self.problem = problem
        self.told.emit(f"{problem} {_CARRYING_ON}" if self._broken or not self.model else problem)
        self.changed.emit()

    def _deliver(self) -> None:
        self.worker.deliver()


class NeuralChannel(Channel):
    """A window's line to the neural model's thread, where `engine.assistant` uses it, once it is `ready`."""

    def __init__(self, neural: Neural) -> None:
        super().__init__(neural.worker)
        self._neural = neural

    @property
    def model(self) -> "NeuralModel | None":
        return self._neural.model

    @property
    def ready(self) -> bool:
        return self.model is not None

    def fail(self, error: TrigrammarError | MemoryError) -> None:
        """From any thread: tell the writer that the model has failed, and go on without it."""
        from lm.neural.errors import failure

        self._neural.broke.emit(str(failure(error) if isinstance(error, MemoryError) else error))

    def submit_steps(
        self, lane: Lane, key: Hashable, work: Callable[[Any], Steps[T]], done: Callable[[T | None], None]
    ) -> None:
        def guarded(engine: Engine) -> Steps[T | None]:
            try:
                return (yield from work(engine))
            except (TrigrammarError, MemoryError) as error:
                self.fail(error)
                return None

        super().submit_steps(lane, key, guarded, done)
