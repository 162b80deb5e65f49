"""Seeded inputs, written where hullgen can read them."""

import math
from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from runner import ROOT, WORK

SEED = 1

# A NumPy array.
Array = Any


@dataclass(frozen=True)
class Workload:
    title: str
    file: str
    points: Array = None
    mask: Array = None


def point_file(title: str, points: Array) -> Workload:
    file = "".join(letter for letter in title if letter.isalnum()) + ".csv"
    with (WORK / file).open("w") as out:
        for start in range(0, len(points), 100_000):
            out.writelines(f"{x},{y}\n" for x, y in points[start : start + 100_000].tolist())
    return Workload(title, file, points)


def uniform_points(count: int, width: int, height: int) -> Array:
    return np.random.default_rng(SEED).integers(0, (width, height), (count, 2), dtype=np.int32)


def uniform(count: int, width: int, height: int) -> Workload:
    title = f"{count:,} uniform points, {width}x{height}"
    return point_file(title, uniform_points(count, width, height))


def uniform_sets(sets: int, count: int, width: int, height: int) -> Array:
    return uniform_points(sets * count, width, height).reshape(sets, count, 2)


def ellipse_sets(sets: int, count: int, width: int, height: int) -> Array:
    """Points at random places on the ellipse that fills the grid."""
    angles = np.random.default_rng(SEED).uniform(0, 2 * math.pi, (sets, count))
    unit = np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    return np.rint((unit + 1) * (width - 1, height - 1) / 2).astype(np.int32)


def circle_points(count: int, side: int) -> Array:
    angles = np.arange(count) * 2 * math.pi / count
    unit = np.column_stack([np.cos(angles), np.sin(angles)])
    return np.rint((unit + 1) * (side - 1) / 2).astype(np.int32)


def polygon(vertices: int, count: int, side: int) -> Workload:
    """A regular polygon among `count` points, the rest of which are near its centre."""
    inner = uniform_points(count - vertices, side // 4, side // 4) + 3 * side // 8
    points = np.concatenate([circle_points(vertices, side), inner])
    np.random.default_rng(SEED).shuffle(points)
    return point_file(f"{vertices} vertices among {count} points, {side}x{side}", points)


def mask_file(title: str, mask: Array) -> Workload:
    file = "{}{}x{}.png".format(title.split()[1], *mask.shape[::-1])
    cv2.imwrite(str(WORK / file), mask)
    return Workload(title, file, mask=mask)


def ellipse_over_line(width: int, height: int) -> Workload:
    """A filled ellipse, and a full last line that hides its lower half."""
    ys, xs = np.ogrid[:height, :width]
    inside = np.hypot((xs / width - 0.5) / 0.48, (ys / height - 0.5) / 0.48) <= 1
    return mask_file("an ellipse over a line", (inside | (ys == height - 1)).astype(np.uint8) * 255)


def example_mask(width: int, height: int) -> Workload:
    """examples/mask.png, stretched to a frame."""
    original: Array = cv2.imread(str(ROOT / "examples" / "mask.png"), cv2.IMREAD_GRAYSCALE)
    mask = (cv2.resize(original, (width, height)) != original[0, 0]).astype(np.uint8) * 255
    return mask_file("the example mask", mask)
