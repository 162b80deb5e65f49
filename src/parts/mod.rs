//! The papers' circuits, for designs of your own. They are the ones that the engines are made of.
//!
//! In each module, `instance` puts the circuit into the [`Module`] that its
//! inputs belong to, and a software twin gives the same answers. The `name` of an instance starts
//! those of its wires. A wrong size is reported by [`finish`](crate::hdl::Module::finish).

pub mod angle_units;
pub mod cell_array;
pub mod maxnet;
pub mod ranknet;
pub mod slope_bank;
#[cfg(test)]
mod tests;

pub use crate::circuits::Pair;
use crate::geometry::Resolution;
use crate::hdl::{Module, record};

record! {
    /// Unsigned keys that arrive side by side, a bit of each in every cycle, the highest first.
    #[derive(Copy)]
    pub struct SerialKeys<'m> {
        /// high in the cycle before the first bits
        restart,
        /// a bit of each key, the first key lowest
        bits,
        /// high with the last bits
        last,
    }
}

/// Whether `count` of `what` can be built. If not, that is a mistake in `m`.
fn has_room(m: &Module, name: &str, what: &str, count: usize, most: usize) -> bool {
    let fits = (1..=most).contains(&count);
    if !fits {
        m.mistake(format!("`{name}` has {count} {what}; give it 1 to {most}"));
    }
    fits
}

/// `point` with the grid's widths. A wider one is a mistake.
fn on_grid(point: Pair<'_>, grid: Resolution) -> Pair<'_> {
    Pair { x: point.x.zext(grid.x_bits()), y: point.y.zext(grid.y_bits()) }
}
