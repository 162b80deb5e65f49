"""`--measure`: the cycles of hulls back to back, and the stalls of `blobs` with it."""

import blobs_masks
import cv2
import numpy as np
from report import Section, Target, table
from runner import WORK, hullgen, say
from workloads import Array, point_file

WIDTH, HEIGHT = 1920, 1080
# This engine is quicker than the stage, so the stage sets the pace.
FEEDER = f"wrap --resolution {WIDTH}x{HEIGHT} --digits 8 --measure"

HULLS = f"""\
The cycles that one more hull adds to `hullgen sim {FEEDER}`.
"""

STALLS = """\
Each row is `hullgen sim blobs MASK --measure`, with one lane and the output drained.
`benches/blobs_masks.py` draws the masks. Latency runs from the last pixel to the trailer.
"""


def ellipse(vertices: int, width: int, height: int) -> Array:
    angles = np.arange(vertices) * 2 * np.pi / vertices
    unit = np.column_stack([np.cos(angles), np.sin(angles)])
    return np.rint((unit + 1) * (width - 1, height - 1) / 2).astype(np.int32)


def period(points: Array) -> tuple[int, int]:
    """The vertices of the hull, and the cycles from one such hull to the next."""
    file = point_file("measured hull", points).file
    fewer, more = (hullgen(f"sim {FEEDER} {f'{file} ' * count}") for count in (2, 3))
    return len(more["hull"]), more["cycles"]["total"] - fewer["cycles"]["total"]


def back_to_back() -> tuple[str, Target]:
    shapes = [(4, 3, 3), (8, 16, 16), *((count, WIDTH, HEIGHT) for count in (3, 4, 16, 64))]
    rows, margins = [], []
    for count, width, height in shapes:
        vertices, cycles = period(ellipse(count, width, height))
        rows.append((f"{width}x{height}", vertices, f"{cycles:,}"))
        margins.append(32 * vertices + 160 - cycles)
    what, goal = f"`--measure`, hulls back to back at {WIDTH}x{HEIGHT}", "32 h + 160 cycles"
    target = Target(what, goal, f"at least {min(margins)} fewer", min(margins) >= 0)
    return table(("Inscribed in", "Vertices", "Cycles"), rows), target


def stalls() -> tuple[str, list[Target]]:
    rows, targets = [], []
    masks = {"coins": blobs_masks.coins(), "nuclei": blobs_masks.discs(512, 512, 380, (4, 9))}
    for title, mask in masks.items():
        say(f"measuring the blobs of {title}")
        cv2.imwrite(str(WORK / "measured.png"), mask)
        result = hullgen("sim blobs measured.png --foreground light --measure")
        held, latency = result["stalls"], result["cycles"]["latency"]
        rows.append((title, len(result["blobs"]), f"{held:,}", f"{latency:,}"))
        what = f"`blobs --measure`, drawn {title}"
        targets.append(Target(what, "no stall", f"{held} stalls", held == 0))
    return table(("Mask", "Blobs", "Stalls", "Latency"), rows), targets


def section() -> Section:
    (periods, pace), (stall_table, calm) = back_to_back(), stalls()
    return Section("Measures", "\n".join([HULLS, periods, STALLS, stall_table]), [pace, *calm])
