"""The features that the circuit and the software give, against scikit-image's."""

import json
import math
import os
import subprocess

import numpy as np
import pytest
from skimage import draw, measure


def scene():
    """Turned ovals, some with holes, and ragged blobs from noise."""
    rng = np.random.default_rng(1)
    mask = np.zeros((120, 160), bool)
    for index in range(8):
        centre = (20 + 40 * (index // 4), 20 + 40 * (index % 4))
        mask[draw.ellipse(*centre, 8, 17, rotation=math.radians(24 * index))] = True
        if index % 3 == 0:
            mask[draw.disk(centre, 3)] = False
    mask[84:] = rng.random((36, 160)) < 0.42
    return mask


@pytest.mark.parametrize("command", [["blobs"], ["sim", "blobs", "--lanes", "4"]])
def test_features_are_those_of_regionprops(command, tmp_path):
    mask, path = scene(), tmp_path / "scene.pgm"
    path.write_bytes(b"P5 160 120 255\n" + (255 * mask).astype(np.uint8).tobytes())
    flags = [path, "--features", "all", "--foreground", "light", "--json"]
    hullgen = os.path.abspath(os.environ["HULLGEN"])
    output = subprocess.run([hullgen, *command, *flags], capture_output=True, check=True).stdout
    blobs, regions = json.loads(output)["blobs"], measure.regionprops(measure.label(mask))
    assert len(blobs) == len(regions) > 30
    assert sum(blob["holes"] for blob in blobs) > 10
    for blob, region in zip(blobs, regions, strict=True):
        axes = [region.axis_major_length, region.axis_minor_length]
        assert blob["pixels"] == region.area
        assert blob["axes"] == pytest.approx(axes, abs=1e-6)
        assert blob["perimeter"] == pytest.approx(region.perimeter_crofton)
        assert blob["holes"] == 1 - region.euler_number
        assert blob["equivalent_diameter"] == pytest.approx(region.equivalent_diameter_area)
        if axes[0] > axes[1] + 1e-3 and abs(abs(region.orientation) - math.pi / 4) > 1e-9:
            # scikit-image measures from the axis of rows, and the other way round.
            difference = blob["orientation"] - (90 - math.degrees(region.orientation))
            assert (difference + 90) % 180 - 90 == pytest.approx(0, abs=1e-6)
