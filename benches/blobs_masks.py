"""Drawn scenes with many objects. Run it to draw the example pictures again."""

import math
import string
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from runner import ROOT
from workloads import SEED, Array

Outline = Sequence[tuple[float, float]]


def discs(width: int, height: int, count: int, radii: tuple[int, int], specks: int = 0) -> Array:
    """Ellipses at any angle, of which some touch, and single pixels between them."""
    random = np.random.default_rng(SEED)
    mask: Array = np.zeros((height, width), np.uint8)
    for _ in range(count):
        centre = int(random.integers(width)), int(random.integers(height))
        long = int(random.integers(radii[0], radii[1] + 1))
        axes = long, round(long * random.uniform(0.7, 1))
        cv2.ellipse(mask, centre, axes, random.uniform(0, 180), 0, 360, 255, -1)
    mask[random.integers(height, size=specks), random.integers(width, size=specks)] = 255
    return mask


def coins() -> Array:
    """24 discs, with ragged rims and holes where their relief is dark."""
    level: Array = np.zeros((303, 384), np.float32)
    for index in range(24):
        cv2.circle(level, (40 + 61 * (index % 6), 45 + 70 * (index // 6)), 21 + index % 7, 1, -1)
    relief = smooth_noise(384, 303, 1.0)
    return as_mask(cv2.GaussianBlur(level, (0, 0), 1.5) * (1 + 0.3 * relief) + 0.14 * relief > 0.5)


def gravel(width: int, height: int) -> Array:
    """Grains that cover half the frame and run into each other."""
    grains = smooth_noise(width, height, 2.0) + 0.6 * smooth_noise(width, height, 1.1, stream=1)
    return as_mask(grains > 0)


def page(width: int, height: int) -> Array:
    """Lines of small print, in words of random letters."""
    random = np.random.default_rng(SEED)
    mask: Array = np.zeros((height, width), np.uint8)
    for baseline in range(16, height, 20):
        text = "".join(random.choice([*string.ascii_lowercase, *"     "], width // 4))
        cv2.putText(mask, text, (0, baseline), cv2.FONT_HERSHEY_SIMPLEX, 0.6, 255)
    return as_mask(mask >= 128)


def dots(width: int, height: int) -> Array:
    rows, columns = np.ogrid[:height, :width]
    return as_mask((rows % 2 == 0) & (columns % 2 == 0))


def noise(width: int, height: int, density: float) -> Array:
    return as_mask(np.random.default_rng(SEED).random((height, width)) < density)


def smooth_noise(width: int, height: int, sigma: float, stream: int = 0) -> Array:
    white = np.random.default_rng((SEED, stream)).standard_normal((height, width))
    blurred = cv2.GaussianBlur(white, (0, 0), sigma)
    return blurred / blurred.std()


def as_mask(lit: Array) -> Array:
    return lit.astype(np.uint8) * 255


def run_count(mask: Array) -> int:
    return int((np.diff(mask.astype(int), axis=1, prepend=0) > 0).sum())


@dataclass(frozen=True)
class Scene:
    title: str
    draw: Callable[[], Array]


SCENES_HD = [
    Scene("40 parts", lambda: discs(1920, 1080, 40, (30, 70), specks=10)),
    Scene("1,500 cells", lambda: discs(1920, 1080, 1500, (5, 12))),
    Scene("print", lambda: page(1920, 1080)),
    Scene("gravel", lambda: gravel(1920, 1080)),
    Scene("noise", lambda: noise(1920, 1080, 0.45)),
    Scene("dots", lambda: dots(1920, 1080)),
]
SCENES_UHD = [
    Scene("100 parts", lambda: discs(3840, 2160, 100, (40, 100))),
    Scene("6,000 cells", lambda: discs(3840, 2160, 6000, (5, 12))),
    Scene("print", lambda: page(3840, 2160)),
    Scene("noise", lambda: noise(3840, 2160, 0.45)),
]


def polar(radius: Callable[[int], float], corners: int, x: float = 0) -> Outline:
    angles = (2 * math.pi * corner / corners for corner in range(corners))
    return [(x + radius(i) * math.cos(a), radius(i) * math.sin(a)) for i, a in enumerate(angles)]


def circle(radius: float, x: float = 0, corners: int = 90) -> Outline:
    return polar(lambda _: radius, corners, x)


def bar(left: float, right: float, half: float, y: float = 0) -> Outline:
    return [(left, y - half), (right, y - half), (right, y + half), (left, y + half)]


def parts() -> Array:
    """Twelve machine parts on a light table, and seven specks of dust."""
    scale = 4
    shadow: Array = np.zeros((480 * scale, 640 * scale), np.uint8)

    def place(x: int, y: int, degrees: float, solid: list[Outline], holes: list[Outline]) -> None:
        turn = cv2.getRotationMatrix2D((0, 0), degrees, scale)[:, :2]
        for outline, level in [(one, 255) for one in solid] + [(one, 0) for one in holes]:
            corners: Any = np.array(outline) @ turn.T + (x * scale, y * scale)
            cv2.fillPoly(shadow, [corners.round().astype(np.int32)], level)

    thread = [
        (x, side * (8 + 3 * (x // 4 % 2))) for side in (1, -1) for x in range(-40, 72, 4)[::side]
    ]
    screw = [
        (x, side * (4 + 3 * (x // 4 % 2)) * min(1, (52 - x) / 20))
        for side in (1, -1)
        for x in range(-32, 53, 4)[::side]
    ]
    place(100, 98, 5, [polar(lambda i: 64 if i % 4 < 2 else 51, 56)], [circle(15)])
    place(256, 62, 12, [circle(36, corners=6)], [circle(17)])
    place(412, 78, -18, [bar(-62, -40, 22), thread], [])
    place(566, 92, 0, [circle(42)], [circle(21)])
    jaws = [bar(-125, -86, 12), circle(14, 96, 6)]
    place(300, 218, 16, [bar(-90, 90, 11), circle(30, -92), circle(25, 96)], jaws)
    place(92, 262, 200, [circle(48)], [circle(35), [(0, 0), (60, -34), (60, 34)]])
    place(92, 262, 20, [circle(17, corners=6)], [circle(8)])
    bracket = [(-50, -55), (-24, -55), (-24, 30), (60, 30), (60, 56), (-50, 56)]
    place(540, 252, 14, [bracket], [[(x + 44, y + 43) for x, y in circle(6)]])
    place(112, 402, 24, [screw, [(-46, -16), (-32, -6), (-32, 6), (-46, 16)]], [])
    place(286, 378, -32, [bar(-72, 72, 6), bar(60, 72, 26, 20)], [])
    wings = [
        (-48, -26),
        (-30, -30),
        (0, 0),
        (30, -30),
        (48, -26),
        (40, 0),
        (16, 22),
        (-16, 22),
        (-40, 0),
    ]
    place(430, 366, -20, [wings], [])
    place(562, 412, 0, [circle(27)], [circle(15)])

    cover = cv2.resize(shadow, (640, 480), interpolation=cv2.INTER_AREA) / 255
    for x, y, across, down in [
        (190, 150, 2, 2),
        (478, 168, 1, 1),
        (36, 344, 2, 1),
        (205, 312, 3, 2),
        (612, 196, 1, 2),
        (396, 446, 2, 2),
        (338, 128, 1, 1),
    ]:
        cover[y : y + down, x : x + across] = 0.9
    rows, columns = np.mgrid[:480, :640]
    light = 236 - ((columns - 300) ** 2 + (rows - 220) ** 2) / 4500
    return (light * (1 - cover) + 42 * cover).round().astype(np.uint8)


def as_a_camera_sees(scene: Array) -> Array:
    """The same parts in grey metal, under one lamp at the left, through a lens and with noise."""
    rows, columns = np.mgrid[:480, :640]
    light = 0.3 + 0.7 / (1 + ((columns - 90) ** 2 + 0.4 * (rows - 200) ** 2) / 260**2)
    seen = cv2.GaussianBlur((60 + 0.78 * scene) * light, (0, 0), 0.5)
    noise = np.random.default_rng(SEED).normal(0, 2.2, seen.shape)
    return (seen + noise).round().clip(0, 255).astype(np.uint8)


if __name__ == "__main__":
    for name, picture in ("parts.png", parts()), ("camera.png", as_a_camera_sees(parts())):
        cv2.imwrite(str(ROOT / "examples" / name), picture, [cv2.IMWRITE_PNG_COMPRESSION, 9])
