"""The writer's settings, and the file that holds them."""

from dataclasses import asdict, dataclass

from app.storage.paths import config_dir
from app.storage.records import Fields, Record
from lm.assist.results import KINDS, SENSITIVITIES, VARIETIES, Options

POPUP_MODES = ("always", "inside-words", "on-request")
THEMES = ("system", "light", "dark")
FONT_SIZES = range(6, 49)
ZOOMS = range(50, 301)

_VERSION = 1
_ALLOWED = {
    "popup": POPUP_MODES,
    "sensitivity": SENSITIVITIES,
    "variety": VARIETIES,
    "theme": THEMES,
    "font_size": FONT_SIZES,
    "zoom": ZOOMS,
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

    def options(self, dictionary: frozenset[str]) -> Options:
        return Options(self.sensitivity, self.variety, frozenset(self.disabled_kinds), dictionary)


class SettingsFile:
    """Holds only what the writer has changed. Messages for the writer collect in `problems`."""

    def __init__(self) -> None:
        self._record = Record(config_dir() / "settings.json", _VERSION, "The settings file", _valid)
        self.problems = self._record.problems

    def load(self) -> Preferences:
        known = asdict(Preferences())
        fields = {name: value for name, value in self._record.load().items() if name in known}
        fields["disabled_kinds"] = tuple(kind for kind in KINDS if kind in fields.get("disabled_kinds", ()))
        return Preferences(**fields)

    def save(self, changes: Fields) -> None:
        """Write these settings and leave the rest, which another running copy may have changed."""
        self._record.update(lambda fields: fields.update(changes))


def _valid(fields: Fields) -> bool:
    types = {name: type(value) for name, value in asdict(Preferences()).items()} | {"disabled_kinds": list}
    return all(
        type(value) is types[name] and (name not in _ALLOWED or value in _ALLOWED[name])
        for name, value in fields.items()
        if name in types
    )
