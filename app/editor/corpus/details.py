"""What the manager shows of one corpus: its gain, its weight, and the files that it came from."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QPlainTextEdit,
    QPushButton,
    QSlider,
    QVBoxLayout,
    QWidget,
)

from app.corpora.entries import Entry
from app.editor.throttle import one_shot


def plain_label(text: str = "", muted: bool = False, wrap: bool = False) -> QLabel:
    label = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    if muted:
        label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


class Details(QWidget):
    #: A corpus's name and its new weight, or None for the fitted one.
    weighed = Signal(str, object)

    def __init__(self) -> None:
        super().__init__()
        self._name = ""
        self.caption = plain_label(muted=True, wrap=True)
        self.perplexity, self.keys_saved = plain_label(), plain_label()
        self._figures = self._figure_grid()
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(0, 100)
        self.slider.setAccessibleName("Weight, in per cent")
        self.reset = QPushButton(autoDefault=False)
        self._percent = plain_label()
        self._percent.setMinimumWidth(self.fontMetrics().horizontalAdvance("100% "))
        self.files = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.files.setAccessibleName("The corpus's files, and any that could not be read")
        self.files.setFixedHeight(5 * self.fontMetrics().lineSpacing())

        title = QLabel("&Weight")
        title.setBuddy(self.slider)
        weight = QHBoxLayout()
        for widget in (title, self.slider, self._percent, self.reset):
            weight.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 6, 0, 0)
        layout.setSpacing(10)
        layout.addWidget(self.caption)
        layout.addWidget(self._figures)
        layout.addLayout(weight)
        layout.addWidget(self.files)

        # Each new weight has every document checked again, so wait until the slider rests.
        self._resting = one_shot(self, 300, self._commit)
        self.slider.valueChanged.connect(lambda value: self._percent.setText(f"{value}%"))
        self.slider.actionTriggered.connect(lambda _: self._resting.start())
        self.reset.clicked.connect(self._reset)

    def show_entry(self, entry: Entry | None) -> None:
        self.setVisible(entry is not None)
        if entry is None:
            self._resting.stop()
            return
        if self._resting.isActive():
            self._commit()
        self._name, gain = entry.name, entry.facts.gain
        self._figures.setVisible(gain is not None)
        if gain:
            self.caption.setText(f"Without it and with it, on {gain.words:,} of its words held out from training:")
            self.perplexity.setText(gain.perplexities)
            self.keys_saved.setText(gain.keys_saved)
        else:
            self.caption.setText(entry.outcome)
        if not self.slider.isSliderDown():
            self.slider.setValue(round(100 * entry.weight))
        self._percent.setText(f"{self.slider.value()}%")
        fitted = entry.facts.fitted_weight
        self.reset.setText(
            f"&Use default ({entry.USUAL_WEIGHT:.0%})" if fitted is None else f"&Use fitted ({fitted:.0%})"
        )
        self.reset.setEnabled(entry.chosen_weight is not None)
        self.files.setPlainText("\n".join([*entry.facts.notes, *(f"From {path}" for path in entry.facts.sources)]))

    def _figure_grid(self) -> QWidget:
        figures = QWidget()
        grid = QGridLayout(figures)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        names = {"Perplexity (lower is better)": self.perplexity, "Keys saved by suggestions": self.keys_saved}
        for column, (name, figure) in enumerate(names.items()):
            font = figure.font()
            font.setPointSizeF(1.5 * font.pointSizeF())
            figure.setFont(font)
            figure.setAccessibleDescription(name)
            grid.addWidget(figure, 0, column)
            grid.addWidget(plain_label(name, muted=True), 1, column)
        return figures

    def _commit(self) -> None:
        self._resting.stop()
        self.weighed.emit(self._name, self.slider.value() / 100)

    def _reset(self) -> None:
        self._resting.stop()
        self.slider.setFocus()
        self.weighed.emit(self._name, None)
