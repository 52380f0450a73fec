"""What benchmarks.editor_neural adds to a probed editor: it tells when the neural model's answers are painted."""

from dataclasses import replace

from PySide6.QtCore import QTimer

from lm.text.sentences import paragraph_sentences

_POLL_MILLISECONDS = 100


def watch(probe, tell):
    """Tell of "neural" once the model is ready, and from then on of its findings and suggestions."""
    window, page = probe.window, probe.page
    first_pass = window.checker.document.first_pass
    offer, receive, stops = page.offer, first_pass._receive, {}
    send, merged = first_pass._send, {}

    def note_key():
        stops[tuple(page.place())] = probe.key_sent

    def watched_offer(*arguments, **options):
        offer(*arguments, **options)
        if page.popup.choices and window.suggester.from_neural:
            probe.unpainted.append(("neural-suggestions", probe.key_sent))

    def judged(batch):
        """The place of the end of each sentence that the model has read."""
        verdicts, options = (
            window.profile.session.models.verdicts,
            replace(window.checker.document.options, hints=False),
        )
        for passage in batch:
            for prose in passage.prose():
                for start, end in paragraph_sentences(prose.text):
                    if verdicts.has(prose.text[start:end], options, window.profile.session.models.generation):
                        yield passage.first, prose.span(start, end)[1]

    def watched_send(lane, key, batch, *rest):
        """A job merges the verdicts that there are when it is sent."""
        merged[id(batch)] = list(judged(batch))
        send(lane, key, batch, *rest)

    def watched_receive(lane, revision, batch, results):
        receive(lane, revision, batch, results)
        if keys := [sent for place in merged.pop(id(batch), ()) if (sent := stops.pop(place, ""))]:
            probe.unpainted += [("neural-findings", sent) for sent in keys]
            page.viewport().update()  # A sentence with no findings has nothing else to paint.

    def wait():
        if window.neural.ready and not window.suggester.lists.forecasts.busy:
            tell("neural", 1)
        else:
            QTimer.singleShot(_POLL_MILLISECONDS, wait)

    page.offer, first_pass._send, first_pass._receive = watched_offer, watched_send, watched_receive
    page.cursorPositionChanged.connect(note_key)
    wait()
