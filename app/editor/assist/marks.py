"""Moved to app/session."""

from app.session.underlines import Listing as Listing
from app.session.underlines import Spot as Spot
from app.session.underlines import Underline as Mark  # noqa: F401
from app.session.underlines import UnderlineTable as MarkTable  # noqa: F401
