"""Generates each engine and runs its cocotb test from streams.py in Icarus."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

HULLGEN = Path(os.environ.get("HULLGEN", "target/debug/hullgen")).resolve()

DESIGNS = [
    ("point_sets", "wrap --resolution 40x30 --points 12"),
    ("point_sets", "quadwrap --resolution 40x30 --points 12 --digits 4 --reset async-low"),
    ("point_sets", "slope --resolution 40x30 --points 12 --lanes 2"),
    ("point_sets", "slope --resolution 8x6 --directions exact"),
    ("point_sets", "scanline --resolution 40x30 --lanes 4 --reset sync-low"),
    ("video", "scanline --resolution 16x10 --video --lanes 2"),
    ("blobs", "blobs --resolution 12x8 --lanes 2"),
    ("operations", "asc --resolution 6x5 --points 8"),
    ("ranks", "ranknet --inputs 3 --bits 8"),
]


@pytest.mark.parametrize(("test", "design"), DESIGNS)
def test_core(test, design, tmp_path):
    run_in_icarus("streams", test, design, tmp_path)


def run_in_icarus(module, test, design, tmp_path, suffix=""):
    """Runs one cocotb test on the core, or on the module with its name and `suffix`."""
    assert shutil.which("iverilog"), "install Icarus with: sudo apt-get install iverilog"
    assert HULLGEN.exists(), "build hullgen with: cargo build"
    command = [HULLGEN, "generate", *design.split(), "--out", tmp_path, "--json"]
    top = json.loads(subprocess.check_output(command))["top"] + suffix

    runner = get_runner("icarus")
    runner.build(
        sources=sorted((tmp_path / "rtl").glob("*.v")),
        hdl_toplevel=top,
        build_dir=tmp_path / "build",
        timescale=("1ns", "1ns"),
    )
    results = runner.test(
        test_module=module,
        hdl_toplevel=top,
        testcase=test,
        seed=1,
        extra_env={"HULLGEN_SETTINGS": str(tmp_path / "hullgen.toml")},
    )
    assert get_results(results) == (1, 0)
