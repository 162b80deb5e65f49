//! A beat as the banks take it: every lane holds a point of the set.

use crate::circuits::Pair;
use crate::circuits::intake::{Intake, Lane};
use crate::geometry::Resolution;
use crate::hdl::{Module, Signal};

/// The comment beside a packed point in the Verilog.
pub const POINT_NOTE: &str = "{x, y}";

/// The bits of a packed point.
pub fn point_bits(board: Resolution) -> usize {
    board.x_bits() + board.y_bits()
}

/// `{x, y}`, which as a number orders points from left to right.
pub fn pack(point: Pair<'_>) -> Signal<'_> {
    point.x.module().concat([point.y, point.x])
}

pub fn unpack(point: Signal<'_>, board: Resolution) -> Pair<'_> {
    Pair { x: point.slice(board.y_bits()..point.width()), y: point.low(board.y_bits()) }
}

/// The flags that travel beside a beat.
#[derive(Clone, Copy)]
pub struct Strobes<'m> {
    pub valid: Signal<'m>,
    /// With `valid`: the first beat of a set.
    pub first: Signal<'m>,
    /// A pulse at the last beat, even if that holds no points.
    pub end: Signal<'m>,
}

impl<'m> Strobes<'m> {
    /// These flags `cycles` later, as `name_valid` and so on.
    pub fn after(self, cycles: usize, name: &str) -> Self {
        if cycles == 0 {
            return self;
        }
        let m = self.valid.module();
        let delay = |(flag, signal): (&str, Signal<'m>)| {
            let name = format!("{name}_{flag}");
            if cycles == 1 {
                return signal.delayed_reset(&name);
            }
            let pipe = m.reg_reset(&format!("{name}_pipe"), cycles, 0);
            pipe.set(m.concat([signal, pipe.low(cycles - 1)]));
            pipe.msb().named(&name)
        };
        let [valid, first, end] =
            [("valid", self.valid), ("first", self.first), ("end", self.end)].map(delay);
        Self { valid, first, end }
    }
}

pub struct Beat<'m> {
    pub strobes: Strobes<'m>,
    /// A packed point for each lane.
    pub points: Vec<Signal<'m>>,
}

impl<'m> Beat<'m> {
    /// The cycles from a beat's handshake until it shows here.
    pub fn delay(lanes: usize) -> usize {
        1 + usize::from(lanes > 1)
    }

    pub fn new(m: &'m Module, intake: &Intake<'m>) -> Self {
        let strobes = Strobes {
            valid: intake.valid & m.concat(intake.lanes.iter().map(|lane| lane.present)).any(),
            first: intake.first,
            end: intake.valid & intake.last,
        };
        if let [lane] = intake.lanes[..] {
            let point = pack(lane.point).named("lowest_point").note(POINT_NOTE);
            return Self { strobes, points: vec![point] };
        }
        m.section("An absent lane repeats the lowest present one, which cannot change the hull.");
        let lowest = lowest_present(&intake.lanes).named("lowest_point").note(POINT_NOTE);
        let points = intake.lanes.iter().enumerate().map(|(index, lane)| {
            let point =
                if index == 0 { lowest } else { lane.present.mux(pack(lane.point), lowest) };
            point.delayed(&format!("beat_point_{index}"))
        });
        Self { points: points.collect(), strobes: strobes.after(1, "beat") }
    }
}

/// A tree of two-way choices.
fn lowest_present<'m>(lanes: &[Lane<'m>]) -> Signal<'m> {
    let (lower, upper) = lanes.split_at(lanes.len() / 2);
    let Some(lane) = lower.first() else {
        return pack(upper[0].point);
    };
    let in_lower = lane.present.module().concat(lower.iter().map(|lane| lane.present)).any();
    in_lower.mux(lowest_present(lower), lowest_present(upper))
}
