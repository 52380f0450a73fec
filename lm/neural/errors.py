"""What can go wrong with the neural model."""

from lm.errors import TrigrammarError
from lm.neural import packages

_OUT_OF_MEMORY = ("bad_alloc", "bad allocation", "allocate", "pthread_create", "failed to map segment")


class NeuralError(TrigrammarError):
    """The neural model cannot be used. Everything else still works."""


def failure(error: Exception) -> NeuralError:
    """The runtime's errors have no common class, so a lack of memory shows only in their messages."""
    if isinstance(error, MemoryError) or any(sign in str(error) for sign in _OUT_OF_MEMORY):
        return NeuralError("There is not enough memory for the neural model. Close other programs, or go without it.")
    if isinstance(error, ImportError) and (reason := packages.missing()):
        return NeuralError(reason)
    return NeuralError(f"The neural model cannot run on this computer: {error}. Go without it, or upgrade onnxruntime.")
