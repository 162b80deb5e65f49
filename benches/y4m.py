"""`hullgen blobs` on 1080p Y4M video."""

from collections.abc import Callable

import blobs_masks
import cv2
import numpy as np
from report import Section, Target, paragraph, rounded, table
from runner import HULLGEN, WORK, cost, host, run, say
from workloads import SEED, Array

WIDTH, HEIGHT, FRAMES = 1920, 1080, 100
GOAL = 100

METHOD = """\
Each row is `hullgen blobs VIDEO.y4m` on {frames} frames of {width}x{height} in 4:2:0, with the
default threshold, from the page cache to a pipe. The rate is by the CPU time of the whole command,
the least of three runs on one core of {host}. `benches/y4m.py` draws the scenes, adds noise and
moves them a little in each frame. With only noise, every frame is searched for a threshold.
"""


def parts() -> Array:
    return cv2.resize(blobs_masks.parts(), (WIDTH, HEIGHT), interpolation=cv2.INTER_LINEAR)


def nuclei() -> Array:
    return 40 + cv2.GaussianBlur(blobs_masks.discs(WIDTH, HEIGHT, 1000, (4, 9)), (0, 0), 1) // 3


def nothing() -> Array:
    return np.full((HEIGHT, WIDTH), 40, np.uint8)


SCENES: dict[str, Callable[[], Array]] = {"parts": parts, "nuclei": nuclei, "only noise": nothing}


def film(scene: Array) -> None:
    noise = np.random.default_rng(SEED).normal(0, 3, scene.shape)
    noisy = (scene + noise).clip(0, 255).round().astype(np.uint8)
    with (WORK / "video.y4m").open("wb") as file:
        file.write(f"YUV4MPEG2 W{WIDTH} H{HEIGHT} F30:1 Ip A1:1 C420jpeg\n".encode())
        for frame in range(FRAMES):
            luma = np.roll(noisy, 3 * frame, axis=1)
            file.write(b"FRAME\n" + luma.tobytes() + bytes([128]) * (luma.size // 2))


def section() -> Section:
    rows, targets = [], []
    for title, scene in SCENES.items():
        say(f"timing a video of {title}")
        film(scene())
        lines = run(HULLGEN, "blobs", "video.y4m").splitlines()
        blobs = sum(line[0].isdigit() for line in lines) / FRAMES
        spent = cost("blobs video.y4m")
        rate = FRAMES / spent.seconds
        rows.append((title, f"{blobs:,.0f}", rounded(rate), f"{spent.megabytes:.0f} MB"))
        what, goal = f"`hullgen blobs` on 1080p Y4M of {title}", f"{GOAL} frames a second"
        targets.append(Target(what, goal, rounded(rate), rate >= GOAL))
    (WORK / "video.y4m").unlink()
    method = METHOD.format(frames=FRAMES, width=WIDTH, height=HEIGHT, host=host())
    heading = ("Scene", "Blobs a frame", "Frames a second", "Peak memory")
    return Section("Video files", f"{paragraph(method)}\n{table(heading, rows)}", targets)
