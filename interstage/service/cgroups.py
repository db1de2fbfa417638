"""The limits that Linux control groups put on this process, as a container or a systemd unit sets them.

The limits of a group's ancestors hold too, so the lowest counts. Each function returns infinity where there is no
limit, and on other systems. `root` is the folder that holds `proc` and `sys`.
"""

import math
from pathlib import Path, PurePosixPath

# cgroup v2 kills at the first, and stalls the process at the second. The third is that of v1.
_MEMORY_FILES = ("memory.max", "memory.high", "memory.limit_in_bytes")


def memory_limit(root: Path) -> float:
    """The bytes that this process and its children may hold together."""
    lowest = math.inf
    for folder in _group_folders(root, "memory"):
        for name in _MEMORY_FILES:
            for limit in _positive_numbers(folder / name):
                lowest = min(lowest, limit)
    return lowest


def cpu_quota(root: Path) -> float:
    """The cores' worth of time that this process and its children may use together, such as 1.5."""
    lowest = math.inf
    for folder in _group_folders(root, "cpu"):
        version_2 = _positive_numbers(folder / "cpu.max")
        version_1 = _positive_numbers(folder / "cpu.cfs_quota_us", folder / "cpu.cfs_period_us")
        match version_2 or version_1:
            case [quota, period]:
                lowest = min(lowest, quota / period)
    return lowest


def _group_folders(root: Path, controller: str) -> list[Path]:
    """The folders of this process's group and of its ancestors, for the controller "cpu" or "memory".

    Some may not exist: a container can have its own group mounted at the top, and still be told its path on the host.
    """
    mount = root / "sys/fs/cgroup"
    tops = {"": mount, controller: mount / controller}  # v2 has one tree, and v1 one for each controller
    folders = list(tops.values())
    for line in _text(root / "proc/self/cgroup").splitlines():
        _, controllers, path = line.split(":", 2)  # such as "0::/a/b" in v2, and "3:cpu,cpuacct:/a/b" in v1
        group = PurePosixPath(path.lstrip("/"))
        for name in controllers.split(","):
            if name in tops:
                folders += [tops[name] / each for each in (group, *group.parents)]
    return folders


def _positive_numbers(*files: Path) -> list[int]:
    """The positive whole numbers in these files. Those that stand for no limit, "max" and -1, are left out."""
    words = [word for file in files for word in _text(file).split()]
    return [int(word) for word in words if word.isdecimal() and int(word) > 0]


def _text(file: Path) -> str:
    """The content of a file, or nothing if it cannot be read."""
    try:
        return file.read_text(encoding="utf-8", errors="surrogateescape")
    except OSError:
        return ""
