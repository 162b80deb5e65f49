"""The speed of the built-in simulator beside Icarus and Verilator."""

import time

import routing
from report import Section, Target, duration, rounded, table
from runner import cost, hullgen, say
from workloads import example_mask, uniform

SIMULATORS = "builtin", "icarus", "verilator"
GOAL = 30

METHOD = """\
Each rate is the extra cycles of a long `hullgen sim` run over a short one, divided by the extra
time, so compiling is left out. It includes the harness and the model. `ranknet` has no `sim`, so
its rate is in vectors through `hullgen verify`.
"""


def work_and_time(design: str, file: str, repeats: int, simulator: str) -> tuple[int, float]:
    start = time.perf_counter()
    if file:
        result = hullgen(f"sim {design} {(file + ' ') * repeats} --simulator {simulator}")
        work = result["cycles"]["total"]
    else:
        work = hullgen(f"verify {design} --sets {64 * repeats} --simulator {simulator}")["sets"]
    return work, time.perf_counter() - start


def rate(design: str, file: str, simulator: str) -> float:
    say(f"timing {design} in {simulator}")
    # The second run finds Verilator's objects in the compiler cache, as the later ones will.
    short_work, short_time = min(work_and_time(design, file, 1, simulator) for _ in range(2))
    repeats = 2
    while True:
        work, seconds = work_and_time(design, file, repeats, simulator)
        if seconds - short_time > 1.5:
            return (work - short_work) / (seconds - short_time)
        repeats = int(repeats * min(16, 2.5 / max(seconds - short_time, 0.01))) + 1


def section() -> Section:
    few = uniform(32, 640, 480).file
    jobs = [
        (routing.WRAP, few),
        (routing.QUADWRAP, uniform(16, 640, 480).file),
        (routing.ASC, uniform(64, 640, 480).file),
        (routing.ADAPTIVE, uniform(256, 512, 512).file),
        (routing.EXACT, uniform(1000, 8, 8).file),
        (routing.POINTS, uniform(10_000, 1024, 1024).file),
        (routing.VIDEO_VGA, example_mask(640, 480).file),
        (routing.RANKNET, ""),
    ]
    rows, gains = [], {}
    for design, file in jobs:
        rates = [rate(design, file, simulator) for simulator in SIMULATORS]
        gains[design] = rates[0] / rates[1]
        rows.append((f"`{design}`", *map(rounded, rates), rounded(gains[design])))
    reached = sum(gain >= GOAL for gain in gains.values())
    spread = f"{rounded(min(gains.values()))} to {rounded(max(gains.values()))} times"
    frame = cost(f"sim {routing.VIDEO_HD} {example_mask(1920, 1080).file}").seconds
    targets = [
        Target(
            "Built-in simulator, each design",
            f"{GOAL} times Icarus",
            f"{spread}; {reached} of {len(gains)} reach it",
            reached == len(gains),
        ),
        Target("Built-in simulator, a 1920x1080 frame", "under 5 s", duration(frame), frame < 5),
    ]
    heading = "Design", "Built-in, cycles/s", "Icarus", "Verilator", "Built-in over Icarus"
    return Section("Simulators", f"{METHOD}\n{table(heading, rows)}", targets)
