"""The dialog in which the neural model is installed, switched on or off, and removed."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QFileDialog, QHBoxLayout, QMessageBox, QPushButton, QVBoxLayout, QWidget

from app.editor.neural.progress import InstallProgress
from app.editor.panels.dialog import Dialog
from app.editor.profile import Profile
from app.editor.view.parts import plain_label
from app.neural import store
from app.neural.release import GAIN, RELEASE, megabytes

_WIDTH = 460


class NeuralDialog(Dialog):
    def __init__(self, profile: Profile, parent: QWidget) -> None:
        super().__init__("Neural Model", parent)
        self._profile, self._neural = profile, profile.neural
        about = plain_label(
            f"An optional neural model gives a second opinion. {GAIN}\n\n"
            f"It is {RELEASE.name} ({RELEASE.licence}), a download of {megabytes(RELEASE.size)} from Hugging Face "
            f"that takes {megabytes(RELEASE.stored_size)} of the disk once it is installed.",
            wrap=True,
        )
        about.setMinimumWidth(_WIDTH)
        self.state = plain_label(wrap=True)
        self.state.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.state.setStyleSheet("font-weight: 600")
        self.use = QCheckBox("&Use the neural model")
        self.download, self.choose = QPushButton(), QPushButton("Install from a &Folder…")
        self.remove = QPushButton("&Remove…")
        self.progress = InstallProgress(self._neural.installer, self)
        buttons = QHBoxLayout()
        for each in (self.download, self.choose, self.remove):
            each.setAutoDefault(False)
            buttons.addWidget(each)
        buttons.addStretch()
        layout = QVBoxLayout()
        layout.setSpacing(12)
        for part in (about, self.state, self.progress, self.use):
            layout.addWidget(part)
        layout.addStretch()
        layout.addLayout(buttons)
        self.use.clicked.connect(lambda on: profile.prefer(neural=on))
        self.download.clicked.connect(lambda: self._neural.install())
        self.choose.clicked.connect(self._choose_folder)
        self.remove.clicked.connect(self._confirm_removal)
        self._neural.changed.connect(self._show)
        self._neural.installer.progressed.connect(self._show)
        self._show()
        self.fill(layout)

    def _show(self) -> None:
        neural, status = self._neural, store.status()
        busy, unavailable = neural.installer.busy, store.unavailable()
        if problem := unavailable or neural.problem:
            self.state.setText(problem)
        elif status.installed:
            self.state.setText("It is installed.")
        elif status.downloaded:
            self.state.setText(f"{megabytes(status.downloaded)} of {megabytes(RELEASE.size)} have been downloaded.")
        else:
            self.state.setText("It is not installed.")
        self.state.setVisible(not busy)
        self.use.setChecked(status.installed and self._profile.preferences.neural)
        self.use.setEnabled(status.installed and not unavailable)
        verb = "Resume &Download" if status.downloaded else "&Download Again" if status.installed else "&Download"
        self.download.setText(verb)
        for each in (self.download, self.choose):
            each.setEnabled(not busy and not unavailable and (not status.installed or bool(neural.problem)))
        self.remove.setEnabled(not busy and (status.installed or bool(status.downloaded)))

    def _choose_folder(self) -> None:
        dialog = QFileDialog(self, f"The folder that holds the files of {RELEASE.name}")
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setFileMode(QFileDialog.FileMode.Directory)
        dialog.fileSelected.connect(self._neural.install)
        dialog.open()

    def _confirm_removal(self) -> None:
        question = "Remove the neural model? To use it again, you will have to install it again."
        box = QMessageBox(QMessageBox.Icon.Question, "Neural Model", question, QMessageBox.StandardButton.Cancel, self)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.addButton("&Remove", QMessageBox.ButtonRole.DestructiveRole).clicked.connect(self._neural.remove)
        box.setDefaultButton(QMessageBox.StandardButton.Cancel)
        box.open()
