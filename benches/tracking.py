"""`asc` on its own job, a sliding window and queries, beside a CPU that keeps its hull too."""

from collections import deque
from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
import peers
import routing
from report import Section, Target, paragraph, rounded, table
from runner import ROOT, WORK, host, hullgen, run, say
from workloads import Array, ellipse_sets, uniform_points

WINDOW = 64
GRID = 640, 480
DESIGNS = routing.ASC, routing.ASC_EARLY

# Too many for a branch predictor to learn.
POOL = 500_000

# The steps, and the queries, that the circuit runs. Steps on the ellipse are slower and vary less.
SIMULATED = {"uniform": 2000, "ellipse": 200}

METHOD = """\
A **step** deletes the oldest of {window} points and inserts a new one. Among uniform points one in
six of those operations changes the hull; on the ellipse that fills the grid nearly all do. A
**query** asks where a uniform point lies. Requests go in back to back, {uniform:,} of each kind, or
{ellipse:,} on the ellipse. The limit is the bus: a beat for each operation. The longest latency is
that of one operation. Hardware time is simulated cycles over the routed ECP5-85F clock, without the
transfer to the chip.

The CPU is one thread of {host}, running `benches/tracking_cpu.rs` built for the host, on {pool:,}
points. It tests a point against all edges at once with vector instructions. It touches the hull
only when a vertex leaves or a point falls outside, and then only the gap. Both sides must give the
same places, and OpenCV's last hull. A ratio below 1 means that the CPU wins.
"""


@dataclass(frozen=True)
class Job:
    """The first window and the points that follow it, and the CPU's results."""

    stream: Array
    queries: Array
    step_seconds: float
    query_seconds: float
    places: list[str]
    last_hull: list[list[int]]


def without_repeats(points: Array) -> Array:
    """Drops each point that is still in the window."""
    window: deque[list[int]] = deque(maxlen=WINDOW)
    kept = []
    for point in points.tolist():
        if point not in window:
            window.append(point)
            kept.append(point)
    return np.array(kept, np.int32)


def on_the_cpu(shape: str) -> Job:
    say(f"timing the CPU on a sliding window, {shape}")
    queries, uniform = np.split(uniform_points(2 * POOL, *GRID), 2)
    stream = without_repeats(uniform if shape == "uniform" else ellipse_sets(1, POOL, *GRID)[0])
    stream.astype("<u2").tofile(WORK / "stream.bin")
    queries.astype("<u2").tofile(WORK / "queries.bin")
    count = SIMULATED[shape]
    printed = run(WORK / "tracking_cpu", "stream.bin", "queries.bin", count)
    times, places, *hull = printed.splitlines()
    last_hull = peers.vertices(cv2.convexHull(stream[count : count + WINDOW]))
    if sorted([*map(int, line.split())] for line in hull) != last_hull:
        raise SystemExit(f"the CPU's window and OpenCV disagree on {shape} points")
    step, query = map(float, times.split())
    return Job(stream[: count + WINDOW], queries[:count], step, query, places.split(), last_hull)


def lines(operation: str, points: Array) -> list[str]:
    return [f"{operation} {x} {y}" for x, y in points.tolist()]


def play(design: str, script: list[str]) -> Any:
    (WORK / "tracking.ops").write_text("\n".join(script))
    return hullgen(f"sim {design} --script tracking.ops")


@dataclass(frozen=True)
class Pace:
    cycles: float
    longest: int


def on_the_core(design: str, job: Job) -> tuple[Pace, Pace]:
    """For a step and for a query."""
    say(f"simulating {design} on a sliding window")
    fill, count = lines("insert", job.stream[:WINDOW]), len(job.queries)
    pairs = zip(lines("delete", job.stream), lines("insert", job.stream[WINDOW:]), strict=False)
    slid = play(design, [*fill, *(line for pair in pairs for line in pair), "report"])
    # Each of these enters as the one before is answered, so their latencies add up.
    latencies = [each["cycles"]["latency"] for each in slid["operations"][WINDOW:-1]]

    asks = lines("query", job.queries)
    one, every = (play(design, fill + asks[:end]) for end in (1, count))
    answers = every["operations"][WINDOW:]
    if [each["status"] for each in answers] != job.places or sorted(slid["hull"]) != job.last_hull:
        raise SystemExit(f"{design} and the CPU disagree on the sliding window")
    interval = (every["cycles"]["total"] - one["cycles"]["total"]) / (count - 1)
    query = Pace(interval, max(each["cycles"]["latency"] for each in answers))
    return Pace(sum(latencies) / count, max(latencies)), query


def section() -> Section:
    options = "--edition=2024 -Copt-level=3 -Ctarget-cpu=native -Ccodegen-units=1 -Cpanic=abort"
    run("rustc", *options.split(), "-o", "tracking_cpu", ROOT / "benches" / "tracking_cpu.rs")
    jobs = {shape: on_the_cpu(shape) for shape in SIMULATED}
    rows: list[tuple[object, ...]] = []
    targets = []
    for design in DESIGNS:
        mhz, name = routing.ecp5_mhz(design), f"`{design}`"
        if mhz is None:
            continue
        for shape, job in jobs.items():
            step, query = on_the_core(design, job)
            kinds = ("step", step, 2, job.step_seconds), ("query", query, 1, job.query_seconds)
            for kind, pace, limit, cpu in kinds:
                seconds = pace.cycles / mhz / 1e6
                cycles = rounded(pace.cycles), limit, pace.longest
                times = rounded(seconds * 1e9), rounded(cpu * 1e9), rounded(cpu / seconds)
                rows.append(
                    (name if len(rows) % 4 == 0 else "", f"{kind}, {shape}", *cycles, *times)
                )
            if shape == "uniform":
                targets.append(target(f"{name}, queries", query, 1))
                if design == routing.ASC_EARLY:
                    targets.append(target(f"{name}, steps of a sliding window", step, 24))
    method = METHOD.format(window=WINDOW, pool=POOL, host=host(), **SIMULATED)
    heading = "Design", "Job", "Cycles", "Limit", "Longest latency", "ns", "CPU ns", "Times the CPU"
    return Section("Tracking", f"{paragraph(method)}\n{table(heading, rows)}", targets)


def target(what: str, pace: Pace, most: int) -> Target:
    return Target(what, f"{most} cycles each", rounded(pace.cycles), pace.cycles <= most)
