//! An exact key for the angle of a direction, from a divider and no multiplier.
//!
//! A direction in the first quadrant runs `ahead >= 1` along the quadrant's first axis and
//! `aside >= 0` along its second. With `span = ahead + aside`, the fraction `aside / span` rises
//! with the angle. The key is the complement of the leading bits of
//!
//! ```text
//! (aside + 2^-k) / span        where every span is at most S, and S < 2^k
//! ```
//!
//! Two different fractions differ by at least `1 / (span1 span2)`, and the nudge `2^-k` takes back
//! less than all but `2^-k` of that. Among equal fractions it adds least to the longest span, by a
//! margin of at least `2^-k / (span1 span2)`. So `k + log2(S^2)` bits give the larger key to the
//! smaller angle and then to the farther point, and equal keys to equal points only. No key is zero.

#[cfg(test)]
mod tests;

use super::plane_name;
use crate::geometry::{Point, Resolution, bits_for};
use crate::hdl::{Module, Signal};

/// The sizes of the key on one grid.
#[derive(Clone, Copy, Debug)]
pub struct AngleKey {
    /// `k`, the width of `aside` and `span`.
    pub span_bits: usize,
    /// The key bits that tell all points apart.
    pub bits: usize,
    /// The key bits settled in each round.
    pub digits: usize,
}

/// A vector as a divider sees it, turned into the first quadrant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Direction {
    /// From 0 to 3, counter-clockwise. Each quadrant includes its first axis.
    pub quadrant: usize,
    pub ahead: u64,
    pub aside: u64,
}

impl Direction {
    /// None between equal points.
    pub fn between(from: Point, to: Point) -> Option<Self> {
        let (x, y) = from.to(to);
        let mut turns = [(x, y), (y, -x), (-x, -y), (-y, x)].into_iter().enumerate();
        let (quadrant, (ahead, aside)) = turns.find(|&(_, (x, y))| x > 0 && y >= 0)?;
        Some(Self { quadrant, ahead: ahead as u64, aside: aside as u64 })
    }
}

/// The inputs of one divider.
pub struct Division<'m> {
    /// Takes `aside` and `span`. Round 0 is the next cycle.
    pub load: Signal<'m>,
    /// High in [`AngleKey::nudge_round`] and in no other round.
    pub nudge: Signal<'m>,
    pub aside: Signal<'m>,
    pub span: Signal<'m>,
}

/// The timing that all dividers share.
pub struct Rounds<'m> {
    /// A register to broadcast as [`Division::nudge`].
    pub nudge: Signal<'m>,
    /// High in the last round.
    pub last: Signal<'m>,
}

impl AngleKey {
    pub const MOST_DIGITS: usize = 8;

    pub fn new(grid: Resolution, digits: usize) -> Self {
        let longest_span = u64::from(grid.width() + grid.height() - 2);
        let span_bits = bits_for(longest_span);
        Self { span_bits, bits: span_bits + bits_for(longest_span.pow(2) - 1), digits }
    }

    /// The cycles that a key takes.
    pub fn rounds(self) -> usize {
        self.bits.div_ceil(self.digits)
    }

    /// The round in which `2^-k` enters the remainder.
    pub fn nudge_round(self) -> usize {
        (self.span_bits - 1) / self.digits
    }

    /// The twin of the [`divider`](Self::divider): its digits of all rounds, the first highest.
    pub fn value(self, Direction { ahead, aside, .. }: Direction) -> u128 {
        let bits = self.rounds() * self.digits;
        let nudged = u128::from(aside) << self.span_bits | 1;
        let quotient = (nudged << (bits - self.span_bits)) / u128::from(ahead + aside);
        (1 << bits) - 1 - quotient
    }

    /// How many of a search's last rounds are not needed, because the largest of `keys` already
    /// stands alone. A tie needs them all. A key may have further digits above its
    /// [`value`](Self::value), and zero always competes, as a node that sits out does.
    pub fn spare_rounds(self, keys: impl IntoIterator<Item = u128>) -> usize {
        let (winner, rival) = keys.into_iter().fold((0, 0), |(winner, rival), key: u128| {
            (key.max(winner), key.min(winner).max(rival))
        });
        (winner ^ rival).checked_ilog2().map_or(0, |bit| bit as usize / self.digits)
    }

    /// A restoring divider. It returns this round's key digit, straight from the carry chains.
    pub fn divider<'m>(self, m: &'m Module, inputs: Division<'m>) -> Signal<'m> {
        let divisor = m.reg("divisor", self.span_bits);
        let remainder = m.reg("remainder", self.span_bits);
        let (digit, rest) = self.round(remainder, divisor, inputs.nudge);
        m.when(inputs.load, || {
            divisor.set(inputs.span);
            remainder.set(inputs.aside);
        })
        .otherwise(|| remainder.set(rest));
        digit
    }

    /// A [`divider`](Self::divider) with no multiplexer for loading, which saves a LUT a bit.
    /// `empty` is high in the cycle before `load`, and `aside` is zero except with `load`.
    pub fn emptied_divider<'m>(self, empty: Signal<'m>, inputs: Division<'m>) -> Signal<'m> {
        let m = empty.module();
        let divisor = m.reg("divisor", self.span_bits);
        let remainder = m.reg("remainder", self.span_bits);
        let (digit, rest) = self.round(remainder, divisor, inputs.nudge);
        m.when(empty, || {
            divisor.set(-1);
            remainder.set(0);
        })
        .otherwise(|| {
            m.when(inputs.load, || divisor.set(inputs.span));
            remainder.set(rest | inputs.aside);
        });
        digit
    }

    /// One round's key digit, and the remainder after it.
    fn round<'m>(
        self,
        remainder: Signal<'m>,
        divisor: Signal<'m>,
        nudge: Signal<'m>,
    ) -> (Signal<'m>, Signal<'m>) {
        let (m, width) = (remainder.module(), self.span_bits);
        let (mut rest, mut key_bits) = (remainder, Vec::new());
        for step in 0..self.digits {
            let name = |stem| plane_name(stem, step, self.digits);
            let takes_nudge = step == (width - 1) % self.digits;
            let brought_down = if takes_nudge { nudge } else { m.constant(1, 0) };
            let doubled = m.concat([brought_down, rest]).named(&name("doubled"));
            let trial = (doubled - divisor.zext(width + 1)).named(&name("trial"));
            let borrow = trial.msb().named(&name("borrow")).note("the quotient bit, inverted");
            rest = borrow.mux(doubled.low(width), trial.low(width)).named(&name("restored"));
            key_bits.insert(0, borrow);
        }
        (m.concat(key_bits), rest)
    }

    /// Counts the rounds that follow each `load`. A division that is cut short needs a `stop`
    /// before the next `load`; the outputs are low from two cycles after it.
    pub fn count_rounds<'m>(
        self,
        m: &'m Module,
        load: Signal<'m>,
        stop: Option<Signal<'m>>,
    ) -> Rounds<'m> {
        let last_round = self.rounds() - 1;
        let dividing = m.reg_reset("dividing", 1, 0);
        let round = m.reg("round", bits_for(last_round as u64));
        let precedes = |name, target: usize| match target.checked_sub(1) {
            Some(previous) => {
                dividing & round.eq(m.parameter(name, round.width(), previous as u64))
            }
            None => load,
        };
        let nudge = precedes("ROUND_BEFORE_NUDGE", self.nudge_round())
            .delayed("nudge")
            .note("brings down the 2^-k that favours the farther point");
        let last = precedes("ROUND_BEFORE_LAST", last_round).delayed_reset("last_round");
        round.set(load.mux(0, round + 1));
        dividing.set(load | (dividing & !stop.map_or(last, |stop| last | stop)));
        Rounds { nudge, last }
    }
}
