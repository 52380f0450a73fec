"""Trigrammar's library: n-gram models, and the writing help built on them.

The names in `__all__` are the public API, described in docs/api.md. Everything in the modules below may change.
Each name is imported when it is first used, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from lm.assist.assistant import Assistant
    from lm.assist.models.builtin import base_model
    from lm.assist.results import Blank, Finding, Options, Suggestions, WordReport
    from lm.assist.suggest.generate import generate
    from lm.errors import TrigrammarError
    from lm.neural.model import NeuralModel
    from lm.ngram.arpa.writer import write_arpa
    from lm.ngram.comparison import Trial, compare
    from lm.ngram.estimation.training import train
    from lm.ngram.model import Model
    from lm.ngram.query.inspection import predict, probability
    from lm.ngram.query.mixture import Mixture
    from lm.ngram.query.scoring import Evaluation, Score, Scores, evaluate, score

__all__ = [
    "Assistant",
    "Blank",
    "Evaluation",
    "Finding",
    "Mixture",
    "Model",
    "NeuralModel",
    "Options",
    "Score",
    "Scores",
    "Suggestions",
    "Trial",
    "TrigrammarError",
    "WordReport",
    "base_model",
    "compare",
    "evaluate",
    "generate",
    "predict",
    "probability",
    "score",
    "train",
    "write_arpa",
]

_MODULES = {
    "assist.assistant": "Assistant",
    "assist.models.builtin": "base_model",
    "assist.suggest.generate": "generate",
    "assist.results": "Blank Finding Options Suggestions WordReport",
    "errors": "TrigrammarError",
    "neural.model": "NeuralModel",
    "ngram.arpa.writer": "write_arpa",
    "ngram.comparison": "Trial compare",
    "ngram.query.inspection": "predict probability",
    "ngram.query.mixture": "Mixture",
    "ngram.model": "Model",
    "ngram.query.scoring": "Evaluation Score Scores evaluate score",
    "ngram.estimation.training": "train",
}


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names.split():
            return getattr(import_module(f"lm.{module}"), name)
    raise AttributeError(f"module 'lm' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
