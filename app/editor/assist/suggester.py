from app.editor.assist.blanks import BLANK, rank_blank
from app.editor.suggestions.suggester import Suggester

__all__ = ["BLANK", "Suggester", "rank_blank"]
