"""Area and clock after place and route."""

import functools
import hashlib
import json
import statistics
from dataclasses import dataclass

from report import Section, Target, table
from runner import WORK, hullgen, say, tool_versions

SEEDS = (1, 2, 3)
ECP5 = "ulx3s-85f"
PARTS = {ECP5: "ECP5-85F", "hx8k-breakout": "iCE40 HX8K", "icebreaker": "iCE40 UP5K"}

WRAP = "wrap --resolution 640x480 --points 32"
QUADWRAP = "quadwrap --resolution 640x480 --points 16"
ASC = "asc --resolution 640x480 --points 64"
ADAPTIVE = "slope --resolution 512x512 --points 256"
EXACT = "slope --resolution 8x8 --directions exact"
STEPPED = "slope --resolution 640x480 --directions 15deg"
POINTS = "scanline --resolution 1024x1024 --lanes 4"
VIDEO_VGA = "scanline --video --resolution 640x480"
VIDEO_HD = "scanline --video --resolution 1920x1080"
VIDEO_4K = "scanline --video --resolution 3840x2160 --lanes 4"
RANKNET = "ranknet --inputs 8 --bits 8"


@dataclass(frozen=True)
class Goal:
    design: str
    board: str
    mhz: float
    most_luts: int | None = None
    is_target: bool = True


GOALS = [
    Goal(VIDEO_HD, ECP5, 148.5, 2000),
    Goal(VIDEO_4K, ECP5, 148.5),
    Goal(VIDEO_VGA, "icebreaker", 25.2, 5280 // 3),
    Goal(POINTS, ECP5, 148.5, is_target=False),
    Goal(WRAP, "hx8k-breakout", 70, 7680),
    Goal(WRAP, ECP5, 100, is_target=False),
    Goal(QUADWRAP, ECP5, 100),
    Goal(ADAPTIVE, ECP5, 100),
    Goal(EXACT, ECP5, 100),
    Goal(STEPPED, ECP5, 100),
    Goal(ASC, ECP5, 100, 64 * 200),
    Goal(RANKNET, ECP5, 100, is_target=False),
]


@dataclass(frozen=True)
class Routed:
    luts: int
    ffs: int
    brams: int
    dsps: int
    clocks: list[float]

    @property
    def mhz(self) -> float:
        return statistics.median(self.clocks)


@functools.cache
def route(goal: Goal) -> Routed:
    files = hullgen(f"generate {goal.design} --out core")["files"]
    verilog = [(WORK / "core" / name).read_text() for name in files if name.startswith("rtl/")]
    logic = [line.split("//")[0].strip() for text in verilog for line in text.splitlines()]
    key = repr((list(filter(None, logic)), goal.board, goal.mhz, tool_versions()))
    runs = []
    for seed in SEEDS:
        kept = WORK / f"routed-{hashlib.sha256(key.encode()).hexdigest()[:16]}-{seed}.json"
        if not kept.exists():
            say(f"routing {goal.design} on {goal.board}, seed {seed}")
            options = f"--board {goal.board} --core-only --clock {goal.mhz} --seed {seed}"
            built = hullgen(f"build {goal.design} {options} --out built", allowed=(0, 1))
            kept.write_text(json.dumps(built))
        runs.append(json.loads(kept.read_text()))
    luts, ffs, brams, dsps = (runs[0][name] for name in ("luts", "ffs", "brams", "dsps"))
    return Routed(luts, ffs, brams, dsps, [run["fmax_mhz"] for run in runs])


def ecp5_mhz(design: str) -> float:
    return route(next(goal for goal in GOALS if (goal.design, goal.board) == (design, ECP5))).mhz


def section() -> Section:
    rows, targets = [], []
    for goal in GOALS:
        routed, part = route(goal), PARTS[goal.board]
        clocks = ", ".join(f"{mhz:.1f}" for mhz in routed.clocks)
        area = f"{routed.luts:,}", f"{routed.ffs:,}", routed.brams, routed.dsps
        rows.append((f"`{goal.design}`", part, *area, f"**{routed.mhz:.1f}** ({clocks})"))
        wanted, measured = f"{goal.mhz:g} MHz", f"{routed.mhz:.1f} MHz"
        if goal.most_luts:
            wanted += f", at most {goal.most_luts:,} LUTs"
            measured += f", {routed.luts:,} LUTs"
        met = routed.mhz >= goal.mhz and routed.luts <= (goal.most_luts or routed.luts)
        if goal.is_target:
            targets.append(Target(f"`{goal.design}`, {part}", wanted, measured, met))
    method = (
        "Each row is `hullgen build DESIGN --board BOARD --core-only --seed S`. The clock is the\n"
        f"median of the placement seeds {', '.join(map(str, SEEDS))}. LUTs are what nextpnr counts."
    )
    heading = "Design", "Part", "LUTs", "FFs", "Block RAMs", "DSPs", "MHz"
    return Section("Area and clock", f"{method}\n\n{table(heading, rows)}", targets)
