//! The set, a beat to a word of block RAM.

use super::Adaptive;
use crate::engines::slope::beat::{POINT_NOTE, point_bits};
use crate::error::Result;
use crate::hdl::{Circuit, Module};

/// The cycles from `read` to `points`. Block RAM is slow to answer, so a register follows it.
pub const READ_DELAY: usize = 2;

pub fn circuit(Adaptive { board, lanes, points, .. }: Adaptive) -> Result<Circuit> {
    let (width, depth) = (lanes * point_bits(board), points.div_ceil(lanes));
    let m = Module::new(
        "store",
        format!(
            "Holds the beats of one set, and reads them back in order while read is high. Each \
             shows {READ_DELAY} cycles later."
        ),
    );
    let write = m.input("write", 1);
    let first = m.input("first", 1).note("with write: the set's first beat");
    let beat = m.input("beat", width).note(format!("{POINT_NOTE} for each lane"));
    let read = m.input("read", 1);
    let beats = m.memory("beats", width, depth);

    m.section("Writing. A set that overflows is refused, so what it overwrites does not matter.");
    let latest = m.reg("latest", beats.address_width()).note("the address last written");
    let place = first.mux(0, latest + 1).named("place");
    beats.write(write, place, beat);
    m.when(write, || latest.set(place));

    m.section("Reading.");
    let address = m.reg("address", beats.address_width());
    address.set(read.mux(address + 1, 0));
    m.output("at_end", address.eq(latest)).note("with read: the set's last beat");
    m.output("points", beats.read("word", read, address).delayed("points"));
    m.finish()
}
