"""The point engines beside a CPU: throughput and latency, on typical and hard sets."""

import functools
import math
import statistics
from dataclasses import dataclass
from typing import Any

import cv2
import peers
import routing
from report import Section, Target, duration, paragraph, rounded, table
from runner import host, hullgen, say
from workloads import Array, ellipse_sets, point_file, uniform_sets

GAIN = 1.5

# Too many for a branch predictor to learn.
POOL_POINTS = 2_000_000

METHOD = """\
**Uniform** points are spread evenly over the grid. Points on the **ellipse** that fills the grid
are the hard case for both sides, because none can be dropped early.

CPU times are for one thread of {host}, with the input in memory. The tuned code is
`benches/tuned_hull`, built for the host. It drops the points between the diagonal extremes, sorts
the rest, and runs the monotone chain on their staircases. It goes through {pool:,} points of
different sets, and each batch counts with its least time. OpenCV is `convexHull` through Python,
whose call costs about a microsecond, after a row-ends filter in NumPy where that is quicker.
Qhull's time is what `qconvex s` reports after reading.

On a shared host the CPU's times differ by up to 30% between runs, and the ratios below with them.
"""

THROUGHPUT = """\
Sets go in back to back, and the cycles are the mean once the core is full. The limit is the bus: a
set's beats in or its vertices out, whichever are more. Hardware time is simulated cycles over the
routed ECP5-85F clock. **It leaves out the transfer to the chip**, which would have to carry the
gigabytes a second shown. Each exact hull is checked against OpenCV's. A ratio below 1 means that
the CPU wins.
"""

LATENCY = """\
One set alone, from its first beat in to its last beat out. The CPU starts with the set in memory.
"""


@dataclass(frozen=True)
class Job:
    design: str
    points: int
    lanes: int = 1
    most_cycles: int | None = None
    least_gain: float | None = None

    @property
    def grid(self) -> tuple[int, int]:
        words = self.design.split()
        width, height = words[words.index("--resolution") + 1].split("x")
        return int(width), int(height)


JOBS = [
    Job(routing.QUADWRAP, 16),
    Job(routing.QUADWRAP_EARLY, 16, most_cycles=80),
    Job(routing.QUADWRAP_COPIES, 16, 4, most_cycles=10, least_gain=2),
    Job(routing.ADAPTIVE_COPIES, 16, 2, least_gain=GAIN),
    Job(routing.WRAP, 32),
    Job(routing.WRAP_EARLY, 32),
    Job(routing.ADAPTIVE, 256),
    Job(routing.POINTS_256, 256, 4, least_gain=GAIN),
    Job(routing.POINTS, 1000, 4, most_cycles=1200),
    Job(routing.POINTS_1000, 1000, 4),
    Job(routing.POINTS_1000_WIDE, 1000, 8, least_gain=GAIN),
    Job(routing.POINTS, 100_000, 4),
    Job(routing.POINTS_WIDE, 100_000, 16, most_cycles=8000, least_gain=GAIN),
    Job(routing.STEPPED, 100_000),
]
SHAPES = {"uniform": uniform_sets, "ellipse": ellipse_sets}


@functools.cache
def cpu_seconds(shape: str, points: int, grid: tuple[int, int]) -> peers.SetSeconds:
    say(f"timing the CPU on {points:,} points, {shape}")
    return peers.set_seconds(SHAPES[shape](POOL_POINTS // points, points, *grid), grid[1])


@dataclass(frozen=True)
class Pace:
    """Mean cycles: from one set to the next, of the bus alone, and of one set alone."""

    interval: float
    limit: float
    alone: float
    is_exact: bool


def simulate(job: Job, sets: Array, files: list[str]) -> Any:
    result = hullgen(f"sim {job.design} {' '.join(files)}")
    for points, answer in zip(sets, result.get("frames", [result]), strict=True):
        is_exact = "approximation" not in answer
        if is_exact and sorted(answer["hull"]) != peers.vertices(cv2.convexHull(points)):
            raise SystemExit(f"{job.design} and OpenCV disagree on {answer['input']}")
    return result


def pace(job: Job, shape: str) -> Pace:
    say(f"simulating {job.design} on {job.points:,} points, {shape}")
    # Small sets differ most in their cycles, so their mean needs the most.
    filling, count = (64, 1064) if job.points <= 32 else (24, 120) if job.points <= 1000 else (1, 3)
    sets = SHAPES[shape](count, job.points, *job.grid)
    files = [point_file(f"set {index}", points).file for index, points in enumerate(sets)]
    start, whole = (simulate(job, sets[:end], files[:end]) for end in (filling, count))
    interval = (whole["cycles"]["total"] - start["cycles"]["total"]) / (count - filling)
    beats = math.ceil(job.points / job.lanes)
    limit = statistics.mean(max(beats, len(answer["hull"])) for answer in whole["frames"])
    singles = (simulate(job, sets[at : at + 1], files[at : at + 1]) for at in range(min(count, 12)))
    alone = statistics.mean(single["cycles"]["total"] for single in singles)
    return Pace(interval, limit, alone, "approximation" not in whole["frames"][0])


def targets_of(job: Job, interval: float, gain: float) -> list[Target]:
    what, targets = f"`{job.design}`, {job.points:,} uniform points", []
    if job.most_cycles:
        goal = f"{job.most_cycles:,} cycles a set"
        targets.append(Target(what, goal, f"{interval:,.1f}", interval <= job.most_cycles))
    if job.least_gain:
        goal = f"{job.least_gain} times the best CPU"
        targets.append(Target(what, goal, rounded(gain), gain >= job.least_gain))
    return targets


def section() -> Section:
    cpus, rates, delays, targets = {}, [], [], []
    for job in JOBS:
        mhz = routing.ecp5_mhz(job.design)
        if mhz is None:
            continue
        for shape in SHAPES:
            cpu, cycles = cpu_seconds(shape, job.points, job.grid), pace(job, shape)
            name = f"`{job.design}`" + ("" if cycles.is_exact else " (approximate)")
            name, sets = (name if shape == "uniform" else ""), f"{job.points:,} {shape}"
            times = map(duration, (cpu.tuned, cpu.opencv, cpu.qhull))
            cpus[job.points, job.grid, shape] = (sets, "{}x{}".format(*job.grid), *times)
            rate, alone = mhz * 1e6 / cycles.interval, cycles.alone / mhz / 1e6
            figures = rate, 4e-9 * job.points * rate, rate * cpu.best
            counts = f"{cycles.interval:,.1f}", f"{cycles.limit:,.0f}"
            rates.append((name, sets, *counts, *map(rounded, figures)))
            gain = rounded(cpu.best / alone)
            delays.append((name, sets, f"{cycles.alone:,.0f}", duration(alone), gain))
            if shape == "uniform":
                targets += targets_of(job, cycles.interval, rate * cpu.best)
    versus = "Times the best CPU"
    parts = [
        paragraph(METHOD.format(host=host(), pool=POOL_POINTS)),
        table(("Points", "Grid", "Tuned code", "OpenCV", "Qhull"), cpus.values()),
        "### Throughput\n",
        paragraph(THROUGHPUT),
        table(
            ("Design", "Points", "Cycles a set", "Limit", "Sets a second", "GB/s", versus), rates
        ),
        "### Latency\n",
        paragraph(LATENCY),
        table(("Design", "Points", "Cycles", "Time", versus), delays),
    ]
    return Section("Point sets", "\n".join(parts), targets)
