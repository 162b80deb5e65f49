"""Compares the areas of `--measure` with OpenCV's. Rectangles often tie, so angles may differ."""

import json
import os
import subprocess
from pathlib import Path

import pytest

try:
    import cv2
    import numpy as np
except ImportError as missing:
    raise ImportError("install OpenCV with: pip install -r testbench/requirements.txt") from missing

HULLGEN = Path(os.environ.get("HULLGEN", "target/debug/hullgen")).resolve()
STEP = 1 / 256
# OpenCV's calipers work in 32-bit floats.
FLOAT_ERROR = 1e-4


def hullgen(*arguments):
    assert HULLGEN.exists(), "build hullgen with: cargo build"
    return json.loads(subprocess.check_output([HULLGEN, *arguments, "--json"]))


def assert_same_areas(measures, points):
    hull = cv2.convexHull(np.array(points, np.int32))
    assert measures["area"] == cv2.contourArea(hull)
    _, (width, height), _ = cv2.minAreaRect(hull)
    along, across = measures["rectangle"]
    least, most = along * across, (along + STEP) * (across + STEP)
    assert least * (1 - FLOAT_ERROR) <= width * height <= most * (1 + FLOAT_ERROR)


@pytest.mark.parametrize("command", ["hull", "sim slope"])
def test_point_sets(command, tmp_path):
    rng = np.random.default_rng(1)
    sizes = [(side, count) for side in (4, 40, 2000) for count in (1, 2, 3, 5, 12, 60)] * 4
    sets = [rng.integers(0, side, (count, 2)) for side, count in sizes]
    files = [tmp_path / f"{index}.csv" for index in range(len(sets))]
    for file, points in zip(files, sets, strict=True):
        np.savetxt(file, points, "%d", ",", header="x,y", comments="")
    frames = hullgen(*command.split(), *files, "--measure")["frames"]
    for frame, points in zip(frames, sets, strict=True):
        assert_same_areas(frame["measures"], points)
