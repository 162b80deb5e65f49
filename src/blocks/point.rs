//! Points, vectors and cell numbers as signals.

use crate::geometry::{Resolution, bits_for};
use crate::hdl::{Bits, Instance, Module, Signal};

/// The coordinates of a point or vector. A pair called `name` is the wires `name_x` and `name_y`.
#[derive(Clone, Copy)]
pub struct Pair<'m> {
    pub x: Signal<'m>,
    pub y: Signal<'m>,
}

impl<'m> Pair<'m> {
    pub fn input(m: &'m Module, name: &str, widths: [usize; 2]) -> Self {
        Self::declare(name, widths, |name, width| m.input(name, width))
    }

    pub fn reg(m: &'m Module, name: &str, widths: [usize; 2]) -> Self {
        Self::declare(name, widths, |name, width| m.reg(name, width))
    }

    pub fn wire(m: &'m Module, name: &str, widths: [usize; 2]) -> Self {
        Self::declare(name, widths, |name, width| m.wire(name, width))
    }

    pub fn output_of(instance: Instance<'m>, name: &str) -> Self {
        Self::declare(name, [0; 2], |name, _| instance.output(name))
    }

    /// The point in a 32-bit stream word, cut to the board's widths.
    pub fn from_word(word: Signal<'m>, board: Resolution) -> Self {
        Self { x: word.low(board.x_bits()), y: word.slice(16..16 + board.y_bits()) }
    }

    /// Whether the point in a 32-bit stream word is off the board.
    pub fn is_off_board(word: Signal<'m>, board: Resolution) -> Signal<'m> {
        let corner = board.far_corner();
        word.low(16).exceeds(corner.x.into()) | word.slice(16..32).exceeds(corner.y.into())
    }

    /// The inverse of [`packed`](Self::packed).
    pub fn unpacked(bits: Signal<'m>, x_bits: usize) -> Self {
        Self { x: bits.low(x_bits), y: bits.slice(x_bits..bits.width()) }
    }

    /// `{y, x}`.
    pub fn packed(self) -> Signal<'m> {
        self.x.module().concat([self.x, self.y])
    }

    /// This point as a 32-bit stream word.
    pub fn word(self) -> Signal<'m> {
        self.map(|coordinate| coordinate.zext(16)).packed()
    }

    pub fn map(self, change: impl Fn(Signal<'m>) -> Signal<'m>) -> Self {
        Self { x: change(self.x), y: change(self.y) }
    }

    pub fn zip(self, other: Self, combine: impl Fn(Signal<'m>, Signal<'m>) -> Signal<'m>) -> Self {
        Self { x: combine(self.x, other.x), y: combine(self.y, other.y) }
    }

    /// The signed vector from `origin` to this point, one bit wider.
    pub fn minus(self, origin: Self) -> Self {
        self.zip(origin, |own, origin| own.zext(own.width() + 1) - origin.zext(own.width() + 1))
    }

    pub fn named(self, name: &str) -> Self {
        self.with_names(name, |name, coordinate| coordinate.named(name))
    }

    pub fn delayed(self, name: &str) -> Self {
        self.with_names(name, |name, coordinate| coordinate.delayed(name))
    }

    /// Puts a comment beside the declaration of `x`.
    pub fn note(self, comment: &str) -> Self {
        Self { x: self.x.note(comment), ..self }
    }

    pub fn output(self, name: &str) -> Self {
        self.with_names(name, |name, coordinate| coordinate.module().output(name, coordinate))
    }

    /// The connections to an instance's inputs `name_x` and `name_y`.
    pub fn ports(self, name: &str) -> [(String, Signal<'m>); 2] {
        [(format!("{name}_x"), self.x), (format!("{name}_y"), self.y)]
    }

    pub fn set(self, value: Self) {
        self.x.set(value.x);
        self.y.set(value.y);
    }

    pub fn assign(self, value: Self) {
        self.x.assign(value.x);
        self.y.assign(value.y);
    }

    pub fn clear(self) {
        self.x.set(0);
        self.y.set(0);
    }

    fn with_names(self, name: &str, make: impl Fn(&str, Signal<'m>) -> Signal<'m>) -> Self {
        let [x, y] = self.ports(name).map(|(name, coordinate)| make(&name, coordinate));
        Self { x, y }
    }

    fn declare(
        name: &str,
        [x_bits, y_bits]: [usize; 2],
        make: impl Fn(&str, usize) -> Signal<'m>,
    ) -> Self {
        Self { x: make(&format!("{name}_x"), x_bits), y: make(&format!("{name}_y"), y_bits) }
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
