"""What benchmarks.editor_neural adds to a probed editor: it tells when the neural model's answers are painted."""

from PySide6.QtCore import QTimer

_POLL_MILLISECONDS = 100


def watch(probe, tell):
    """Tell of "neural" once the model is ready, and from then on of its findings and suggestions."""
    window, page = probe.window, probe.page
    offer, overrule, stops = page.offer, window.checker.overrule, {}

    def note_key():
        stops[tuple(page.place())] = probe.key_sent

    def watched_offer(*arguments, **options):
        offer(*arguments, **options)
        if page.popup.choices and window.suggester.from_neural:
            probe.unpainted.append(("neural-suggestions", probe.key_sent))

    def watched_overrule(passage, spans, marks):
        overrule(passage, spans, marks)
        if keys := [sent for _, end in spans if (sent := stops.pop((passage.first, end), ""))]:
            probe.unpainted += [("neural-findings", sent) for sent in keys]
            page.viewport().update()  # A sentence with no findings has nothing else to paint.

    def wait():
        if window.neural.ready and not window.suggester.lists.forecasts.busy:
            tell("neural", 1)
        else:
            QTimer.singleShot(_POLL_MILLISECONDS, wait)

    page.offer, window.checker.overrule = watched_offer, watched_overrule
    page.cursorPositionChanged.connect(note_key)
    wait()
