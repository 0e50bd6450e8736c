"""How many cores this process may use."""

import math
import os
from contextlib import suppress
from pathlib import Path

__all__ = ["core_count"]


def core_count() -> int:
    """The cores that the system offers, but no more than a container's quota pays for."""
    offered = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([offered or 1, *quotas(Path("/sys/fs/cgroup"), Path("/proc/self/cgroup"))])


def quotas(root: Path, membership: Path) -> list[int]:
    """The quotas, in whole cores, of this process's Linux control group and of those above it.

    A quota is so much time in each period. Version 2 of control groups has both numbers in one
    file, and version 1 has a file for each.
    """
    own_group = Path()
    with suppress(OSError, IndexError):
        own_group = Path(membership.read_text().split("0::/")[1].strip())
    version_2 = [[root / group / "cpu.max"] for group in (own_group, *own_group.parents)]
    version_1 = [root / "cpu" / "cpu.cfs_quota_us", root / "cpu" / "cpu.cfs_period_us"]

    found = []
    for files in (*version_2, version_1):
        with suppress(OSError, ValueError):  # Without a quota, the file is absent or says "max".
            text = " ".join(file.read_text() for file in files)
            quota, period = map(int, text.split())
            if quota > 0:
                found.append(math.ceil(quota / period))
    return found
