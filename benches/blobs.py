"""The `blobs` engine on drawn scenes: its stalls, and its pace and delay beside OpenCV."""

import statistics
from dataclasses import dataclass
from typing import Any

import blobs_masks
import cv2
import numpy as np
import routing
from peers import least_seconds
from report import Section, Target, duration, paragraph, rounded, table
from runner import WORK, hullgen, say
from workloads import Array

STALLS = """\
Each row is `hullgen sim blobs MASK`, with one lane and the output drained. `benches/blobs_masks.py`
draws the masks. Every blob's pixel count, box and hull is checked against OpenCV's. Latency runs
from the last pixel to the trailer.
"""

PEERS = """\
Hardware figures are simulated cycles over the routed clock above, and leave out any transfer to the
chip. OpenCV is `findContours` and then `convexHull` on each outer contour, through Python, on one
thread, with the mask in memory; its figure is the quickest of several rounds. It gives no pixel
counts or centroids.

Frames a second are for frames back to back: the clock over the beats and stalls of a frame.
"""

DELAYS = """\
The delay runs from a blob's last pixel to the last word of its record, for the median blob and the
slowest. Both get the pixels at the core's full rate. OpenCV must wait for the rest of the frame,
and then needs its time for a frame; the last column leaves the wait out.
"""


@dataclass(frozen=True)
class Run:
    """A mask, and what the circuit made of it."""

    mask: Array
    result: Any

    @property
    def runs(self) -> int:
        return int((np.diff(self.mask.astype(int), axis=1, prepend=0) > 0).sum())

    @property
    def frame_cycles(self) -> int:
        return int(self.result["cycles"]["total"] - self.result["cycles"]["latency"])


def simulate(design: str, title: str, mask: Array) -> Run:
    say(f"simulating {design} on {title}")
    cv2.imwrite(str(WORK / "blobs.png"), mask)
    result = hullgen(f"sim {design} blobs.png --foreground light")
    sent = sorted((blob["pixels"], blob["box"], sorted(blob["hull"])) for blob in result["blobs"])
    if result["status"] != "ok" or sent != opencv_blobs(mask):
        raise SystemExit(f"{design} and OpenCV disagree on {title}")
    return Run(mask, result)


def opencv_blobs(mask: Array) -> list[Any]:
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


def stalls() -> tuple[str, list[Target]]:
    sparse = {
        "coins": blobs_masks.coins(),
        "nuclei": blobs_masks.discs(512, 512, 380, (4, 9)),
        "stars": blobs_masks.discs(1000, 872, 2200, (1, 4), specks=1200),
    }
    dense = {"gravel": blobs_masks.gravel(), "45% noise": blobs_masks.noise(640, 200, 0.45)}
    rows, targets = [], []
    for title, mask in (sparse | dense).items():
        run = simulate("blobs", title, mask)
        held, cycles = run.result["stalls"], run.result["cycles"]
        latency, ratio = cycles["latency"], cycles["total"] / mask.size
        counts = len(run.result["blobs"]), run.runs, held, latency
        size = "{1}x{0}".format(*mask.shape)
        rows.append((title, size, *(f"{count:,}" for count in counts), f"{ratio:.3f}"))
        what = f"`blobs`, drawn {title}"
        if title in sparse:
            goal, measured = "no stall, latency at most 2,000", f"{held} stalls, {latency:,}"
            targets.append(Target(what, goal, measured, held == 0 and latency <= 2000))
        elif title == "gravel":
            targets.append(Target(what, "1.25 cycles a pixel", f"{ratio:.3f}", ratio <= 1.25))
    heading = "Mask", "Size", "Blobs", "Runs", "Stalls", "Latency", "Cycles a pixel"
    return table(heading, rows), targets


def last_beats(run: Run, lanes: int) -> list[int]:
    """The cycle of each blob's last pixel, in a frame without a stall."""
    ends = (max((y, x) for x, y in blob["hull"]) for blob in run.result["blobs"])
    return [(y * run.mask.shape[1] + x) // lanes for y, x in ends]


def beside_opencv() -> tuple[str, str]:
    scenes = [
        (routing.BLOBS_HD, 2, "40 parts", blobs_masks.discs(1920, 1080, 40, (30, 70), specks=10)),
        (routing.BLOBS_HD, 2, "1,500 cells", blobs_masks.discs(1920, 1080, 1500, (5, 12))),
        (routing.BLOBS_4K, 8, "100 parts", blobs_masks.discs(3840, 2160, 100, (40, 100))),
    ]
    rates, delays = [], []
    for design, lanes, title, mask in scenes:
        goal = next(goal for goal in routing.GOALS if goal.design == design)
        run, opencv = simulate(design, title, mask), least_seconds(opencv_hulls, [mask])
        cycle = 1e-6 / routing.route(goal).mhz
        frame, name = run.frame_cycles * cycle, f"`{design}`"
        paces = map(rounded, (1 / frame, 1 / opencv, opencv / frame))
        rates.append((name, title, f"{run.result['stalls']:,}", *paces))
        if run.result["stalls"] == 0:
            ends = last_beats(run, lanes)
            sent = (blob["sent_at"] for blob in run.result["blobs"])
            own = [(at - end) * cycle for at, end in zip(sent, ends, strict=True)]
            waits = [frame - end * cycle + opencv for end in ends]
            spreads = (
                f"{duration(statistics.median(t))}, {duration(max(t))}" for t in (own, waits)
            )
            delays.append((name, title, *spreads, duration(opencv)))
    return (
        table(("Design", "Scene", "Stalls", "Frames a second", "OpenCV's", "Times OpenCV"), rates),
        table(("Design", "Scene", "Delay", "OpenCV's", "OpenCV after the frame"), delays),
    )


def section() -> Section:
    (stall_table, targets), (rates, delays) = stalls(), beside_opencv()
    parts = paragraph(STALLS), stall_table, paragraph(PEERS), rates, paragraph(DELAYS), delays
    return Section("Blobs", "\n".join(parts), targets)
