"""Moves findings from a text to an edited version of it, until that version has been checked."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from lm.assist.results import Finding

#: A finding outlasts an edit that stays this many characters away from it.
_CLEARANCE = 2


def shifted(findings: Iterable[Finding], by: int) -> Iterator[Finding]:
    return (replace(finding, start=finding.start + by, end=finding.end + by) for finding in findings)


def unchanged(old: str, new: str) -> tuple[int, int]:
    """How many characters two texts share at their start, and beyond those at their end."""
    most = min(len(old), len(new))
    head = next((at for at in range(most) if old[at] != new[at]), most)
    return head, next((at for at in range(most - head) if old[~at] != new[~at]), most - head)


def carried_over(findings: tuple[Finding, ...], old: str, new: str) -> tuple[Finding, ...]:
    """The findings of `old` that are clear of what has changed, at their places in `new`."""
    if not findings or old == new:
        return findings
    head, tail = unchanged(old, new)
    before = (finding for finding in findings if finding.end <= head - _CLEARANCE)
    after = (finding for finding in findings if len(old) - tail + _CLEARANCE <= finding.start < finding.end <= len(old))
    return (*before, *shifted(after, len(new) - len(old)))
