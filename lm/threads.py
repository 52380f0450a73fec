"""The one thread pool, for work that lets go of the interpreter: numpy's sorting and gathering, and zlib."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TypeVar

Job = TypeVar("Job")
Result = TypeVar("Result")

#: Each job in hand takes memory, so as a rule there are no more, however many cores there are.
_THREADS = 2


def in_order(work: Callable[[Job], Result], jobs: Iterable[Job], threads: int = _THREADS) -> Iterator[Result]:
    """Like `map`, but works up to `threads` jobs ahead of its reader. With one thread, no two jobs overlap.

    A single job, or a single core, starts no thread.
    """
    jobs, cores = iter(jobs), os.cpu_count() or 1
    first = list(islice(jobs, 2))
    jobs, alone = chain(iter(first), jobs), len(first) < 2 or cores < 2
    del first
    if alone:
        yield from map(work, jobs)
        return
    from concurrent.futures import ThreadPoolExecutor

    threads = min(threads, cores)
    with ThreadPoolExecutor(threads) as pool:
        running = deque(pool.submit(work, job) for job in islice(jobs, threads))
        while running:
            result = running.popleft().result()
            running.extend(pool.submit(work, job) for job in islice(jobs, 1))
            yield result
