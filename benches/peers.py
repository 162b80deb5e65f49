"""The CPU's times: tuned code of our own, OpenCV and Qhull, each on one thread."""

import functools
import re
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from runner import ROOT, WORK, run
from workloads import Array

ROUNDS = 5


@functools.cache
def tuned_program() -> Path:
    program, source = WORK / "tuned_hull", ROOT / "benches" / "tuned_hull" / "main.rs"
    options = "--edition=2024 -Copt-level=3 -Ctarget-cpu=native -Ccodegen-units=1 -Cpanic=abort"
    run("rustc", *options.split(), "-o", program, source)
    return program


def vertices(hull: Array) -> list[list[int]]:
    """A hull in a form that can be compared."""
    return sorted(np.reshape(hull, (-1, 2)).tolist())


def run_tuned(
    kind: str, data: Array, size: int, height: int
) -> tuple[list[float], list[list[int]]]:
    """The seconds that the tuned code prints, and the rows of numbers after them."""
    data.tofile(WORK / "tuned.bin")
    times, *rows = run(tuned_program(), kind, "tuned.bin", size, height).splitlines()
    (WORK / "tuned.bin").unlink()
    return [*map(float, times.split())], [[*map(int, row.split())] for row in rows]


def tuned(kind: str, data: Array, size: int, height: int, first_hull: Array) -> list[float]:
    times, hull = run_tuned(kind, data, size, height)
    if sorted(hull) != vertices(first_hull):
        raise SystemExit(f"the tuned code and OpenCV disagree on {kind} of size {size}")
    return times


def least_seconds(work: Callable[[Array], object], inputs: Sequence[Array]) -> float:
    """The CPU time for each input, in the quickest of several rounds through all of them."""
    cv2.setNumThreads(1)
    rounds = []
    for _ in range(ROUNDS):
        start = time.thread_time()
        for each in inputs:
            work(each)
        rounds.append(time.thread_time() - start)
    return min(rounds) / len(inputs)


def opencv_of_row_ends(points: Array, height: int) -> Array:
    xs, ys = np.ascontiguousarray(points[:, 0]), points[:, 1].astype(np.intp)
    least: Array = np.full(height, 1 << 16, np.int32)
    greatest: Array = np.full(height, -1, np.int32)
    np.minimum.at(least, ys, xs)
    np.maximum.at(greatest, ys, xs)
    rows: Array = np.flatnonzero(greatest >= 0).astype(np.int32)
    ends = [np.column_stack([side[rows], rows]) for side in (least, greatest)]
    return cv2.convexHull(np.concatenate(ends))


def opencv_of_mask(mask: Array) -> Array:
    contours, _ = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    return cv2.convexHull(np.concatenate(contours))


def qhull_seconds(points: Array) -> float:
    text = f"2\n{len(points)}\n" + "".join(f"{x} {y}\n" for x, y in points.tolist())
    reports = (run("qconvex", "s", stdin=text) for _ in range(3))
    return min(float(re.findall(r"\(after input\): *(\S+)", report)[0]) for report in reports)


@dataclass(frozen=True)
class SetSeconds:
    tuned: float
    opencv: float
    qhull: float

    @property
    def best(self) -> float:
        return min(self.tuned, self.opencv, self.qhull)


def set_seconds(sets: Array, height: int) -> SetSeconds:
    size = sets.shape[1]
    (own,) = tuned("sets", sets.astype("<u2"), size, height, cv2.convexHull(sets[0]))
    some = list(sets[: max(2, len(sets) // 20)])
    ways = [cv2.convexHull]
    if size >= height / 2:
        ways.append(functools.partial(opencv_of_row_ends, height=height))
    opencv = min(least_seconds(way, some) for way in ways)
    return SetSeconds(own, opencv, qhull_seconds(sets[0]))


@dataclass(frozen=True)
class FrameSeconds:
    tuned: float
    after_last_line: float
    opencv: float


def frame_seconds(frames: Array) -> FrameSeconds:
    _, height, width = frames.shape
    whole, after_last_line = tuned("frames", frames, width, height, opencv_of_mask(frames[0]))
    return FrameSeconds(whole, after_last_line, least_seconds(opencv_of_mask, list(frames)))
