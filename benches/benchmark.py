"""Measures everything and writes docs/benchmarks.md. Run it through scripts/benchmark."""

import argparse
import os
import re
import textwrap
from pathlib import Path

import cv2
import growth
import peers
import routing
import simulators
import software
from report import page
from runner import ROOT, WORK, run, tool_versions
from workloads import SEED

SECTIONS = {
    "routing": routing.section,
    "peers": peers.section,
    "growth": growth.section,
    "simulators": simulators.section,
    "software": software.section,
}


def introduction() -> str:
    processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    versions = {
        "rustc": run("rustc", "--version").split()[1],
        **tool_versions(),
        "OpenCV": cv2.__version__,
        "Qhull": run("qconvex", "-V").split()[1],
    }
    tools = ", ".join(f"{name} {version}" for name, version in versions.items())
    text = (
        "`scripts/benchmark` measures everything here and writes this page. Nothing has run on a "
        "physical FPGA: cycles come from simulation, and clocks from nextpnr's timing analysis. "
        f"Random inputs use NumPy's default generator with seed {SEED}. The host has "
        f"{os.cpu_count()} cores of {(processor or ['an unknown processor'])[0]}. Tools: {tools}."
    )
    return f"# Benchmarks\n\n{textwrap.fill(text, 100)}\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=SECTIONS, help="print one section instead")
    only = parser.parse_args().only
    WORK.mkdir(parents=True, exist_ok=True)
    if only:
        print(page("", [SECTIONS[only]()]))
    else:
        sections = [measure() for measure in SECTIONS.values()]
        (ROOT / "docs" / "benchmarks.md").write_text(page(introduction(), sections))


if __name__ == "__main__":
    main()
