"""Generates cores with `--bus axi-lite`, and runs their cocotb tests from registers.py."""

import pytest
from test_cores import run_in_icarus

DESIGNS = [
    ("sets_by_register", "wrap --resolution 40x30 --points 6 --digits 4 --reset async-low"),
    ("blobs_follow_their_settings", "blobs --resolution 8x6"),
    ("sets_by_register", "slope --resolution 40x30 --points 9 --lanes 4"),
    ("operations_until_full", "asc --resolution 6x5 --points 6 --digits 4"),
    ("video_to_registers", "scanline --resolution 8x6 --video --lanes 2 --reset sync-low"),
]


@pytest.mark.parametrize(("test", "design"), DESIGNS)
def test_registers(test, design, tmp_path):
    run_in_icarus("registers", test, f"{design} --bus axi-lite", tmp_path, "_axil")
