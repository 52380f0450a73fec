"""Spreading array work over two cores. numpy lets go of the interpreter while it sorts and gathers."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TypeVar

Job = TypeVar("Job")
Result = TypeVar("Result")

#: Each job in hand takes memory, so there are no more, however many cores there are.
_AT_ONCE = 2


def in_order(work: Callable[[Job], Result], jobs: Iterable[Job]) -> Iterator[Result]:
    """Like `map`, but works a little ahead of its reader. A single job starts no thread."""
    jobs = iter(jobs)
    first = list(islice(jobs, _AT_ONCE))
    if len(first) < _AT_ONCE or (os.cpu_count() or 1) < _AT_ONCE:
        yield from map(work, chain(first, jobs))
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(_AT_ONCE) as pool:
        running = deque(pool.submit(work, job) for job in first)
        del first
        while running:
            result = running.popleft().result()
            running.extend(pool.submit(work, job) for job in islice(jobs, 1))
            yield result
