"""The writer's settings, and the file that holds them."""

from dataclasses import asdict, dataclass

from app.storage.paths import config_dir
from app.storage.records import Fields, Record
from lm.assist.results import ALL_KINDS, SENSITIVITIES, VARIETIES, Options

POPUP_MODES = ("always", "inside-words", "on-request")
THEMES = ("system", "light", "dark")
FONT_SIZES = range(6, 49)
ZOOMS = range(50, 301)
TEXT_WIDTHS = range(40, 201)

_VERSION = 1
_ALLOWED = {
    "popup": POPUP_MODES,
    "sensitivity": SENSITIVITIES,
    "variety": VARIETIES,
    "theme": THEMES,
    "font_size": FONT_SIZES,
    "zoom": ZOOMS,
    "text_width": TEXT_WIDTHS,
}


@dataclass(frozen=True)
class Preferences:
    popup: str = "always"
    sensitivity: str = "normal"
    variety: str = "any"
    disabled_kinds: tuple[str, ...] = ()
    theme: str = "system"
    #: A font's family, or "" for the one that ships with the program.
    font: str = ""
    font_size: int = 13
    zoom: int = 100
    #: The longest line, in characters, that the column of text holds without wrapping.
    text_width: int = 80
    #: "English is not my first language".
    learner: bool = False
    #: Ids of rules. One that this version does not know is kept, and does nothing.
    disabled_rules: tuple[str, ...] = ()
    #: Whether the neural model is used, once it is installed.
    neural: bool = True
    #: The offers that have been answered, which are not made again.
    offered: tuple[str, ...] = ()
    #: The name on tracked changes in Word documents, or "" for the account's name.
    author: str = ""
    #: Whether the editor serves other programs while it runs.
    serve: bool = False
    #: Whether hints about style are shown. The other kinds are on unless they are in `disabled_kinds`.
    style: bool = False

    def options(self, dictionary: frozenset[str]) -> Options:
        kinds, rules = self.kinds_off(), self.rules_off()
        return Options(self.sensitivity, self.variety, kinds, dictionary, self.learner, rules, hints=True)

    def kinds_off(self) -> frozenset[str]:
        return frozenset(self.disabled_kinds) | (frozenset() if self.style else {"style"})

    def rules_off(self) -> frozenset[str]:
        """Those of `disabled_rules` that this version knows."""
        if not self.disabled_rules:
            return frozenset()
        from lm.assist.rules import catalogue

        return frozenset(self.disabled_rules).intersection(catalogue())


class SettingsFile:
    """Holds only what the writer has changed. Messages for the writer collect in `problems`."""

    def __init__(self) -> None:
        self._record = Record(config_dir() / "settings.json", _VERSION, "The settings file", _valid)
        self.problems = self._record.problems

    def load(self) -> Preferences:
        known = asdict(Preferences())
        stored = {name: value for name, value in self._record.load().items() if name in known}
        fields: Fields = {name: tuple(value) if isinstance(value, list) else value for name, value in stored.items()}
        fields["disabled_kinds"] = tuple(kind for kind in ALL_KINDS if kind in fields.get("disabled_kinds", ()))
        return Preferences(**fields)

    def save(self, changes: Fields) -> None:
        """Write these settings and leave the rest, which another running copy may have changed."""
        self._record.update(lambda fields: fields.update(changes))


def _valid(fields: Fields) -> bool:
    defaults = asdict(Preferences())
    return all(_fits(name, value, defaults[name]) for name, value in fields.items() if name in defaults)


def _fits(name: str, value: object, default: object) -> bool:
    if isinstance(default, tuple):
        return isinstance(value, list) and all(isinstance(each, str) for each in value)
    return type(value) is type(default) and (name not in _ALLOWED or value in _ALLOWED[name])
