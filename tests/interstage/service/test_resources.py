"""The defaults for workers and memory, on made-up cgroup files."""

import math
import os
from contextlib import nullcontext

import joblib
import pytest
from typer.main import get_command

from interstage.cli.app import app
from interstage.service import server
from interstage.service.limits import Limits
from interstage.service.resources import (
    Resources,
    available_resources,
    default_memory,
    default_workers,
    memory_warning,
)

HOST_CORES = 16
GB = "1000000000"

# For each system: /proc/self/cgroup, the files under /sys/fs/cgroup, and the cores and megabytes that they allow.
SYSTEMS = {
    "not Linux": (None, {}, (HOST_CORES, math.inf)),
    "v2, no limits": ("0::/", {"cpu.max": "max 100000", "memory.max": "max"}, (HOST_CORES, math.inf)),
    "v2 container": ("0::/", {"cpu.max": "150000 100000", "memory.max": GB, "memory.high": "max"}, (2, 1000)),
    "v2 container without /proc": (None, {"cpu.max": "10000 100000", "memory.max": GB}, (1, 1000)),
    "v2 unit in a slice": (
        "0::/plant.slice/a:b.service",
        {
            "plant.slice/cpu.max": "300000 100000",
            "plant.slice/memory.max": "4000000000",
            "plant.slice/a:b.service/cpu.max": "max 100000",
            "plant.slice/a:b.service/memory.high": GB,
            "other.slice/memory.max": "1",
        },
        (3, 1000),
    ),
    "v1 container": (
        "4:memory:/docker/abc\n3:cpu,cpuacct:/docker/abc\n1:name=systemd:/docker/abc",
        {
            "cpu/cpu.cfs_quota_us": "200000",
            "cpu/cpu.cfs_period_us": "100000",
            "memory/memory.limit_in_bytes": GB,
        },
        (2, 1000),
    ),
    "v1 nested": (
        "4:memory:/jobs/7\n3:cpu,cpuacct:/jobs\n0::/",
        {
            "cpu/cpu.cfs_quota_us": "-1",
            "cpu/cpu.cfs_period_us": "100000",
            "cpu/jobs/cpu.cfs_quota_us": "150000",
            "cpu/jobs/cpu.cfs_period_us": "50000",
            "memory/memory.limit_in_bytes": "9223372036854771712",
            "memory/jobs/7/memory.limit_in_bytes": GB,
        },
        (3, 1000),
    ),
    "more quota than cores": ("0::/", {"cpu.max": "6400000 100000"}, (HOST_CORES, math.inf)),
    "unreadable values": ("0::/", {"cpu.max": "100000 0", "memory.max": ""}, (HOST_CORES, math.inf)),
}


@pytest.mark.parametrize(("groups", "files", "expected"), SYSTEMS.values(), ids=SYSTEMS)
def test_the_lowest_limit_of_any_group_holds(monkeypatch, tmp_path, groups, files, expected):
    if os.name == "nt" and any(":" in name for name in files):
        pytest.skip("Windows allows no colon in a name.")
    monkeypatch.setattr(joblib, "cpu_count", lambda: HOST_CORES)
    texts = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    if groups:
        texts["proc/self/cgroup"] = groups
    for name, text in texts.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert available_resources(tmp_path) == expected


def test_cpu_affinity_holds(monkeypatch, tmp_path):
    monkeypatch.setattr(os, "cpu_count", lambda: HOST_CORES)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {5}, raising=False)
    assert available_resources(tmp_path).cores == 1


@pytest.mark.parametrize(
    ("cores", "megabytes", "workers", "memory"),
    [
        (16, math.inf, 4, 2000),
        (2, math.inf, 2, 2000),
        (16, 16_000, 4, 2000),
        (16, 4000, 4, 600),
        (16, 2000, 2, 500),
        (1, 2000, 1, 1300),
        (16, 1000, 1, 300),
    ],
)
def test_the_defaults_fit_the_container(cores, megabytes, workers, memory):
    resources = Resources(cores, megabytes)
    assert default_workers(resources, None) == workers
    assert default_memory(resources, workers) == memory
    assert memory_warning(resources, Limits(workers, 0, 1, memory)) is None


@pytest.mark.parametrize(
    ("megabytes", "flags", "workers", "memory", "warns"),
    [
        (4000, {}, 4, 600, False),
        (4000, {"memory": 1400}, 2, 1400, False),
        (4000, {"workers": 2}, 2, 1500, False),
        (4000, {"workers": 3, "memory": 2000}, 3, 2000, True),
        (500, {}, 1, 100, True),
    ],
)
def test_flags_hold_and_the_defaults_fit_around_them(
    monkeypatch, capsys, megabytes, flags, workers, memory, warns
):
    started = []

    def stop_at_the_pool(limits):
        started.append(limits)
        raise KeyboardInterrupt

    monkeypatch.setattr(server, "available_resources", lambda: Resources(HOST_CORES, megabytes))
    monkeypatch.setattr(server, "_listen", lambda *_: nullcontext())
    monkeypatch.setattr(server, "Pool", stop_at_the_pool)
    server.serve("127.0.0.1", 0, queue=16, time_limit=120, **flags)
    assert started == [Limits(workers, 16, 120, memory)]
    assert (f"its container allows {megabytes:,} MB" in capsys.readouterr().err) == warns


def test_the_help_gives_the_defaults_and_says_that_a_container_lowers_them():
    helps = {flag.name: flag.help for flag in get_command(app).commands["serve"].params}
    unlimited = Resources(HOST_CORES, math.inf)
    assert f"up to {default_workers(unlimited, None)}, or as many as fit in a container" in helps["workers"]
    assert f"{default_memory(unlimited, 1)}, or as much as fits in a container" in helps["memory"]
