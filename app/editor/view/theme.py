"""The light and dark colours, and the look they give the whole program."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QGuiApplication, QPalette

from resources import FOLDER

TYPEFACE = "Literata"


@dataclass(frozen=True)
class Theme:
    page: str
    panel: str
    raised: str
    line: str
    ink: str
    muted: str
    faint: str
    accent: str
    tint: str
    selection: str
    spelling: str
    wording: str
    hint: str
    found: str
    notice: str

    def underline(self, style: str) -> QColor:
        return QColor({"spelling": self.spelling, "unusual": self.muted, "hint": self.hint}.get(style, self.wording))

    def palette(self) -> QPalette:
        role = QPalette.ColorRole
        palette = QPalette(QColor(self.panel), QColor(self.panel))
        for colour, roles in (
            (self.panel, (role.Window, role.AlternateBase)),
            (self.raised, (role.Base, role.Button, role.ToolTipBase)),
            (self.ink, (role.Text, role.WindowText, role.ButtonText, role.ToolTipText, role.HighlightedText)),
            (self.muted, (role.PlaceholderText,)),
            (self.selection, (role.Highlight,)),
            (self.accent, (role.Link, role.Accent)),
            (self.line, (role.Mid,)),
        ):
            for each in roles:
                palette.setColor(each, QColor(colour))
        for each in (role.Text, role.WindowText, role.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(self.faint))
        return palette

    def style_sheet(self) -> str:
        names = vars(self) | {"icons": (FOLDER / "icons").as_posix()}
        return (FOLDER / "editor.qss").read_text(encoding="utf-8") % names


LIGHT = Theme(
    page="#fdfcf9",
    panel="#f4f2ec",
    raised="#ffffff",
    line="#dedacf",
    ink="#24221f",
    muted="#6f6a61",
    faint="#a8a398",
    accent="#1f6f78",
    tint="#e2efef",
    selection="#c3e0e2",
    spelling="#d03a34",
    wording="#2a6fd0",
    hint="#9a7fc4",
    found="#fbe7a6",
    notice="#fbf1d3",
)
DARK = Theme(
    page="#1d1f22",
    panel="#25282c",
    raised="#33373d",
    line="#444a51",
    ink="#e0ddd6",
    muted="#9a9c9e",
    faint="#666a6f",
    accent="#72c5cc",
    tint="#2a4145",
    selection="#31595e",
    spelling="#f4776f",
    wording="#74aefa",
    hint="#a08cc8",
    found="#5e5020",
    notice="#433b22",
)


def chosen_theme(preference: str) -> Theme:
    """The theme for "light", "dark" or "system"."""
    if preference == "system":
        return DARK if QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else LIGHT
    return DARK if preference == "dark" else LIGHT


def add_typeface() -> None:
    """Make the typeface that ships with the program available."""
    for path in sorted((FOLDER / "fonts").glob("*.ttf")):
        QFontDatabase.addApplicationFont(str(path))


def text_font(family: str, size: float) -> QFont:
    font = QFont(family or TYPEFACE)
    font.setPointSizeF(size)
    font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    return font
