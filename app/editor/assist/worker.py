"""Moved to app/session."""

from app.session.worker import Channel as Channel
from app.session.worker import Lane as Lane
from app.session.worker import Steps as Steps
