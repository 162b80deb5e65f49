//! The queue, and the counter that picks one lane of its oldest beat.

use super::Lanes;
use crate::circuits::{Pair, Requests, Sidebands, Transfer};
use crate::geometry::Resolution;
use crate::hdl::{Module, Part, Record, Signal, Stream, record};

const KEEP: &str = "s_axis_tkeep";

const SUMMARY: &str = "\
Takes a set at the full width of the bus, and hands it on one point a cycle. The bus is then free \
for other cores, and the next set can wait here while this core works.

Absent lanes are dropped. If a set's last beat has no point, one absent lane ends the set.";

record! {
    /// The lanes are side by side in each field.
    #[derive(Copy)]
    struct Points<'m> {
        /// the top bit of a coordinate stands for all those beyond the grid's
        point: Pair<'m>,
        present,
        /// ends the set
        last,
    }
}

/// `sets` in beats of one lane, with `tkeep`.
pub(super) fn unpacked(stage: Lanes, sets: Requests<'_>) -> Requests<'_> {
    let (m, beat) = (sets.valid.module(), sets.payload.clone());
    m.section("Each set waits here until the core is free.");
    let wide = sets.map(|beat| narrowed(&beat, stage.0.resolution).named("wide"));
    let part = Part::new("unpacker", SUMMARY, move |m, wide| describe(m, stage, wide));
    m.instance("unpacked", part, wide).map(|Points { point, present, last }| Transfer {
        data: point.word(),
        last,
        side: Sidebands(vec![(KEEP, present.repeat(4))]),
        ..beat
    })
}

/// Only the bits of `beat` that matter. A point off the grid stays off it.
fn narrowed<'m>(beat: &Transfer<'m>, grid: Resolution) -> Points<'m> {
    let (m, coordinates) = (beat.data.module(), beat.data.fields(16));
    let axis = |axis: usize, bits: usize| {
        let cut = |whole: &Signal<'m>| match bits {
            16 => *whole,
            _ => m.concat([whole.low(bits), whole.slice(bits..16).any()]),
        };
        m.concat(coordinates.iter().skip(axis).step_by(2).map(cut))
    };
    let keep = beat.side.get(KEEP).expect("a bus of several lanes has tkeep");
    Points {
        point: Pair { x: axis(0, grid.x_bits()), y: axis(1, grid.y_bits()) },
        present: m.concat(keep.fields(4).iter().map(|bytes| bytes.bit(0))),
        last: beat.last,
    }
}

fn describe<'m>(
    m: &'m Module,
    stage: Lanes,
    incoming: Stream<'m, Points<'m>>,
) -> Stream<'m, Points<'m>> {
    let beats = incoming.queue("set_queue", stage.depth());
    let (beat, lanes) = (beats.payload, stage.0.lanes);

    m.section("One lane of the oldest beat is on offer. A set ends with its last point.");
    let lane = m.reg_reset("lane", lanes, 1).note("one-hot");
    let of_lane = |all: Signal<'m>| {
        m.one_hot(lane.fields(1).into_iter().zip(all.fields(all.width() / lanes)))
    };
    let followed = m.concat((1..lanes).map(|at| beat.present.slice(at..lanes).any()));
    let has_more = (lane.low(lanes - 1) & followed.named("followed")).any();
    let (present, last) = ((lane & beat.present).any(), beat.last & !has_more);
    let own = Points {
        point: beat.point.map(of_lane),
        present: present.named("has_point"),
        last: last.named("ends_set"),
    };
    let points = Stream::new("point", beats.valid & (own.present | own.last), own);

    m.section("An absent lane takes its cycle too.");
    let ends_beat = (lane.msb() | own.last).named("ends_beat");
    beats.ready.assign(points.ready & ends_beat);
    let next_lane = lane.low(lanes - 1).scaled(1);
    m.when(beats.valid & points.ready, || lane.set(ends_beat.mux(1, next_lane)));
    points
}
