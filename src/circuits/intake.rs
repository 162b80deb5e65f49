//! The front of an engine that takes point sets: registers each beat and finds faults.

use super::{Pair, Requests};
use crate::geometry::bits_for;
use crate::hdl::{Module, Part, Record, Signal, Stream, record};
use crate::protocols::Status;
use crate::protocols::sets::SetFormat;

/// A beat shows here one cycle after it is accepted. After a set's last beat no other is accepted
/// until the cycle after `resume`.
pub struct Intake<'m> {
    pub valid: Signal<'m>,
    /// With `valid`: no earlier beat of the set held a point.
    pub first: Signal<'m>,
    /// With `valid`: the set's last beat.
    pub last: Signal<'m>,
    /// With `valid`: the beat's number in its set. It wraps in a set that overflows, and is zero
    /// without a capacity.
    pub beat: Signal<'m>,
    pub lanes: Vec<Lane<'m>>,
    /// The set's first fault, or ok. It holds from the cycle after the last beat shows until the
    /// next set's first beat has shown.
    pub fault: Signal<'m>,
    /// A wire for the engine to drive: lets the next set in.
    pub resume: Signal<'m>,
}

/// One point of a beat. Its coordinates mean nothing unless it is present and on the grid.
#[derive(Clone, Copy)]
pub struct Lane<'m> {
    pub present: Signal<'m>,
    pub off_grid: Signal<'m>,
    pub point: Pair<'m>,
}

/// Whether sets are taken straight after reset, or only after the first `resume`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AfterReset {
    Ready,
    Waiting,
}

record! {
    struct SetBeat<'m> {
        /// x in [15:0] and y in [31:16] of each lane
        data,
        /// ends the set
        last,
        /// a bit for each byte that is present
        keep: Option<Signal<'m>>,
    }
}

record! {
    struct Inputs<'m> {
        set: Stream<'m, SetBeat<'m>>,
        /// lets the next set in
        resume,
    }
}

record! {
    /// The lanes are side by side in each field.
    struct Outputs<'m> {
        valid,
        /// no earlier beat of the set held a point
        first,
        last,
        point: Pair<'m>,
        present: Option<Signal<'m>>,
        off_grid,
        beat: Option<Signal<'m>>,
        fault,
    }
}

impl<'m> Intake<'m> {
    pub fn new(requests: Requests<'m>, format: SetFormat, after_reset: AfterReset) -> Self {
        let m = requests.valid.module();
        m.section("Takes one set, and then waits until it has been answered.");
        let resume = m.wire("resume", 1);
        let set = requests.map(|beat| SetBeat {
            data: beat.data,
            last: beat.last,
            keep: beat.side.get("s_axis_tkeep"),
        });
        let Outputs { valid, first, last, point, present, off_grid, beat, fault } =
            m.instance("intake", part(format, after_reset), Inputs { set, resume });

        let lane = |lane: usize| Lane {
            present: present.map_or(m.constant(1, 1), |present| present.bit(lane)),
            off_grid: off_grid.bit(lane),
            point: point.map(|all| {
                let width = all.width() / format.lanes;
                all.slice(lane * width..(lane + 1) * width)
            }),
        };
        let (beat, lanes) = (beat.unwrap_or(m.constant(1, 0)), (0..format.lanes).map(lane));
        Self { valid, first, last, beat, lanes: lanes.collect(), fault, resume }
    }

    /// Whether the first lane shows a point.
    pub fn has_point(&self) -> Signal<'m> {
        self.valid & self.lanes[0].present
    }
}

fn part<'m>(format: SetFormat, after_reset: AfterReset) -> Part<'m, Inputs<'m>, Outputs<'m>> {
    let SetFormat { resolution: grid, capacity, .. } = format;
    let limit =
        capacity.map(|points| format!(", or a point past the first {points}")).unwrap_or_default();
    let summary = format!(
        "Registers the beats of one point set, and keeps the set's first fault: a point off the {grid} grid{limit}."
    );
    Part::new("intake", summary, move |m, Inputs { set, resume }| {
        m.section("The handshake, and the beat one cycle later.");
        let SetBeat { data, last, keep } = set.payload;
        let open = m.reg_reset("open", 1, u64::from(after_reset == AfterReset::Ready));
        set.ready.assign(open);
        let accepted = (set.valid & open).named("accepted");
        m.when(accepted & last, || open.set(0)).else_when(resume, || open.set(1));
        let (valid, last) = (accepted.delayed_reset("valid"), last.delayed("last"));
        let words = data.fields(32);
        let points = || words.iter().map(|&word| Pair::from_word(word, grid));
        let point = Pair {
            x: m.concat(points().map(|point| point.x)),
            y: m.concat(points().map(|point| point.y)),
        };
        let kept = keep
            .map(|keep| m.concat(keep.fields(4).iter().map(|bytes| bytes.bit(0))).named("kept"));
        let present = kept.delayed("present");
        let off_grid = m.concat(words.iter().map(|&word| Pair::is_off_grid(word, grid)));
        let off_grid = kept.map_or(off_grid, |kept| off_grid & kept).delayed("off_grid");
        let point = point.delayed("point");

        m.section("The first fault sticks until the next set.");
        let lanes = present.unwrap_or(m.constant(1, 1));
        let first = m.reg_reset("first", 1, 1);
        let is_empty = (first & !lanes.any()).named("empty_so_far");
        m.when(valid, || first.set(last | is_empty));
        let counted = capacity.map(|capacity| count(m, capacity, [valid, last, lanes, off_grid]));
        let faults = counted.map(|(_, overflows)| (overflows, Status::Overflow)).into_iter();
        let faults = faults
            .chain([(off_grid.any(), Status::OutOfRange)])
            .chain(present.map(|_| (is_empty, Status::Empty)))
            .map(|(holds, status)| (holds, status.signal(m)));
        let fault = m.reg("fault", Status::BITS);
        let found = m.first_of(faults, Status::Ok.signal(m));
        m.when(valid & (first | !fault.any()), || fault.set(found));
        let beat = counted.map(|(beat, _)| beat);
        Outputs { valid, first, last, point, present, off_grid, beat, fault }
    })
}

/// The beat's number, and whether its first fault is a point past the `capacity`.
fn count<'m>(
    m: &'m Module,
    capacity: usize,
    [valid, last, present, off_grid]: [Signal<'m>; 4],
) -> (Signal<'m>, Signal<'m>) {
    let lanes = present.width();
    let (full_beats, excess_lane) = (capacity / lanes, capacity % lanes);
    let beat = m.reg_reset("beat", bits_for(full_beats as u64), 0);
    m.when(valid, || beat.set(last.mux(0, beat + 1)));
    let limit = m.parameter("FULL_BEATS", beat.width(), full_beats as u64);
    let at_limit = beat.eq(limit.note("the whole beats that the core holds")).named("at_limit");
    let mut overflows =
        at_limit & present.slice(excess_lane..lanes).any() & !off_grid.low(excess_lane + 1).any();
    if lanes > 1 {
        let past = m.reg_reset("past_limit", 1, 0).note("only absent lanes have passed the limit");
        m.when(valid, || past.set(!last & (past | at_limit)));
        overflows = overflows | (past & present.any());
    }
    (beat, overflows.named("overflows"))
}
