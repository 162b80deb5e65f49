//! The ground beside the objects of a frame's first line.

use super::{Background, sample_pitch};
use crate::hdl::{Part, Signal, record};

const SUMMARY: &str = "\
Samples a frame's first line, and gives the level of the ground while the second line passes.

The ground is the darkest of three samples to the left or of three to the right, whichever is \
lighter. So a ramp of light is ground, and only what stands out on both sides is an object.";

record! {
    pub struct Inputs<'m> {
        /// the beat moves on
        steps,
        /// the beat is the first line's first
        restarts,
        starts_line,
        /// the beat is in the first line
        is_first,
        /// that of the beat's leftmost pixel
        level,
    }
}

record! {
    pub struct Outputs<'m> {
        /// for this beat, if it is in the second line
        ground,
    }
}

pub fn part<'m>(stage: Background) -> Part<'m, Inputs<'m>, Outputs<'m>> {
    let pitch = sample_pitch(stage.format.resolution);
    Part::new("background_first_line", SUMMARY, move |m, inputs: Inputs<'m>| {
        let Inputs { steps, restarts, starts_line, is_first, level } = inputs;
        m.section(format!(
            "A block is {pitch} columns. The first line shifts a sample in where a block starts, and the \
             second shifts white in where one ends."
        ));
        let shifts = match (pitch / stage.format.lanes).ilog2() as usize {
            0 => steps,
            bits => {
                let next_place = m.reg("next_place", bits);
                let place =
                    starts_line.mux(0, next_place).named("place").note("in the block, in beats");
                m.when(steps, || next_place.set(place + 1));
                (steps & is_first.mux(!place.any(), place.all())).named("shifts")
            }
        };
        let sample = is_first.mux(level, 255).named("sample");

        m.section("The darkest of each three samples in a row, oldest first, and of the latest two and one.");
        let blocks = (stage.format.resolution.width() as usize).div_ceil(pitch);
        let mut darkest =
            Vec::from_iter((0..blocks).map(|block| m.reg(&format!("of_three_{block}"), 8)));
        darkest.extend([m.reg("of_two", 8), m.reg("of_one", 8), m.constant(8, 255)]);
        let darker = |earlier: Signal<'m>| (restarts | sample.lt(earlier)).mux(sample, earlier);
        m.when(shifts, || {
            darkest[..blocks].windows(2).for_each(|pair| pair[0].set(pair[1]));
            darkest[blocks - 1].set(darker(darkest[blocks]));
            darkest[blocks].set(darker(darkest[blocks + 1]));
            darkest[blocks + 1].set(sample);
        });
        let (left, right) = (darkest[0], darkest[3]);
        Outputs { ground: left.lt(right).mux(right, left) }
    })
}
