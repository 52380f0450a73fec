"""Answers `/v2/check` from a session, for any number of threads at once."""

import threading
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from app.project.settings import project_of
from app.servers.languagetool import reply
from app.servers.languagetool.request import ALL, WHOLE_TEXT_ONLY, CheckRequest
from app.session.session import Session
from app.session.whole_text import check_text
from lm.assist import placing
from lm.assist.language.detect import foreign
from lm.assist.results import Finding, Options
from lm.errors import TrigrammarError


class CheckService:
    """A request names no file, so the project that applies is that of `folder`, if it has one."""

    def __init__(self, session: Session, folder: Path | None) -> None:
        self._session, self._folder = session, folder
        #: The session belongs to the thread that holds this.
        self._lock = threading.Lock()
        self._project_problem = ""

    def check(self, fields: Mapping[str, str]) -> dict[str, Any]:
        """Raises BadRequest, or TrigrammarError if the fault is ours."""
        request = CheckRequest(fields)
        options, prose = request.options(self._own_options()), request.prose
        language = (request.is_auto and foreign([prose.text])[0]) or request.language
        found: list[Finding] = []
        is_checked = language.partition("-")[0] in {"en", *self._session.models.languages()}
        if is_checked and (options.hints or request.mode != WHOLE_TEXT_ONLY):
            if (in_text := check_text(self._session, prose.text, options)) is None:
                raise TrigrammarError("The text could not be checked, because of a fault in Trigrammar.")
            found = in_text if prose.text == prose.source else list(placing.findings(prose, in_text))
        if request.mode != ALL:
            found = [each for each in found if (each.kind == "consistency") == (request.mode == WHOLE_TEXT_ONLY)]
        if request.is_auto and language == "en":  # Clients expect a dialect.
            language = "en-GB" if options.variety == "british" else "en-US"
        return reply.checked(prose.source, found, language)

    def warm_up(self) -> None:
        """Open the models and read the rules now, since a client such as LibreOffice gives up on a slow reply."""
        self.check({"text": "This are a sentense to be cheked.", "language": "auto"})
        with self._lock:
            self._session.deliver()

    def _own_options(self) -> Options:
        """The writer's options as they are now, with the project's."""
        with self._lock:
            self._session.deliver()
            self._session.read_all()
            try:
                project, self._project_problem = project_of(self._folder), ""
            except TrigrammarError as error:
                if str(error) != self._project_problem:
                    self._session.told(str(error))
                project, self._project_problem = None, str(error)
            return project.applied(self._session.options) if project else self._session.options
