//! Logic for a gang: up to 64 instances of one module that run as one. A value has a word, its
//! plane, for each of its bits, and bit `k` of every plane belongs to instance `k`.

use super::operation::{Opcode, Slot};
use super::program::{Program, ZERO};
use super::words::Value;
use crate::hdl::Bits;
use crate::hdl::netlist::{Associative, Binary, Op, Relation, Sign};

pub(super) struct Planes<'a> {
    pub program: &'a mut Program,
    /// A bit for each instance.
    pub lanes: u64,
}

fn value(planes: impl IntoIterator<Item = Slot>) -> Value {
    let slots: smallvec::SmallVec<_> = planes.into_iter().collect();
    Value { width: slots.len(), slots }
}

/// About how many operations `op` takes on planes, given the width of its first operand.
pub(super) fn cost(op: &Op, width: usize, operand_width: usize) -> usize {
    match op {
        Op::Not(_) | Op::Mux(..) | Op::Register(_) => width,
        Op::Reduce(..) => operand_width,
        Op::Chain(Associative::Add, terms) => 2 * width * (terms.len() - 1),
        Op::Chain(_, terms) => width * (terms.len() - 1),
        Op::Binary(Binary::Mul(_), ..) => 2 * width * width,
        Op::Binary(Binary::Sub | Binary::Compare(..), ..) => 2 * operand_width,
        Op::Binary(..) => width * (1 + width.ilog2() as usize),
        _ => 0,
    }
}

impl Planes<'_> {
    pub fn stored(&mut self, width: usize) -> Value {
        value((0..width).map(|_| self.program.stored(self.lanes)))
    }

    pub fn constant(&mut self, bits: &Bits) -> Value {
        value((0..bits.width()).map(|bit| self.program.constant(bits.field(bit, 1) * self.lanes)))
    }

    /// The planes of `values`, which has each instance's value in words.
    pub fn of_words(&mut self, values: &[Value]) -> Value {
        let mut planes = vec![ZERO; values[0].width];
        let mut lane = 0;
        for sharers in values.chunk_by(PartialEq::eq) {
            let mask = crate::hdl::bits::low_mask(sharers.len()) << lane;
            for (bit, plane) in planes.iter_mut().enumerate() {
                let word = sharers[0].slots[bit / 64];
                *plane = self.program.spread(*plane, word, (bit % 64) as u8, mask);
            }
            lane += sharers.len();
        }
        value(planes)
    }

    /// The OR of `planes` over all of the lanes, in words.
    pub fn merged(&mut self, planes: &Value) -> Value {
        Value::from_fn(planes.width, |word, _| {
            let planes = planes.slots[64 * word..].iter().zip(0..64);
            planes
                .fold(ZERO, |base, (&plane, bit)| self.program.gather(base, bit, plane, self.lanes))
        })
    }

    /// The result of a combinational operator.
    pub fn operate(&mut self, op: &Op, width: usize, operands: &[Value]) -> Value {
        match (op, operands) {
            (Op::Not(_), [a]) => value(a.slots.iter().map(|&plane| self.not(plane))),
            (&Op::Reduce(kind, _), [a]) => {
                let opcode = if kind == Associative::And { Opcode::And } else { Opcode::Or };
                value([self.reduce(opcode, &a.slots)])
            }
            (&Op::Chain(kind, _), [first, rest @ ..]) => {
                rest.iter().fold(first.clone(), |a, b| match kind {
                    Associative::And => self.bitwise(Opcode::And, &a, b),
                    Associative::Or => self.bitwise(Opcode::Or, &a, b),
                    Associative::Xor => self.bitwise(Opcode::Xor, &a, b),
                    Associative::Add => self.ripple(false, &a, b).0,
                })
            }
            (&Op::Binary(kind, ..), [a, b]) => match kind {
                Binary::Sub => self.ripple(true, a, b).0,
                Binary::Mul(sign) => self.multiply(sign, a, b),
                Binary::ShiftLeft => self.shift(a, b, usize::checked_sub),
                Binary::ShiftRight => self.shift(a, b, usize::checked_add),
                Binary::Compare(relation, sign) => value([self.compare(relation, sign, a, b)]),
            },
            (Op::Mux(..), [condition, a, b]) => self.choose(condition.slots[0], a, b),
            (&Op::Slice(_, low), [a]) => value(a.slots[low..low + width].iter().copied()),
            // A wire, a concatenation or a repetition.
            _ => value(operands.iter().flat_map(|part| part.slots.clone()).cycle().take(width)),
        }
    }

    pub fn choose(&mut self, condition: Slot, when_high: &Value, when_low: &Value) -> Value {
        let pairs = when_high.slots.iter().zip(&when_low.slots);
        value(pairs.map(|(&high, &low)| self.mux(condition, high, low)))
    }

    pub fn compare(&mut self, relation: Relation, sign: Sign, a: &Value, b: &Value) -> Slot {
        let holds = match relation {
            Relation::Eq | Relation::Ne => {
                let differences = self.bitwise(Opcode::Xor, a, b);
                self.reduce(Opcode::Or, &differences.slots)
            }
            Relation::Lt | Relation::Ge => self.less(sign, a, b),
            Relation::Gt | Relation::Le => self.less(sign, b, a),
        };
        match relation {
            Relation::Ne | Relation::Lt | Relation::Gt => holds,
            Relation::Eq | Relation::Ge | Relation::Le => self.not(holds),
        }
    }

    fn not(&mut self, a: Slot) -> Slot {
        self.program.invert(a, self.lanes)
    }

    fn mux(&mut self, condition: Slot, when_high: Slot, when_low: Slot) -> Slot {
        let ones = self.program.constant(self.lanes);
        match self.program.inverse(condition) {
            Some((inverse, mask)) if mask == self.lanes => self.mux(inverse, when_low, when_high),
            _ if condition == ZERO || when_high == when_low => when_low,
            _ if condition == ones => when_high,
            _ if when_low == ZERO => self.program.logic(Opcode::And, when_high, condition),
            _ if when_high == ZERO => self.program.logic(Opcode::AndNot, when_low, condition),
            _ if when_high == ones => self.program.logic(Opcode::Or, when_low, condition),
            _ => self.program.compute(Opcode::Select, [when_high, when_low, condition], 0),
        }
    }

    fn bitwise(&mut self, opcode: Opcode, a: &Value, b: &Value) -> Value {
        value(a.slots.iter().zip(&b.slots).map(|(&a, &b)| self.program.logic(opcode, a, b)))
    }

    fn reduce(&mut self, opcode: Opcode, planes: &[Slot]) -> Slot {
        if let [only] = *planes {
            return only;
        }
        let (low, high) = planes.split_at(planes.len() / 2);
        let (low, high) = (self.reduce(opcode, low), self.reduce(opcode, high));
        self.program.logic(opcode, low, high)
    }

    /// `a + b` or `a - b`, and the last carry or borrow.
    fn ripple(&mut self, subtract: bool, a: &Value, b: &Value) -> (Value, Slot) {
        let mut carry = ZERO;
        let result = value(a.slots.iter().zip(&b.slots).map(|(&a, &b)| {
            let terms = [a, b, carry];
            if terms.iter().all(|&term| self.program.value(term).is_none()) {
                let opcode = if subtract { Opcode::Borrow } else { Opcode::Carry };
                carry = self.program.compute(opcode, terms, 0);
                return self.program.compute(Opcode::Parity, terms, 0);
            }
            // These simplify around a constant.
            let differs = self.program.logic(Opcode::Xor, a, b);
            let digit = self.program.logic(Opcode::Xor, differs, carry);
            carry =
                if subtract { self.mux(differs, b, carry) } else { self.mux(differs, carry, b) };
            digit
        }));
        (result, carry)
    }

    fn less(&mut self, sign: Sign, a: &Value, b: &Value) -> Slot {
        let (mut a, mut b) = (a.clone(), b.clone());
        // Swapping the sign bits turns the signed order into the unsigned one.
        if sign == Sign::Signed {
            std::mem::swap(&mut a.slots[a.width - 1], &mut b.slots[b.width - 1]);
        }
        self.ripple(true, &a, &b).1
    }

    fn multiply(&mut self, sign: Sign, a: &Value, b: &Value) -> Value {
        let width = a.width + b.width;
        let plane = |factor: &Value, bit: usize| match sign {
            Sign::Signed => factor.slots[bit.min(factor.width - 1)],
            Sign::Unsigned => factor.slots.get(bit).copied().unwrap_or(ZERO),
        };
        (0..b.width).fold(value(vec![ZERO; width]), |sum, row| {
            let term = value((0..width).map(|bit| match bit.checked_sub(row) {
                Some(bit) => self.program.logic(Opcode::And, plane(a, bit), b.slots[row]),
                None => ZERO,
            }));
            // The sign bit has a negative weight.
            self.ripple(sign == Sign::Signed && row + 1 == b.width, &sum, &term).0
        })
    }

    /// A barrel shifter; `source` gives the bit that lands on a bit after a distance.
    fn shift(
        &mut self,
        a: &Value,
        distance: &Value,
        source: fn(usize, usize) -> Option<usize>,
    ) -> Value {
        distance.slots.iter().enumerate().fold(a.clone(), |a, (level, &condition)| {
            let moved = |bit| source(bit, 1 << level.min(31)).and_then(|bit| a.slots.get(bit));
            let shifted = value((0..a.width).map(|bit| moved(bit).copied().unwrap_or(ZERO)));
            self.choose(condition, &shifted, &a)
        })
    }
}
