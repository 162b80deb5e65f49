//! The clockwork that keeps the calipers and the serial units in step.

use super::Size;
use crate::geometry::bits_for;
use crate::hdl::{Part, record};

record! {
    pub struct Inputs<'m> {
        /// the first beat follows
        starts,
        /// this beat is the last
        is_done,
        /// the box's width plus its height, a cycle after the first beat
        extent,
    }
}

record! {
    #[derive(Copy)]
    pub struct Pace<'m> {
        /// a round ends, and its results are valid
        beat,
        /// the cycle after: the serial units take their operands
        loads,
        /// a cycle for each bit of a product
        multiplies,
        /// a cycle for each bit of a length
        roots,
    }
}

/// For hulls up to the size `largest`.
pub fn part<'m>(largest: Size) -> Part<'m, Inputs<'m>, Pace<'m>> {
    let summary = format!(
        "Paces the rounds. Their length follows from the bits of the hull's width plus height, \
         and is {} to {} cycles.",
        Size::SMALLEST.round(),
        largest.round()
    );
    Part::new("measure_rounds", summary, move |m, Inputs { starts, is_done, extent }| {
        let width = bits_for(largest.round() - 1);
        // The beat is a round's last cycle, and comes from a register.
        let before_beat = |size: Size| size.round() - 2;

        m.section("The last tick of each job, from the highest bit of the extent.");
        let extent = extent.delayed("held_extent");
        let by_size = |tick: &dyn Fn(Size) -> u64| {
            let larger = (Size::SMALLEST.bits..largest.bits).rev();
            let case = |bit| (extent.bit(bit), m.constant(width, tick(Size { bits: bit + 1 })));
            m.first_of(
                larger.map(case).collect::<Vec<_>>(),
                m.constant(width, tick(Size::SMALLEST)),
            )
        };
        let (multiply_end, root_end) = (m.reg("multiply_end", width), m.reg("root_end", width));
        let round_end = m.reg_reset("round_end", width, before_beat(Size::SMALLEST));
        m.when(starts.delayed_by("has_extent", 3), || {
            multiply_end.set(by_size(&|size| size.product_bits() as u64));
            root_end.set(by_size(&|size| size.length_bits() as u64));
            round_end.set(by_size(&before_beat));
        });

        m.section("Count the ticks of a round.");
        let (tick, runs) = (m.reg("tick", width), m.reg_reset("runs", 1, 0));
        let beat = (starts | (runs & tick.eq(round_end))).delayed_reset("beat");
        let loads = (beat & !is_done).delayed("loads");
        tick.set(beat.mux(0, tick + 1));
        m.when(beat, || runs.set(!is_done));
        let until = |name, end| {
            let works = m.reg(name, 1);
            m.when(loads, || works.set(1)).else_when(tick.eq(end), || works.set(0));
            works
        };
        let (multiplies, roots) = (until("multiplies", multiply_end), until("roots", root_end));
        Pace { beat, loads, multiplies, roots }
    })
}
