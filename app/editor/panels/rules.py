"""The dialog that lists every rule, and switches each on or off."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from app.editor.panels.dialog import Dialog
from app.editor.profile import Profile
from app.editor.view.parts import named, plain_label
from lm.assist.results import ALL_KINDS
from lm.assist.rules import Rule, catalogue

_ID = Qt.ItemDataRole.UserRole
_HINT = "Choose a rule to read what it is about."
_EXPLANATION_LINES = 6


class RulesDialog(Dialog):
    def __init__(self, profile: Profile, parent: QWidget) -> None:
        super().__init__("Rules", parent)
        self._profile = profile
        self.entry = named(QLineEdit(placeholderText="Find a rule", clearButtonEnabled=True), "Find a rule")
        self.only_off = QCheckBox("Only those that are &off")
        self.tree = named(QTreeWidget(), "Rules")
        self.tree.setHeaderHidden(True)
        self.tree.setMinimumSize(480, 280)
        self.explanation = plain_label(_HINT, wrap=True)
        self.explanation.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.explanation.setMinimumHeight(_EXPLANATION_LINES * self.fontMetrics().lineSpacing())
        self.all_on = QPushButton("Switch &All On", autoDefault=False)
        self.items: dict[str, QTreeWidgetItem] = {}
        self._groups: dict[str, QTreeWidgetItem] = {}
        rules = sorted(catalogue().values(), key=lambda rule: rule.title.lstrip("“").casefold())
        for kind, name in ALL_KINDS.items():
            off = kind in profile.preferences.kinds_off()
            group = self._groups[kind] = QTreeWidgetItem(
                self.tree, [f"{name} (all off in Preferences)" if off else name]
            )
            for rule in (rule for rule in rules if rule.kind == kind):
                item = self.items[rule.id] = QTreeWidgetItem(group, [rule.title])
                item.setData(0, _ID, rule.id)
        self.tree.expandAll()

        top = QHBoxLayout()
        top.addWidget(self.entry, 1)
        top.addWidget(self.only_off)
        top.addWidget(self.all_on)
        layout = QVBoxLayout()
        layout.setSpacing(10)
        layout.addLayout(top)
        layout.addWidget(self.tree, 1)
        layout.addWidget(self.explanation)
        self.fill(layout)
        self._tick()
        self.only_off.setChecked(bool(profile.preferences.rules_off()))
        self._filter()
        self.entry.textChanged.connect(self._filter)
        self.only_off.toggled.connect(self._filter)
        self.all_on.clicked.connect(lambda: profile.switch_rules(*self.items, on=True))
        self.tree.itemChanged.connect(self._switch)
        self.tree.currentItemChanged.connect(self._explain)
        profile.changed.connect(self._tick)

    def _tick(self) -> None:
        off = self._profile.preferences.rules_off()
        self.tree.blockSignals(True)
        for id, item in self.items.items():
            item.setCheckState(0, Qt.CheckState.Unchecked if id in off else Qt.CheckState.Checked)
        self.tree.blockSignals(False)
        self.all_on.setEnabled(bool(off))

    def _filter(self) -> None:
        words, off = self.entry.text().casefold().split(), self._profile.preferences.rules_off()
        shown = set()
        for id, item in self.items.items():
            rule = catalogue()[id]
            text = f"{rule.title} {_about(rule)}".casefold()
            item.setHidden(not all(word in text for word in words) or (self.only_off.isChecked() and id not in off))
            if not item.isHidden():
                shown.add(rule.kind)
        for kind, group in self._groups.items():
            group.setHidden(kind not in shown)

    def _switch(self, item: QTreeWidgetItem) -> None:
        self._profile.switch_rules(item.data(0, _ID), on=item.checkState(0) == Qt.CheckState.Checked)

    def _explain(self, item: QTreeWidgetItem | None) -> None:
        id = item and item.data(0, _ID)
        self.explanation.setText(_about(catalogue()[id]) if id else _HINT)


def _about(rule: Rule) -> str:
    return f"{rule.explanation}\nIts id is {rule.id}."
