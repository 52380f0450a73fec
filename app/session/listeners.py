"""Callbacks, for what the editor would use Qt's signals for."""

from collections.abc import Callable


class Listeners(list[Callable[..., object]]):
    """A list of callbacks. Calling it calls each of them."""

    def __call__(self, *arguments: object) -> None:
        for listener in self.copy():
            listener(*arguments)
