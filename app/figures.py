"""How the commands and the editor show a model's figures."""

import math
from collections.abc import Mapping
from typing import Any


def finite(value: float) -> float | None:
    """The number for JSON, which has null where it is infinite or undefined."""
    return value if math.isfinite(value) else None


def perplexity_text(value: float | None) -> str:
    if value is None or math.isinf(value):
        return "∞"
    if math.isnan(value):
        return "none"
    return f"{value:.2f}" if value < 100 else f"{value:,.1f}" if value < 10_000 else f"{value:,.0f}"


def parameters_text(parameters: Mapping[str, Any]) -> str:
    """As in "k 0.012" or "discounts 0.64 0.96 1.35 / 0.74 1.09 1.41", where a slash parts the orders."""
    return ", ".join(f"{name} {_numbers(value)}" for name, value in parameters.items() if value and name != "adjusted")


def _numbers(value: Any) -> str:
    if not isinstance(value, list):
        return f"{value:.3g}"
    return (" / " if isinstance(value[0], list) else " ").join(map(_numbers, value))
