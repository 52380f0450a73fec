"""Moved to app/session."""

from app.session.engine import Engine as Engine
