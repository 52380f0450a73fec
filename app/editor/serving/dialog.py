"""The dialog that switches the server on, and says how to point other programs at it."""

from PySide6.QtWidgets import QApplication, QCheckBox, QGridLayout, QLineEdit, QPushButton, QVBoxLayout, QWidget

from app.editor.panels.dialog import Dialog
from app.editor.profile import Profile
from app.editor.view.parts import named, plain_label

_WIDTH = 500
_ABOUT = (
    "LibreOffice, Zettlr, Obsidian, TeXstudio and browser add-ons can have their text checked by a LanguageTool "
    "server. Trigrammar can be that server, with your dictionary and corpora. It answers only programs on this "
    "computer, and saves none of their text."
)
_STEPS = (
    "In LibreOffice 7.4 or later:\n"
    "1. Open Tools > Options > Languages and Locales > LanguageTool Server.\n"
    "2. Tick “Enable LanguageTool”, and paste the first address into “Base URL”.\n"
    "3. Under Writing Aids, tick “LanguageTool Remote Grammar Checker”.\n"
    "4. Restart LibreOffice, and tick Tools > Automatic Spell Checking."
)


class ServingDialog(Dialog):
    def __init__(self, profile: Profile, parent: QWidget) -> None:
        super().__init__("Use in Other Programs", parent)
        self._profile = profile
        about = plain_label(_ABOUT, wrap=True)
        about.setMinimumWidth(_WIDTH)
        self.switch = QCheckBox("&Serve other programs while Trigrammar is open")
        self.state = plain_label(wrap=True)
        self.state.setStyleSheet("font-weight: 600")
        addresses = QGridLayout()
        #: For LibreOffice and for the others: the address, the button that copies it, and the address's ending.
        self.rows: list[tuple[QLineEdit, QPushButton, str]] = []
        for row, (name, copy, ending) in enumerate((("LibreOffice", "C&opy", "/v2"), ("Other programs", "Co&py", ""))):
            field = named(QLineEdit(readOnly=True), f"Address for {name}")
            button = QPushButton(copy, autoDefault=False)
            button.clicked.connect(lambda _=False, field=field: QApplication.clipboard().setText(field.text()))
            for column, part in enumerate((plain_label(f"{name}:"), field, button)):
                addresses.addWidget(part, row, column)
            self.rows.append((field, button, ending))
        layout = QVBoxLayout()
        layout.setSpacing(12)
        for part in (about, self.switch, self.state):
            layout.addWidget(part)
        layout.addLayout(addresses)
        layout.addWidget(plain_label(_STEPS, wrap=True))
        layout.addStretch()
        self.switch.clicked.connect(lambda on: profile.prefer(serve=on))
        profile.server.changed.connect(self._show)
        self._show()
        self.fill(layout)

    def _show(self) -> None:
        server, on = self._profile.server, self._profile.preferences.serve
        self.switch.setChecked(on)
        running = "The server is running." if server.address else "Starting…" if on else "The server is off."
        self.state.setText(server.problem or running)
        for field, button, ending in self.rows:
            field.setText(server.address and server.address + ending)
            field.setEnabled(bool(server.address))
            button.setEnabled(bool(server.address))
