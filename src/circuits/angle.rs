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

use super::plane_name;
use crate::geometry::{Resolution, bits_for};
use crate::hdl::{Module, Signal};

/// The sizes of the key on one board.
#[derive(Clone, Copy, Debug)]
pub struct AngleKey {
    /// `k`, the width of `aside` and `span`.
    pub span_bits: usize,
    /// The key bits that tell all points apart.
    pub bits: usize,
    /// The key bits settled in each round.
    pub digits: usize,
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

    pub fn new(board: Resolution, digits: usize) -> Self {
        let longest_span = u64::from(board.width() + board.height() - 2);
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

    /// Counts the rounds that follow each `load`.
    pub fn count_rounds<'m>(self, m: &'m Module, load: Signal<'m>) -> Rounds<'m> {
        let last_round = self.rounds() - 1;
        let dividing = m.reg_reset("dividing", 1, 0);
        let round = m.reg("round", bits_for(last_round as u64));
        let precedes = |target: usize| match target.checked_sub(1) {
            Some(previous) => dividing & round.eq(previous),
            None => load,
        };
        let nudge = precedes(self.nudge_round())
            .delayed("nudge")
            .note("brings down the 2^-k that favours the farther point");
        let last = precedes(last_round).delayed_reset("last_round");
        round.set(load.mux(0, round + 1));
        dividing.set(load | (dividing & !last));
        Rounds { nudge, last }
    }
}

#[cfg(test)]
mod tests {
    use std::cmp::Ordering;

    use proptest::prelude::*;

    use super::*;
    use crate::hdl::Simulator;
    use crate::testing::{angle_key_circuit, resolutions, seeded};

    /// The keys that the circuit gives to `(ahead, aside)` directions.
    fn keys(board: Resolution, digits: usize, directions: &[(u64, u64)]) -> Vec<u64> {
        let key = AngleKey::new(board, digits);
        let mut circuit = Simulator::new(&angle_key_circuit(key));
        circuit.reset();
        let run = |&(ahead, aside): &(u64, u64)| {
            circuit.cycle(&[("load", 1), ("aside", aside), ("span", ahead + aside)], []);
            (1..=key.rounds()).fold(0, |value, round| {
                let [digit, last] = circuit.cycle(&[("load", 0)], ["digit", "last"]);
                assert_eq!(last == 1, round == key.rounds());
                value << digits | digit
            })
        };
        directions.iter().map(run).collect()
    }

    /// Greater for the smaller angle, and then for the longer vector.
    fn by_cross_product(a: (u64, u64), b: (u64, u64)) -> Ordering {
        (a.0 * b.1).cmp(&(a.1 * b.0)).then(a.0.cmp(&b.0))
    }

    fn assert_ordered(board: Resolution, digits: usize, mut directions: Vec<(u64, u64)>) {
        directions.sort_by(|&a, &b| by_cross_product(a, b));
        directions.dedup();
        let keys = keys(board, digits, &directions);
        assert!(keys[0] > 0 && keys.is_sorted_by(|a, b| a < b), "{board}, {digits} digits");
    }

    #[test]
    fn keys_order_every_direction_of_a_board() {
        for (width, height, digits) in
            [(2, 2, 1), (2, 2, 8), (3, 2, 3), (33, 32, 1), (64, 64, 4), (65, 65, 1), (200, 7, 5)]
        {
            let directions =
                (1..width).flat_map(|ahead| (0..height).map(move |aside| (ahead, aside)));
            assert_ordered(
                Resolution::new(width as u32, height as u32).unwrap(),
                digits,
                directions.collect(),
            );
        }
    }

    #[test]
    fn a_key_has_32_bits_at_640x480() {
        assert_eq!(AngleKey::new("640x480".parse().unwrap(), 1).bits, 32);
    }

    proptest! {
        #![proptest_config(seeded(64))]

        /// The longest vectors have the closest angles and the closest lengths.
        #[test]
        fn keys_order_the_longest_vectors(board in resolutions(), digits in 1..=AngleKey::MOST_DIGITS) {
            let (x, y) = (u64::from(board.width()) - 1, u64::from(board.height()) - 1);
            let asides = (0..=y.min(3)).flat_map(|near| [near, y - near, y / 2 + near / 2]).filter(|&aside| aside <= y);
            let directions = asides.flat_map(|aside| (0..x.min(6)).map(move |near| (x - near, aside)));
            assert_ordered(board, digits, directions.collect());
        }
    }
}
