"""Running the graphs on ONNX Runtime, where work that someone is waiting for goes before work in the background."""

import os
import threading
from collections.abc import Mapping
from typing import Any

import numpy as np

from lm.neural.errors import failure
from lm.neural.graph import Graph

# The official builds report their use to Microsoft unless this is set before they load.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"
import onnxruntime

onnxruntime.disable_telemetry_events()

_MOST_THREADS = 4
_FATAL_ONLY = 4


def default_threads() -> int:
    """As many as OMP_NUM_THREADS asks for; or else two, or half of a larger number of cores."""
    if (asked := os.environ.get("OMP_NUM_THREADS", "")).isdecimal() and int(asked):
        return int(asked)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, max(2, cores // 2), _MOST_THREADS)


def session(graph: Graph, threads: int) -> Any:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads, options.log_severity_level = threads, _FATAL_ONLY
    # The graph is already made of fused operators, and its shapes differ from run to run.
    options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
    options.enable_mem_pattern = False
    options.add_session_config_entry("session.force_spinning_stop", "1")
    weights = [onnxruntime.OrtValue.ortvalue_from_numpy(weight) for weight in graph.weights.values()]
    options.add_external_initializers(list(graph.weights), weights)
    return onnxruntime.InferenceSession(graph.serialised(), options, ["CPUExecutionProvider"], enable_fallback=False)


class Turns:
    """An urgent run stops those in the background at their next operator. They start afresh when it is over."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._urgent = 0
        self._background: list[Any] = []

    def run(self, session: Any, inputs: Mapping[str, np.ndarray], urgent: bool) -> list[np.ndarray]:
        while True:
            options = onnxruntime.RunOptions()
            options.log_severity_level = _FATAL_ONLY
            self._enter(options, urgent)
            try:
                return session.run(None, inputs, options)
            except Exception as error:
                if not options.terminate:
                    raise failure(error) from None
            finally:
                self._leave(options, urgent)

    def _enter(self, options: Any, urgent: bool) -> None:
        with self._changed:
            if urgent:
                self._urgent += 1
                for other in self._background:
                    other.terminate = True
            else:
                self._changed.wait_for(lambda: not self._urgent)
                self._background.append(options)

    def _leave(self, options: Any, urgent: bool) -> None:
        with self._changed:
            if urgent:
                self._urgent -= 1
                self._changed.notify_all()
            else:
                self._background.remove(options)
