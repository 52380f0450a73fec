"""Moved to app/session."""

from app.session.lines import Lines as Lines
from app.session.lines import Place as Place
from app.session.lines import Splice as Splice
from app.session.lines import smallest_splice as smallest_splice
