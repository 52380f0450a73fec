"""Moved to app/session."""

from app.session.log import log_exception as log_exception
from app.session.log import log_path as log_path
