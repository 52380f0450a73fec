"""Moved to app/session."""

from app.session.offsets import points as points
from app.session.offsets import units as units
