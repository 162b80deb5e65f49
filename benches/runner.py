"""Runs hullgen and other programs, and measures them."""

import json
import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target" / "benchmark"
HULLGEN = Path(os.environ.get("HULLGEN", ROOT / "target" / "release" / "hullgen")).resolve()


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def run(*command: object, stdin: str = "", allowed: tuple[int, ...] = (0,)) -> str:
    """Both output streams of a command, standard output first."""
    words = [str(word) for word in command]
    done = subprocess.run(words, cwd=WORK, input=stdin, capture_output=True, text=True)
    if done.returncode not in allowed:
        raise SystemExit(f"{' '.join(words[:12])} failed:\n{done.stderr}")
    return done.stdout + done.stderr


def hullgen(arguments: str, allowed: tuple[int, ...] = (0,)) -> Any:
    """The JSON object that a hullgen command prints."""
    printed = run(HULLGEN, *arguments.split(), "--json", allowed=allowed)
    return json.JSONDecoder().raw_decode(printed)[0]


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def cost(arguments: str, repeats: int = 3) -> Cost:
    """The median wall time and the peak memory of a hullgen command."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        # A child of this process would start out with its peak memory.
        run("/usr/bin/time", "-f", "%M", "-o", "peak.txt", HULLGEN, *arguments.split())
        times.append(time.perf_counter() - start)
    return Cost(statistics.median(times), int((WORK / "peak.txt").read_text()) * 1024 / 1e6)


def tool_versions() -> dict[str, str]:
    return {tool["name"]: tool["version"] for tool in hullgen("doctor")["tools"] if tool["version"]}
