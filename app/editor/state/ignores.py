"""Moved to app/session."""

from app.session.ignores import Ignores as Ignores
