"""What is known of a corpus, and how it is put into words."""

from dataclasses import dataclass
from pathlib import Path

MODEL_FILE = "model.bin"
TEXT_FILE = "text.gz"


@dataclass(frozen=True)
class Gain:
    """The assistant on text held out from a corpus, before and after the corpus is mixed in."""

    words: int
    perplexity_before: float | None  # None where the built-in model does not have the corpus's language.
    perplexity_after: float
    keys_saved_before: float  # in 0..1
    keys_saved_after: float

    def __post_init__(self) -> None:
        _expect((int, float), self.words, self.perplexity_before or 0, self.perplexity_after)
        _expect((int, float), self.keys_saved_before, self.keys_saved_after)

    @property
    def perplexities(self) -> str:
        figures = (self.perplexity_before, self.perplexity_after)
        return " → ".join(f"{figure:,.{int(figure < 10)}f}" for figure in figures if figure is not None)

    @property
    def keys_saved(self) -> str:
        return f"{self.keys_saved_before:.1%} → {self.keys_saved_after:.1%}"

    def __str__(self) -> str:
        return f"On {self.words:,} held-out words: perplexity {self.perplexities}, keys saved {self.keys_saved}."


@dataclass(frozen=True)
class Facts:
    """What building a corpus found."""

    sources: list[str]
    encoding: str | None  # as the writer gave it
    words: int | None  # None for a ready model, which has no text
    vocabulary: int
    language: str | None
    fitted_weight: float | None  # None where there was no text to hold out
    gain: Gain | None
    notes: list[str]  # the files that were left out, or whose encoding was guessed

    def __post_init__(self) -> None:
        _expect(list, self.sources, self.notes)
        _expect(str, *self.sources, *self.notes, self.encoding or "", self.language or "")
        _expect(int, self.words or 0, self.vocabulary)
        _expect_weight(self.fitted_weight)

    @classmethod
    def from_json(cls, fields: dict) -> "Facts":
        """Raises TypeError, KeyError or ValueError if the fields have the wrong shape."""
        return cls(**{**fields, "gain": Gain(**fields["gain"]) if fields["gain"] is not None else None})


@dataclass(frozen=True)
class Entry:
    """A corpus in the library."""

    #: The weight of a corpus that had no text to fit one on.
    USUAL_WEIGHT = 0.3

    name: str
    enabled: bool
    chosen_weight: float | None
    facts: Facts
    folder: Path  # of its current build

    def __post_init__(self) -> None:
        _expect(str, self.name)
        _expect(bool, self.enabled)
        _expect_weight(self.chosen_weight)

    @property
    def words(self) -> int | None:
        return self.facts.words

    @property
    def weight(self) -> float:
        """Its share in a mix with the built-in model: the writer's choice, or else the fitted one."""
        return next(w for w in (self.chosen_weight, self.facts.fitted_weight, self.USUAL_WEIGHT) if w is not None)

    @property
    def weight_origin(self) -> str:
        if self.chosen_weight is not None:
            return "chosen"
        return "default" if self.facts.fitted_weight is None else "fitted"

    @property
    def damaged(self) -> bool:
        """Whether its model was set aside, so that it is of no use until it is rebuilt."""
        return not (self.folder / MODEL_FILE).is_file()

    @property
    def state(self) -> str:
        return "needs rebuilding" if self.damaged else "on" if self.enabled else "off"

    @property
    def size(self) -> str:
        """Its size for people."""
        if self.words is None:
            return f"model of {self.facts.vocabulary:,} words"
        return f"{self.words:,} word{'s' * (self.words != 1)}"

    @property
    def language_name(self) -> str:
        from lm.assist.language.names import LANGUAGE_NAMES

        return LANGUAGE_NAMES.get(self.facts.language or "", "Unknown")

    @property
    def outcome(self) -> str:
        """What was gained by loading it, or why that is not known."""
        if self.facts.gain:
            return str(self.facts.gain)
        cause = "A ready model has no text" if self.words is None else "There is too little different text"
        return f"{cause} to hold out, so the weight is not fitted and the gain is not measured."


@dataclass(frozen=True)
class Request:
    """What to build a corpus from."""

    sources: list[str]
    encoding: str | None = None
    earlier_text: str | None = None  # the copy to fall back on, if the sources have gone

    @classmethod
    def to_rebuild(cls, entry: Entry) -> "Request":
        earlier_text = None if entry.words is None else str(entry.folder / TEXT_FILE)
        return cls(entry.facts.sources, entry.facts.encoding, earlier_text)


def first_of(notes: list[str], most: int) -> list[str]:
    """The first notes, and how many more there are."""
    return notes if len(notes) <= most + 1 else [*notes[:most], f"And {len(notes) - most:,} more such files."]


def _expect(kinds: type | tuple[type, ...], *values: object) -> None:
    if not all(isinstance(value, kinds) for value in values):
        raise TypeError(kinds)


def _expect_weight(weight: float | None) -> None:
    if weight is not None and not 0 <= weight <= 1:
        raise ValueError(weight)
