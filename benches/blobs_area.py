"""The `blobs` designs that are routed, and what each optional stage costs."""

import routing
from report import Target
from routing import ECP5, Goal

SMALL_ECP5 = "ulx3s-25f"

HD = Goal("blobs --resolution 1920x1080 --lanes 2", SMALL_ECP5, 90, 5000)
# The critical paths of seeds 1 to 3 guided the design, so three more follow.
UHD = Goal("blobs --resolution 3840x2160 --lanes 8", ECP5, 100, 6000, seeds=6, by_median=True)
UHD_WIDE = Goal("blobs --resolution 3840x2160 --lanes 32", ECP5, 100, is_target=False, seeds=1)
BACKGROUND = Goal(f"{HD.design} --background", HD.board, HD.mhz, is_target=False)
COLOUR = Goal(f"{HD.design} --colour", HD.board, HD.mhz, is_target=False)
BELT = Goal(
    "blobs --resolution 2048x256 --lanes 2 --continuous --features all --measure",
    "ulx3s-45f",
    90,
    with_link=True,
)

GOALS = [
    Goal("blobs --resolution 640x480 --labels 64 --pool 512", "icebreaker", 25.2, 5280),
    HD,
    BACKGROUND,
    COLOUR,
    Goal(f"{HD.design} --measure", SMALL_ECP5, 90, with_link=True),
    BELT,
    UHD,
    UHD_WIDE,
]

# The LUTs and the DSPs that each may add to the plain design.
ALLOWANCES = {BACKGROUND: (500, 0), COLOUR: (300, 6)}


def stage_targets() -> list[Target]:
    plain, targets = routing.routed(HD), []
    for goal, (most_luts, most_dsps) in ALLOWANCES.items():
        staged = routing.routed(goal)
        if plain and staged:
            luts, dsps = staged.luts - plain.luts, staged.dsps - plain.dsps
            wanted = f"at most {most_luts} more LUTs and {most_dsps} DSPs, and no lower clock"
            measured = f"{luts:+} LUTs, {dsps:+} DSPs, {staged.mhz - plain.mhz:+.1f} MHz"
            met = luts <= most_luts and dsps <= most_dsps and staged.mhz >= plain.mhz
            targets.append(Target(f"`{goal.design}`", wanted, measured, met))
    return targets
