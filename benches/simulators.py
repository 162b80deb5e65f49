"""The speed of the built-in simulator beside Icarus and Verilator."""

import time

import routing
from report import Section, Target, duration, rounded, table
from runner import cost, hullgen, say
from workloads import example_mask, uniform

SIMULATORS = "builtin", "icarus", "verilator"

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


def lead_target(rival: str, leads: list[float], goal: int) -> Target:
    reached = sum(lead >= goal for lead in leads)
    spread = f"{rounded(min(leads))} to {rounded(max(leads))} times"
    return Target(
        f"Built-in simulator over {rival}, each design",
        f"{goal} times" if goal > 1 else "as fast",
        f"{spread}; {reached} of {len(leads)} reach it",
        reached == len(leads),
    )


def time_target(what: str, arguments: str, goal: int) -> Target:
    seconds = cost(f"sim {arguments}").seconds
    met = seconds < goal
    return Target(f"Built-in simulator, {what}", f"under {goal} s", duration(seconds), met)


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
    rows, gains, shares = [], [], []
    for design, file in jobs:
        rates = [rate(design, file, simulator) for simulator in SIMULATORS]
        gains.append(rates[0] / rates[1])
        shares.append(rates[0] / rates[2])
        rows.append((f"`{design}`", *map(rounded, rates), rounded(gains[-1]), rounded(shares[-1])))
    frame, many = example_mask(1920, 1080).file, uniform(2000, 640, 480).file
    targets = [
        lead_target("Icarus", gains, 30),
        lead_target("Verilator", shares, 1),
        time_target("a 1920x1080 frame", f"{routing.VIDEO_HD} {frame}", 5),
        time_target("`blobs` on that frame", f"blobs {frame}", 3),
        time_target("`asc` with 2,000 points", f"asc {many}", 3),
    ]
    heading = "Design", "Built-in, cycles/s", "Icarus", "Verilator", "Over Icarus", "Over Verilator"
    return Section("Simulators", f"{METHOD}\n{table(heading, rows)}", targets)
