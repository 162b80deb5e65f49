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


@pytest.mark.parametrize("command", ["blobs", "sim blobs --measure"])
def test_blobs(command, tmp_path):
    noise = cv2.GaussianBlur(np.random.default_rng(1).standard_normal((120, 160)), (0, 0), 1.2)
    mask = (noise > 0.6 * noise.std()).astype(np.uint8) * 255
    cv2.imwrite(str(tmp_path / "mask.png"), mask)
    blobs = hullgen(*command.split(), tmp_path / "mask.png", "--foreground", "light")["blobs"]
    count, labels = cv2.connectedComponents(mask)
    assert len(blobs) == count - 1 > 50
    for blob in blobs:
        x, y = blob["hull"][0]
        pixels = np.argwhere(labels == labels[y, x])[:, ::-1]
        assert_same_areas(blob["measures"], pixels)
        corners = np.concatenate([pixels + step for step in [(0, 0), (1, 0), (0, 1), (1, 1)]])
        area = cv2.contourArea(cv2.convexHull(corners.astype(np.int32)))
        assert blob["solidity"] == len(pixels) / area <= 1
