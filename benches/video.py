"""`scanline --video` beside a CPU: frames a second, and the wait after the last pixel."""

import numpy as np
import peers
import routing
from report import Section, duration, paragraph, rounded, table
from runner import host, hullgen, say
from workloads import Array, ellipse_over_line, example_mask

DESIGNS = [(routing.VIDEO_HD, 1920, 1080, 1), (routing.VIDEO_4K, 3840, 2160, 4)]
FRAMES = 8

THROUGHPUT = """\
The core takes a beat on every cycle, so the bus alone sets its frames a second. A CPU that has the
frames in memory is far quicker; the core's gain is that it needs neither the memory nor the CPU.
The tuned code is `benches/tuned_hull` on one thread of {host}. Like the core, it finds each line's
ends and grows two chains. OpenCV is `findContours` and `convexHull`. Both get {frames} shifted
copies of each mask, and count with their least time.
"""

LATENCY = """\
The core's latency runs from the last pixel in to the last vertex out, at the routed clock. The
limit is a cycle for each vertex. The CPU also works line by line: its latency runs from having the
last line in its cache to having the hull, and leaves out any interrupt or driver. The example mask
is typical. The full line below the ellipse pops half of each chain, and no frame takes longer than
the bound.
"""


def shifted(mask: Array) -> Array:
    return np.stack([np.roll(mask, 3 * frame, axis=1) for frame in range(FRAMES)])


def section() -> Section:
    rates, delays = [], []
    for design, width, height, lanes in DESIGNS:
        mhz = routing.ecp5_mhz(design)
        if mhz is None:
            continue
        for index, scene in enumerate(
            [example_mask(width, height), ellipse_over_line(width, height)]
        ):
            say(f"timing {design} on {scene.title}")
            result = hullgen(f"sim {design} {scene.file} --foreground light")
            if sorted(result["hull"]) != peers.vertices(peers.opencv_of_mask(scene.mask)):
                raise SystemExit(f"{design} and OpenCV disagree on {scene.title}")
            cpu, latency = peers.frame_seconds(shifted(scene.mask)), result["cycles"]["latency"]
            row = "" if index else f"`{design}`", scene.title
            cycles = result["cycles"]["total"] - latency
            rate = mhz * 1e6 / cycles
            figures = rate, 1 / cpu.tuned, 1 / cpu.opencv, rate * min(cpu.tuned, cpu.opencv)
            beats = f"{cycles:,}", f"{width * height // lanes:,}"
            rates.append((*row, *beats, *map(rounded, figures)))
            wait = latency / mhz / 1e6
            times = duration(wait), duration(cpu.after_last_line)
            gain = rounded(cpu.after_last_line / wait)
            delays.append((*row, f"{latency:,}", str(len(result["hull"])), *times, gain))
        bound = hullgen(f"size scanline --video --resolution {width}x{height} --lanes {lanes}")[
            "designs"
        ][0]["worst_latency"]
        delays.append(("", "the bound", f"{bound:,}", "", duration(bound / mhz / 1e6), "", ""))
    counted = "Design", "Frame", "Cycles", "Limit"
    versus = "Times the best CPU"
    parts = [
        "### Throughput\n",
        paragraph(THROUGHPUT.format(host=host(), frames=FRAMES)),
        table((*counted, "Frames a second", "Tuned code", "OpenCV", versus), rates),
        "### Latency\n",
        paragraph(LATENCY),
        table((*counted, "Time", "Tuned code", versus), delays),
    ]
    return Section("Video", "\n".join(parts))
