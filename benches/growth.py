"""How each engine's cycles grow with the points and with the vertices."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import matplotlib.pyplot as plt
from report import Section
from runner import ROOT, WORK, hullgen, say
from workloads import polygon

SIDE = 1024
POINTS = 8, 16, 32, 64, 128, 256
VERTICES = 4, 8, 16, 32, 64
FIXED_VERTICES, FIXED_POINTS = 8, 64
PICTURE = "images/growth.png"

METHOD = f"""\
![Cycles against points and against vertices]({PICTURE})

Each input is a regular polygon with further points near its centre, at {SIDE}x{SIDE}. The dashed
line is the order of growth that the engine's paper claims, drawn through the last measurement. The
papers leave out the time to load the points, so `wrap`, `quadwrap` and `slope` show latency. `asc`
shows the slowest insert while every point goes in. The claim for `slope` is for constant banks with
a lane for each point. `scanline` has no paper. The plot shows how cycles grow, so it
includes sizes that fit no board.
"""


@dataclass(frozen=True)
class Series:
    title: str
    design: str
    claim: str = ""
    growth: Callable[[int, int], float] | None = None


SERIES = [
    Series("wrap: latency", "wrap", "O(h)", lambda n, h: h),
    Series("quadwrap: latency", "quadwrap", "O(h)", lambda n, h: h),
    Series("asc: slowest insert", "asc", "O(1)", lambda n, h: 1),
    Series(
        "slope, 30°, n lanes: latency",
        "slope --directions 30deg --lanes {n}",
        "log n",
        lambda n, h: math.log2(n),
    ),
    Series("slope, adaptive: latency", "slope"),
    Series("scanline: total", "scanline"),
]


def cycles(series: Series, points: int, vertices: int) -> float:
    design = f"{series.design.format(n=points)} --resolution {SIDE}x{SIDE}"
    workload = polygon(vertices, points, SIDE)
    if series.design == "asc":
        inserts = "".join(f"insert {x} {y}\n" for x, y in workload.points.tolist())
        (WORK / "inserts.ops").write_text(inserts)
        steps = hullgen(f"sim {design} --script inserts.ops")["operations"]
        return float(max(step["cycles"]["latency"] for step in steps))
    measured = hullgen(f"sim {design} {workload.file}")["cycles"]
    return float(measured[series.title.split()[-1]])


def draw() -> None:
    sweeps = [
        (f"points n (h = {FIXED_VERTICES})", POINTS, [(n, FIXED_VERTICES) for n in POINTS]),
        (f"vertices h (n = {FIXED_POINTS})", VERTICES, [(FIXED_POINTS, h) for h in VERTICES]),
    ]
    figure, grid = plt.subplots(3, 4, figsize=(12, 8), layout="constrained")
    panels = [(series, sweep) for series in SERIES for sweep in sweeps]
    for axes, (series, (label, xs, sizes)) in zip(grid.flat, panels, strict=True):
        measured = [cycles(series, *size) for size in sizes]
        axes.plot(xs, measured, "o-", label="measured")
        if series.growth:
            scale = measured[-1] / series.growth(*sizes[-1])
            claimed = [scale * series.growth(*size) for size in sizes]
            axes.plot(xs, claimed, "k--", linewidth=1, label=f"paper: {series.claim}")
        axes.set(title=series.title, xlabel=label, ylabel="cycles", ylim=(0, 1.3 * max(measured)))
        axes.legend(fontsize="small", loc="lower right")
    figure.savefig(ROOT / "docs" / PICTURE, dpi=90, metadata={"Software": None})


def section() -> Section:
    say("drawing the growth of each engine")
    draw()
    return Section("Growth", METHOD)
