"""The Preferences dialog."""

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QGridLayout, QPushButton, QSpinBox, QWidget

from app.editor.panels.dialog import Dialog
from app.editor.panels.rules import RulesDialog
from app.editor.profile import Profile
from app.editor.view.parts import named
from app.editor.view.theme import TYPEFACE
from app.editor.wording import counted
from app.preferences import FONT_SIZES, POPUP_MODES, TEXT_WIDTHS, THEMES
from lm.assist.results import HINT_KINDS, KINDS, SENSITIVITIES, VARIETIES

_POPUP_MODES = ("Always", "Inside words only", "On request (Ctrl+Space)")
_SENSITIVITIES = ("Low: only what is surely wrong", "Normal", "High: unusual wording too")
_VARIETIES = ("American and British", "American", "British")
_THEMES = ("As the system", "Light", "Dark")


class PreferencesDialog(Dialog):
    def __init__(self, profile: Profile, parent: QWidget) -> None:
        super().__init__("Preferences", parent)
        self._profile = profile
        self._form = QFormLayout(horizontalSpacing=16, verticalSpacing=10)
        self._choice("&Suggestions", "popup", dict(zip(POPUP_MODES, _POPUP_MODES, strict=True)))
        self._choice("Se&nsitivity", "sensitivity", dict(zip(SENSITIVITIES, _SENSITIVITIES, strict=True)))
        self._choice("S&pelling", "variety", dict(zip(VARIETIES, _VARIETIES, strict=True)))

        learner = QCheckBox("English is not my first &language", self)
        learner.setToolTip("Look harder for grammar mistakes")
        learner.setChecked(profile.preferences.learner)
        learner.toggled.connect(lambda on: profile.prefer(learner=on))
        self._form.addRow("", learner)

        self._kinds: dict[str, QCheckBox] = {}
        self._switches("Check", KINDS)
        self._switches("Hints", HINT_KINDS)
        self._rules = QPushButton(autoDefault=False)
        self._rules.clicked.connect(lambda: RulesDialog(profile, self).open())
        self._form.addRow("&Rules", self._rules)
        profile.changed.connect(self._count_rules)
        self._count_rules()

        self._choice("&Theme", "theme", dict(zip(THEMES, _THEMES, strict=True)))
        families = {family: family for family in QFontDatabase.families() if family != TYPEFACE}
        self._choice("&Font", "font", {"": f"{TYPEFACE} (built in)"} | families)
        self._number("Si&ze", "font_size", FONT_SIZES, " pt").setAccessibleName("Font size")
        self._number("Text &width", "text_width", TEXT_WIDTHS, " characters").setSingleStep(5)
        self.fill(self._form)

    def _switches(self, label: str, kinds: dict[str, str]) -> None:
        grid = QGridLayout()
        grid.setVerticalSpacing(4)
        grid.setHorizontalSpacing(16)
        grid.setColumnMinimumWidth(0, max(map(self.fontMetrics().horizontalAdvance, KINDS.values())) + 24)
        grid.setColumnStretch(1, 1)
        for index, (kind, name) in enumerate(kinds.items()):
            box = self._kinds[kind] = QCheckBox(name, self)
            box.setChecked(kind not in self._profile.preferences.kinds_off())
            box.toggled.connect(self._choose_kinds)
            grid.addWidget(box, *divmod(index, 2))
        self._form.addRow(label, grid)

    def _choice(self, label: str, setting: str, options: dict[str, str]) -> None:
        box = named(QComboBox(self), label.replace("&", ""))
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for value, name in options.items():
            box.addItem(name, value)
        box.setCurrentIndex(max(box.findData(getattr(self._profile.preferences, setting)), 0))
        box.currentIndexChanged.connect(lambda _: self._profile.prefer(**{setting: box.currentData()}))
        self._form.addRow(label, box)

    def _number(self, label: str, setting: str, allowed: range, unit: str) -> QSpinBox:
        box = named(QSpinBox(minimum=allowed[0], maximum=allowed[-1], suffix=unit), label.replace("&", ""))
        box.setKeyboardTracking(False)
        box.setValue(getattr(self._profile.preferences, setting))
        box.valueChanged.connect(lambda number: self._profile.prefer(**{setting: number}))
        self._form.addRow(label, box)
        return box

    def _count_rules(self) -> None:
        off = len(self._profile.preferences.rules_off())
        self._rules.setText(f"{counted(off, 'rule')} switched off…" if off else "All are on…")

    def _choose_kinds(self) -> None:
        off = tuple(kind for kind, box in self._kinds.items() if not box.isChecked() and kind != "style")
        self._profile.prefer(disabled_kinds=off, style=self._kinds["style"].isChecked())
