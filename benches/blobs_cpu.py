"""The CPU's side of the `blobs` benchmark: tuned code of our own, and OpenCV."""

from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from peers import least_seconds, run_tuned
from workloads import Array


@dataclass(frozen=True)
class Tuned:
    seconds: float
    # One for each line, and a last one to end the frame.
    step_seconds: list[float]
    # Each blob's pixels, its sums of x and y, and its sorted vertices.
    blobs: list[Any]

    def finished_at(self, line_seconds: float) -> list[float]:
        """When each step is done, if a line arrives every `line_seconds` and waits its turn."""
        now, ends, lines = 0.0, [], len(self.step_seconds) - 1
        for step, seconds in enumerate(self.step_seconds):
            now = max(now, min(step + 1, lines) * line_seconds) + seconds
            ends.append(now)
        return ends


def tuned(mask: Array) -> Tuned:
    (whole, *steps), rows = run_tuned("blobs", mask, mask.shape[1], mask.shape[0])
    blobs = [
        (*row[:3], sorted([x, y] for x, y in zip(row[3::2], row[4::2], strict=True)))
        for row in rows
    ]
    return Tuned(whole, steps, sorted(blobs))


def as_tuned(blob: Any) -> Any:
    """A blob of hullgen's JSON, in the form of `Tuned.blobs`."""
    sums = (round(mean * blob["pixels"]) for mean in blob["centroid"])
    return blob["pixels"], *sums, sorted(blob["hull"])


def opencv_blobs(mask: Array) -> list[Any]:
    """Each blob's pixels, box and sorted vertices."""
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(mask)
    blobs = []
    for label, (x, y, width, height, pixels) in enumerate(boxes[1:].tolist(), 1):
        points = np.argwhere(labels[y : y + height, x : x + width] == label)[:, ::-1] + (x, y)
        hull = cv2.convexHull(points.astype(np.int32))[:, 0].tolist()
        blobs.append((pixels, [[x, y], [x + width - 1, y + height - 1]], sorted(hull)))
    return sorted(blobs)


def opencv_hulls(mask: Array) -> list[Array]:
    # The quickest mode, which skips holes and whatever lies in them.
    contours, _ = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    return [cv2.convexHull(contour) for contour in contours]


def opencv_seconds(mask: Array) -> float:
    return least_seconds(opencv_hulls, [mask])
