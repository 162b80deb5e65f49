"""The parts of the Markdown page."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Target:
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


def page(introduction: str, sections: Sequence[Section]) -> str:
    targets = [target for section in sections for target in section.targets]
    rows = [(t.what, t.goal, t.measured, "yes" if t.met else "**no**") for t in targets]
    summary = Section("Targets", table(("What", "Target", "Measured", "Met"), rows))
    parts = [f"## {section.title}\n\n{section.text}" for section in (summary, *sections)]
    return "\n".join([introduction, *parts])
