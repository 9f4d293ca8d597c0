"""Progress on standard error."""

import sys
from typing import Any

from tqdm import tqdm


def progress_bar(shown: bool, unit: str, total: int | None = None) -> Any:
    """Lively in a terminal; in a log, an update every few seconds."""
    tqdm.monitor_interval = 0  # no helper thread, since workers are forked
    pause = 0.2 if sys.stderr.isatty() else 5
    options = {"mininterval": pause, "miniters": 0, "delay": pause, "leave": False}
    return tqdm(total=total, unit=f" {unit}", disable=not shown, **options)
