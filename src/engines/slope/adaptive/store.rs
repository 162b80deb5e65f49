//! The set, a beat to a word of block RAM.

use crate::circuits::Pair;
use crate::engines::slope::beat::Timing;
use crate::hdl::{Part, Record, record};

/// The cycles from `read` to `points`. Block RAM is slow to answer, so a register follows it.
pub const READ_DELAY: usize = 2;

record! {
    pub struct Inputs<'m> {
        write: Timing<'m>,
        /// a field for each lane
        beat: Pair<'m>,
        read,
    }
}

record! {
    pub struct Outputs<'m> {
        /// with read: the set's last beat
        at_end,
        points: Pair<'m>,
    }
}

pub fn store<'m>(depth: usize) -> Part<'m, Inputs<'m>, Outputs<'m>> {
    let summary = format!(
        "Holds the beats of one set, and reads them back in order while read is high. Each shows \
         {READ_DELAY} cycles later."
    );
    Part::new("store", summary, move |m, Inputs { write, beat, read }| {
        let word = beat.packed();
        let beats = m.memory("beats", word.width(), depth);

        m.section(
            "Writing. A set that overflows is refused, so what it overwrites does not matter.",
        );
        let latest = m.reg("latest", beats.address_width()).note("the address last written");
        let place = write.first.mux(0, latest + 1).named("place");
        beats.write(write.valid, place, word);
        m.when(write.valid, || latest.set(place));

        m.section("Reading.");
        let address = m.reg("address", beats.address_width());
        address.set(read.mux(address + 1, 0));
        let points = beat.unpacked_like(beats.read("word", read, address)).delayed("points");
        Outputs { at_end: address.eq(latest), points }
    })
}
