//! The estimates of one line, which come back a line after they went in.

use super::Background;
use crate::hdl::{Part, Signal, Stream, record};

const SUMMARY: &str = "\
Holds each column's estimate of the background for one line, and blends it with its two neighbours.

It is a plain delay of a line's beats, and knows no columns. After a line of the wrong length the \
frame is malformed anyway, and the next frame starts from its own first line.";

record! {
    pub struct Inputs<'m> {
        /// the beat that `smoothed` belongs to moves on
        steps,
        starts_line,
        ends_line,
        /// each beat's new estimates, in order
        updated: Stream<'m, Signal<'m>>,
    }
}

record! {
    pub struct Outputs<'m> {
        /// for each lane: (left + 2 own + right) / 4 of the line above
        smoothed,
    }
}

pub fn part<'m>(stage: Background) -> Part<'m, Inputs<'m>, Outputs<'m>> {
    Part::new("background_line", SUMMARY, move |m, inputs: Inputs<'m>| {
        let Inputs { steps, starts_line, ends_line, updated } = inputs;
        let (line_beats, width) = (stage.format.line_beats(), updated.payload.width());
        updated.ready.assign(1);
        let (mut source, mut held) = (updated.payload, line_beats);
        if stage.is_pipelined() {
            m.section("A ring in RAM. It is read three beats ahead, so that a slow read ends in a register.");
            let depth = line_beats.next_power_of_two();
            let ring = m.memory("estimates", width, depth);
            let write_at = m.reg_reset("write_at", ring.address_width(), 0);
            let read_at =
                m.reg_reset("read_at", ring.address_width(), (depth + 3 - line_beats) as u64);
            ring.write(updated.valid, write_at, updated.payload);
            (source, held) = (ring.read("fetched", steps, read_at), 2);
            m.when(updated.valid, || write_at.set(write_at + 1));
            m.when(steps, || read_at.set(read_at + 1));
        }

        m.section("The estimates above this beat, above the next ones, and just left of this one.");
        let above = Vec::from_iter((0..held).map(|ahead| m.reg(&format!("above_{ahead}"), width)));
        let bits = width / stage.format.lanes;
        let (own, passed) = (above[0].fields(bits), m.reg("passed", bits));
        let (first, last) = (own[0], own[own.len() - 1]);
        m.when(steps, || {
            above
                .iter()
                .zip(above[1..].iter().chain([&source]))
                .for_each(|(word, &next)| word.set(next));
            passed.set(last);
        });

        m.section("The blend. At either end of a line, a column is its own neighbour.");
        let left = starts_line.mux(first, passed).named("left");
        let right = ends_line.mux(last, above[1 % held].low(bits)).named("right");
        let row = [&[left], &own[..], &[right]].concat();
        let blend = |(lane, three): (usize, &[Signal<'m>])| {
            let [left, own, right] =
                [three[0], three[1].scaled(1), three[2]].map(|term| term.zext(bits + 2));
            (left + own + right).named(&format!("blend_{lane}")).slice(2..bits + 2)
        };
        Outputs { smoothed: m.concat(row.windows(3).enumerate().map(blend)) }
    })
}
