//! A beat as the banks take it: every lane holds a point of the set.

use crate::circuits::Pair;
use crate::circuits::intake::{Intake, Lane};
use crate::hdl::{Module, Record, Signal, record};

/// `{x, y}`: a key that orders points from left to right, and each column by rising y.
pub fn left_to_right(point: Pair<'_>) -> Signal<'_> {
    point.x.module().concat([point.y, point.x])
}

/// Each lane's point, from coordinates that have a field for each lane.
pub fn points_of(beat: Pair<'_>, lanes: usize) -> Vec<Pair<'_>> {
    let [xs, ys] = [beat.x, beat.y].map(|all| all.fields(all.width() / lanes));
    xs.into_iter().zip(ys).map(|(x, y)| Pair { x, y }).collect()
}

record! {
    /// When a beat counts.
    #[derive(Copy)]
    pub struct Timing<'m> {
        valid,
        /// with valid: forget the earlier beats
        first,
    }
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
    pub fn timing(self) -> Timing<'m> {
        Timing { valid: self.valid, first: self.first }
    }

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
    /// A field for each lane.
    pub points: Pair<'m>,
}

impl<'m> Beat<'m> {
    /// The cycles from a beat's handshake until it shows here.
    pub fn delay(lanes: usize) -> usize {
        1 + usize::from(lanes > 1)
    }

    pub fn new(m: &'m Module, intake: &Intake<'m>) -> Self {
        let Intake { valid, first, last, ref lanes, .. } = *intake;
        let strobes = Strobes { valid, first, end: valid & last };
        if let [lane] = lanes[..] {
            return Self { strobes, points: lane.point };
        }
        m.section("An absent lane repeats the lowest present one, which cannot change the hull.");
        let present = m.concat(lanes.iter().map(|lane| lane.present)).named("present");
        let is_lowest = lowest_of(present).named("is_lowest").fields(1);
        let filled = |axis: &str, of: fn(&Lane<'m>) -> Signal<'m>| {
            let lowest = m.one_hot(is_lowest.iter().copied().zip(lanes.iter().map(of)));
            let lowest = lowest.named(&format!("lowest_{axis}"));
            let others = lanes[1..].iter().map(|lane| lane.present.mux(of(lane), lowest));
            m.concat([lowest].into_iter().chain(others)).named(&format!("filled_{axis}"))
        };
        let points =
            Pair { x: filled("x", |lane| lane.point.x), y: filled("y", |lane| lane.point.y) };
        let strobes = Strobes { valid: valid & present.any(), ..strobes };
        Self { points: points.delayed("beat"), strobes: strobes.after(1, "beat") }
    }
}

/// Of `flags`, only the lowest that is high.
pub fn lowest_of(flags: Signal<'_>) -> Signal<'_> {
    flags.module().concat((0..flags.width()).map(|index| match index {
        0 => flags.bit(0),
        _ => flags.bit(index) & !flags.low(index).any(),
    }))
}
