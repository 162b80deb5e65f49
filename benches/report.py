"""The parts of the Markdown page."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Target:
    """A goal of the project. It is printed after a run, and stays out of the manual."""

    what: str
    goal: str
    measured: str
    met: bool


@dataclass(frozen=True)
class Section:
    title: str
    text: str
    targets: list[Target] = field(default_factory=list)


def table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [heading, ["---"] * len(heading), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def rounded(value: float) -> str:
    """Three significant digits, without an exponent."""
    short = float(f"{value:.3g}")
    return f"{short:,.0f}" if short >= 100 else f"{short:g}"


def duration(seconds: float) -> str:
    unit, scale = ("s", 1.0) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6)
    return f"{rounded(seconds * scale)} {unit}"


def paragraph(text: str) -> str:
    """Each paragraph of `text`, filled to the manual's width."""
    parts = text.strip().split("\n\n")
    return "\n\n".join(textwrap.fill(part, 100, break_on_hyphens=False) for part in parts) + "\n"


def updated(page: str, introduction: str, section: Section) -> str:
    """The page with `section` in place of the one of the same title, or else at its end."""
    _, *parts = re.split(r"\n^## (.*)\n\n", page, flags=re.MULTILINE)
    texts = dict(zip(parts[::2], parts[1::2], strict=True)) | {section.title: section.text}
    return "\n".join([introduction, *(f"## {title}\n\n{text}" for title, text in texts.items())])


def scorecard(section: Section) -> str:
    verdicts = {True: "met   ", False: "MISSED"}
    return "".join(
        f"{verdicts[target.met]}  {target.what}: {target.measured}; the goal is {target.goal}\n"
        for target in section.targets
    )
