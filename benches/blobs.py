"""The `blobs` engine on drawn scenes: its area and stalls, and its pace and delay beside a CPU."""

import functools
import statistics
from dataclasses import dataclass
from typing import Any

import blobs_area
import blobs_cpu
import blobs_masks
import cv2
import routing
from blobs_masks import Scene
from report import Section, Target, duration, paragraph, rounded, table
from runner import WORK, host, hullgen, say
from workloads import Array

STALLS = """\
Each row is `hullgen sim blobs MASK`, with one lane and the output drained. `benches/blobs_masks.py`
draws the masks. Every blob's pixel count, box and hull is checked against OpenCV's. Latency runs
from the last pixel to the trailer.
"""

CPU = """\
Parts, cells, print and gravel are typical frames. Noise, with 45% of its pixels set, is the worst
one here for the CPU. Dots, a single pixel in every second column and line, give the most records
that a frame can have.

The tuned code is `benches/tuned_hull`, built for the host, on one thread of {host}. Like the core,
it works a line at a time, and finds each blob's pixel count, sums and hull. It gets the same frame
again and again, which favours it, and each 32 lines count with their least time. OpenCV is
`findContours` and then `convexHull` on each outer contour, through Python. It does less: it gives
no pixel counts or centroids, and skips the blobs that lie in holes.
"""

THROUGHPUT = """\
Hardware time is simulated cycles over the routed clock, and leaves out any transfer to the chip. A
frame counts with its beats or, if it stalls the core, with all cycles up to its trailer. The limit
is the bus: a beat on every cycle. Every record is checked against the tuned code's. A ratio below 1
means that the CPU wins.
"""

DELAY = """\
Both sides get the pixels at the core's full rate. The delay runs from when a blob's last pixel is
due until its record is complete, for the median blob and for the slowest. Neither side can know
that a blob has ended before it sees the next line, so the delay is about a line at the least.

The CPU starts on each line when that has arrived whole in its cache, and needs its least time for
it. That leaves out any interrupt, driver or cache miss. A side that falls behind is taken to have a
buffer for the lines that wait.
"""

# Each with the frames that it is given.
DESIGNS = [
    (blobs_area.HD, blobs_masks.SCENES_HD),
    (blobs_area.UHD, blobs_masks.SCENES_UHD),
    (blobs_area.UHD_WIDE, blobs_masks.SCENES_UHD),
]

MEASURED_BY_FOUR = "--measure --copies 4"


def simulate(design: str, title: str, mask: Array) -> Any:
    say(f"simulating {design} on {title}")
    cv2.imwrite(str(WORK / "blobs.png"), mask)
    result = hullgen(f"sim {design} blobs.png --foreground light")
    if result["status"] != "ok":
        raise SystemExit(f"{design} answers {title} with {result['status']}")
    return result


def stalls() -> tuple[str, list[Target]]:
    calm = [
        ("coins", blobs_masks.coins(), ""),
        ("nuclei", blobs_masks.discs(512, 512, 380, (4, 9)), ""),
        ("stars", blobs_masks.discs(1000, 872, 2200, (1, 4), specks=1200), ""),
        ("print", blobs_masks.page(640, 480), ""),
        ("print", blobs_masks.page(640, 480), MEASURED_BY_FOUR),
        ("gravel", blobs_masks.gravel(512, 512), ""),
    ]
    noise = "45% noise", blobs_masks.noise(640, 200, 0.45), ""
    rows, targets = [], []
    for title, mask, flags in [*calm, noise]:
        result = simulate(f"blobs {flags}", title, mask)
        sent = [(blob["pixels"], blob["box"], sorted(blob["hull"])) for blob in result["blobs"]]
        if sorted(sent) != blobs_cpu.opencv_blobs(mask):
            raise SystemExit(f"blobs {flags} and OpenCV disagree on {title}")
        held, cycles = result["stalls"], result["cycles"]
        name = f"{title}, with `{flags}`" if flags else title
        counts = len(sent), blobs_masks.run_count(mask), held, cycles["latency"]
        ratio = f"{cycles['total'] / mask.size:.3f}"
        rows.append((name, size_of(mask), *(f"{count:,}" for count in counts), ratio))
        if title != noise[0]:
            targets.append(Target(f"`blobs`, drawn {name}", "no stall", f"{held:,}", held == 0))
    heading = "Mask", "Size", "Blobs", "Runs", "Stalls", "Latency", "Cycles a pixel"
    return table(heading, rows), targets


def size_of(mask: Array) -> str:
    return "{1}x{0}".format(*mask.shape)


@dataclass(frozen=True)
class Timed:
    """A frame, and what the CPU makes of it."""

    title: str
    mask: Array
    tuned: blobs_cpu.Tuned
    opencv_seconds: float


@functools.cache
def on_the_cpu(scene: Scene) -> Timed:
    say(f"timing the CPU on {scene.title}")
    mask = scene.draw()
    return Timed(scene.title, mask, blobs_cpu.tuned(mask), blobs_cpu.opencv_seconds(mask))


def cpu_row(frame: Timed) -> tuple[str, ...]:
    counts = f"{len(frame.tuned.blobs):,}", f"{blobs_masks.run_count(frame.mask):,}"
    times = map(duration, (frame.tuned.seconds, frame.opencv_seconds))
    return frame.title, size_of(frame.mask), *counts, *times


def rate_cells(frame: Timed, result: Any, lanes: int, cycle: float) -> tuple[str, ...]:
    beats = frame.mask.size // lanes
    cycles = result["cycles"]["total"] if result["stalls"] else beats
    rate, cpu = 1 / (cycles * cycle), frame.tuned.seconds
    return f"{cycles:,}", f"{beats:,}", *map(rounded, (rate, 1 / cpu, rate * cpu))


def delay_cells(frame: Timed, result: Any, lanes: int, cycle: float) -> tuple[str, ...]:
    width = frame.mask.shape[1]
    line = width // lanes * cycle
    finished_at, own, cpu = frame.tuned.finished_at(line), [], []
    for blob in result["blobs"]:
        y, x = max((y, x) for x, y in blob["hull"])
        due = (y * width + x) // lanes * cycle
        own.append(blob["sent_at"] * cycle - due)
        cpu.append(finished_at[y + 1] - due)
    spreads = (f"{duration(statistics.median(each))}, {duration(max(each))}" for each in (own, cpu))
    return duration(line), *spreads, rounded(statistics.median(cpu) / statistics.median(own))


def beside_the_cpu() -> list[str]:
    rates, delays = [], []
    for goal, scenes in DESIGNS:
        routed = routing.routed(goal)
        if routed is None:
            continue
        words = goal.design.split()
        lanes, cycle = int(words[words.index("--lanes") + 1]), 1e-6 / routed.mhz
        for index, frame in enumerate(map(on_the_cpu, scenes)):
            result = simulate(goal.design, frame.title, frame.mask)
            if sorted(map(blobs_cpu.as_tuned, result["blobs"])) != frame.tuned.blobs:
                raise SystemExit(f"{goal.design} and the tuned code disagree on {frame.title}")
            row = "" if index else f"`{goal.design}`", frame.title
            rates.append((*row, *rate_cells(frame, result, lanes, cycle)))
            delays.append((*row, *delay_cells(frame, result, lanes, cycle)))
    if not rates:
        return []
    named, versus = ("Design", "Frame"), "Times the CPU"
    return [
        "### Throughput\n",
        paragraph(THROUGHPUT),
        table((*named, "Cycles", "Limit", "Frames a second", "Tuned code", versus), rates),
        "### Latency\n",
        paragraph(DELAY),
        table((*named, "A line", "Delay", "Tuned code", f"{versus}, by medians"), delays),
    ]


def section() -> Section:
    area, area_targets = routing.listing(blobs_area.GOALS)
    stall_table, stall_targets = stalls()
    frames = map(on_the_cpu, blobs_masks.SCENES_HD + blobs_masks.SCENES_UHD)
    parts = [
        *(["### Area and clock\n", area] if area else []),
        "### Stalls\n",
        paragraph(STALLS),
        stall_table,
        "### The CPU\n",
        paragraph(CPU.format(host=host())),
        table(("Frame", "Size", "Blobs", "Runs", "Tuned code", "OpenCV"), map(cpu_row, frames)),
        *beside_the_cpu(),
    ]
    targets = area_targets + blobs_area.stage_targets() + stall_targets
    return Section("Blobs", "\n".join(parts), targets)
