//! Points, vectors and cell numbers as signals.

use crate::geometry::{Resolution, bits_for};
use crate::hdl::{Bits, Record, Signal, record};

record! {
    /// The coordinates of a point or vector. It packs as `{y, x}`.
    #[derive(Copy)]
    #[allow(missing_docs, reason = "a field's comment would go beside every port")]
    pub struct Pair<'m>(widths: [usize; 2]) {
        x = widths[0],
        y = widths[1],
    }
}

impl<'m> Pair<'m> {
    /// The point in a 32-bit word, which has x in `[15:0]` and y in `[31:16]`, cut to the grid's widths.
    pub fn from_word(word: Signal<'m>, grid: Resolution) -> Self {
        Self { x: word.low(grid.x_bits()), y: word.slice(16..16 + grid.y_bits()) }
    }

    /// Whether the point in a 32-bit stream word is off the grid.
    pub(crate) fn is_off_grid(word: Signal<'m>, grid: Resolution) -> Signal<'m> {
        let corner = grid.far_corner();
        word.low(16).exceeds("LAST_X", corner.x.into())
            | word.slice(16..32).exceeds("LAST_Y", corner.y.into())
    }

    /// This point as such a word.
    pub fn word(self) -> Signal<'m> {
        self.map(|coordinate| coordinate.zext(16)).packed()
    }

    pub(crate) fn map(self, change: impl Fn(Signal<'m>) -> Signal<'m>) -> Self {
        Self { x: change(self.x), y: change(self.y) }
    }

    pub(crate) fn zip(
        self,
        other: Self,
        combine: impl Fn(Signal<'m>, Signal<'m>) -> Signal<'m>,
    ) -> Self {
        Self { x: combine(self.x, other.x), y: combine(self.y, other.y) }
    }

    /// The signed vector from `origin` to this point, one bit wider.
    pub(crate) fn minus(self, origin: Self) -> Self {
        self.zip(origin, |own, origin| own.zext(own.width() + 1) - origin.zext(own.width() + 1))
    }

    /// Puts a comment beside the declaration of `x`.
    pub(crate) fn note(self, comment: &str) -> Self {
        Self { x: self.x.note(comment), ..self }
    }

    pub(crate) fn clear(self) {
        self.x.set(0);
        self.y.set(0);
    }
}

/// The bits that number `count` cells from zero.
pub fn index_bits(count: usize) -> usize {
    bits_for(count.saturating_sub(1) as u64)
}

/// The position of the one bit that is set in `one_hot`.
pub fn position_of(one_hot: Signal<'_>) -> Signal<'_> {
    let (m, count) = (one_hot.module(), one_hot.width());
    m.concat((0..index_bits(count)).map(|bit| {
        let positions =
            Bits::from_fields(count, 1, (0..count as u64).map(|position| position >> bit));
        (one_hot & m.bits(positions)).any()
    }))
}
