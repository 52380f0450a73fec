"""The results as a Markdown table, and its place in docs/developers/performance.md."""

import os
import platform
import re
from pathlib import Path

from benchmarks.harness import Row

HEADER = "| Work | Trigrammar | Peer | Ratio | Limit | Met |\n|---|---|---|---|---|---|"
#: The page has the figures alone. Their limits are in the benchmarks' code.
_PAGE_HEADER = "| Work | Trigrammar | Peer | Ratio |\n|---|---|---|---|"


def line(row: Row) -> str:
    met = "" if row.met is None else "yes" if row.met else "**no**"
    return f"| {' | '.join((*row[:-1], met))} |"


def machine() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().split("\n") if info.exists() else []
    processor = next((text.partition(": ")[2] for text in lines if text.startswith("model name")), platform.machine())
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}"


def write(page: Path, group: str, rows: list[Row], text: Path) -> None:
    """Replace what stands between the group's two comments."""
    table = "\n".join([_PAGE_HEADER, *(f"| {' | '.join(row[:4])} |" for row in rows)])
    about = f"On {machine()}, at a load average of {os.getloadavg()[0]:.1f}, with `{text.name}`."
    marked = re.compile(rf"(?<=<!-- {group} -->\n).*?(?=<!-- end -->)", re.DOTALL)
    page.write_text(marked.sub(lambda _: f"{table}\n\n{about}\n", page.read_text("utf-8"), 1), "utf-8")
