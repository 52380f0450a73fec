"""What lives on the worker's thread: the assistant, and its findings by paragraph."""

from collections import OrderedDict
from collections.abc import Generator, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from app.editor.assist.marks import Mark
from app.editor.assist.passages import marks, paragraphs
from app.editor.assist.verdicts import Verdicts
from lm.assist.results import Finding, Options
from lm.errors import TrigrammarError
from lm.text.formats.format import Passage

if TYPE_CHECKING:
    from lm.assist.assistant import Assistant
    from lm.neural.model import NeuralModel
    from lm.ngram.model import Model

#: How many characters are checked in one go. A suggestion may have to wait for that long.
STEP = 2_000

_REMEMBERED_PARAGRAPHS = 5_000


class NoAssistant(Exception):
    """No model could be opened, so there is nothing to ask."""


class Engine:
    """Only the worker's thread may call it. The library is imported there too, once the window is open."""

    def __init__(self, model_path: str | None = None) -> None:
        self.options = Options()
        #: The neural model's thread adds to these.
        self.verdicts = Verdicts()
        self._model_path = model_path
        self._model: Model | None = None
        self._corpora: list[tuple[Model, float]] = []
        self._assistant: Assistant | None = None
        self._findings: OrderedDict[str, list[Finding]] = OrderedDict()

    @property
    def assistant(self) -> "Assistant":
        if self._assistant is None:
            raise NoAssistant
        return self._assistant

    def open_models(self) -> list[str]:
        """Open the corpora now enabled, and the chosen model. Returns messages about what could not be used."""
        from app.corpora.library import CorpusLibrary
        from lm.ngram.model import Model

        problems = []
        if path := self._model_path:
            self._model_path = None
            try:
                self._model = Model.open(path)
            except TrigrammarError as error:
                problems.append(f"{error} The built-in model is used instead.")
        library = CorpusLibrary()
        self._corpora = library.active()
        self.verdicts.outdate()
        return [*problems, *library.problems]

    def configure(self, options: Options) -> list[str]:
        """Make the assistant anew. Returns a message if that cannot be done."""
        self._findings.clear()
        self._assistant, self.options = None, options
        self.verdicts.follow(options)
        try:
            self._assistant = self.make_assistant(options)
        except TrigrammarError as error:
            return [f"Checking is off. {error}"]
        return []

    def make_assistant(self, options: Options, neural: "NeuralModel | None" = None) -> "Assistant":
        """An assistant with this engine's models. Another thread may call this, to have one of its own."""
        from lm.assist.assistant import Assistant

        return Assistant(self._model, self._corpora, options, neural=neural)

    def warm_up(self) -> Generator[None, None, None]:
        """Have the imports and tables of suggesting ready before a key waits for them."""
        typed = "It is one of the "
        for end in range(len(typed)):
            self.assistant.suggest(typed[: end + 1], " now" * (end % 2))
            yield

    def language(self, text: str) -> str:
        """The text's language for people, or "" if there is too little to tell it by."""
        from lm.assist.language.detect import LANGUAGE_NAMES, detect, foreign

        served = {model.meta.get("language") for model in (self._model, *(pair[0] for pair in self._corpora)) if model}
        (other,) = foreign([text])
        if other and other not in served:
            return f"{LANGUAGE_NAMES[other]}, not checked"
        return LANGUAGE_NAMES.get(other or detect(text) or "", "")

    def check(self, passages: Sequence[Passage]) -> Generator[None, None, dict[int, list[Mark]]]:
        """The marks of each line of the passages that has any."""
        read = paragraphs(passages)
        found: dict[str, list[Finding]] = {}
        for batch in batches(prose.text for _, prose in read):
            if found:
                yield
            found |= self._cached(batch)
        if self.verdicts:
            found = {text: self.verdicts.over(text, findings) for text, findings in found.items()}
        return marks(read, found)

    def _cached(self, texts: list[str]) -> dict[str, list[Finding]]:
        known = self._findings
        if new := [text for text in texts if text not in known]:
            known.update(zip(new, self.assistant.check_paragraphs(new), strict=True))
        for text in texts:
            known.move_to_end(text)
        while len(known) > _REMEMBERED_PARAGRAPHS:
            known.popitem(last=False)
        return {text: known[text] for text in texts}


def batches(texts: Iterable[str]) -> Iterator[list[str]]:
    """The texts in groups of about one step."""
    batch, size = [], 0
    for text in texts:
        batch.append(text)
        size += len(text)
        if size >= STEP:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
