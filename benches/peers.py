"""The hardware beside OpenCV, Qhull and hullgen's own software, on the same inputs."""

import re
import statistics
import time

import cv2
import numpy as np
import routing
from report import Section, Target, duration, rounded, table
from runner import WORK, hullgen, run, say
from workloads import Array, Workload, example_mask, uniform

METHOD = """\
Hardware time is simulated cycles over the routed ECP5-85F clock above. **It leaves out the transfer
to the chip.** For points it runs from the first beat in to the last beat out. For video it runs
from the last pixel in, since the core works while the frame arrives; the CPU starts on the finished
frame in memory.

CPU times are medians, on one thread, with the input in memory. OpenCV is `convexHull` through
Python, after `findContours` for a mask; the call itself costs about a microsecond. Qhull is the
time that `qconvex s` reports after reading. Qhull and hullgen's monotone chain get every foreground
pixel of a mask. Each exact hull is checked against OpenCV's. In the last two columns, a figure
below 1 means that the CPU wins.
"""


def opencv_hull(workload: Workload) -> Array:
    if workload.mask is None:
        return cv2.convexHull(workload.points)
    contours, _ = cv2.findContours(workload.mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    return cv2.convexHull(np.concatenate(contours))


def opencv_seconds(workload: Workload) -> float:
    cv2.setNumThreads(1)
    times: list[float] = []
    end = time.perf_counter() + 0.3
    while len(times) < 11 or time.perf_counter() < end:
        start = time.perf_counter()
        opencv_hull(workload)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def qhull_seconds(points: Array) -> float:
    text = f"2\n{len(points)}\n" + "".join(f"{x} {y}\n" for x, y in points.tolist())
    reports = (run("qconvex", "s", stdin=text) for _ in range(5))
    times = [re.findall(r"\(after input\): *(\S+)", report)[0] for report in reports]
    return statistics.median(map(float, times))


def software_seconds(points: Array) -> tuple[float, float]:
    """The times of the monotone chain and of the mean-point hull."""
    path = WORK / "points.bin"
    np.ascontiguousarray(points, dtype="<u2").tofile(path)
    monotone, mean_point = run(
        "cargo", "bench", "-q", "--bench", "software_hull", "--", path
    ).split()[:2]
    return float(monotone), float(mean_point)


def section() -> Section:
    few = uniform(32, 640, 480)
    jobs = [
        (routing.POINTS, uniform(100_000, 1024, 1024), 40),
        (routing.POINTS, uniform(1000, 1024, 1024), None),
        (routing.VIDEO_HD, example_mask(1920, 1080), 200),
        (routing.VIDEO_4K, example_mask(3840, 2160), None),
        (routing.WRAP, few, None),
        (routing.QUADWRAP, uniform(16, 640, 480), None),
        (routing.ASC, uniform(64, 640, 480), None),
        (routing.ADAPTIVE, uniform(256, 512, 512), None),
        (routing.EXACT, uniform(100_000, 8, 8), None),
        (routing.STEPPED, uniform(100_000, 640, 480), None),
    ]
    rows, targets = [], []
    for design, workload, goal in jobs:
        say(f"timing {design} on {workload.title}")
        result = hullgen(f"sim {design} {workload.file}")
        is_exact = "approximation" not in result
        if is_exact and sorted(result["hull"]) != sorted(opencv_hull(workload)[:, 0].tolist()):
            raise SystemExit(f"{design} and OpenCV disagree on {workload.file}")
        cycles = result["cycles"]["total" if workload.mask is None else "latency"]
        hardware = cycles / routing.ecp5_mhz(design) / 1e6
        opencv = opencv_seconds(workload)
        cpu = opencv, qhull_seconds(workload.points), software_seconds(workload.points)[0]
        times = map(duration, (hardware, *cpu))
        gains = rounded(opencv / hardware), rounded(min(cpu) / hardware)
        name = f"`{design}`" + ("" if is_exact else " (approximate)")
        rows.append((name, workload.title, f"{cycles:,}", *times, *gains))
        if goal:
            what, met = f"`{design}`, {workload.title}", opencv / hardware >= goal
            targets.append(Target(what, f"{goal} times OpenCV", f"{gains[0]} times", met))
    heading = "Design", "Input", "Cycles", "Hardware", "OpenCV", "Qhull", "hullgen software"
    text = table((*heading, "Times OpenCV", "Times the best CPU"), rows)
    return Section("Beside a CPU", f"{METHOD}\n{text}", targets)
