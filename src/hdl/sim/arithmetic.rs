//! Arithmetic and comparisons on values of any width.

use super::operation::{Opcode, Slot};
use super::program::{Program, ZERO};
use super::words::Value;
use crate::hdl::Bits;
use crate::hdl::netlist::{Associative, Binary, Op, Relation, Sign};

impl Program {
    /// The result of a combinational operator.
    pub fn operate(&mut self, op: &Op, width: usize, operands: &[Value]) -> Value {
        match (op, operands) {
            (Op::Not(_), [a]) => self.not(a),
            (&Op::Reduce(kind, _), [a]) => Value::flag(self.reduce(kind == Associative::And, a)),
            (&Op::Chain(kind, _), [first, rest @ ..]) => {
                rest.iter().fold(first.clone(), |a, b| self.associative(kind, &a, b))
            }
            (&Op::Binary(kind, ..), [a, b]) => self.binary(kind, a, b),
            (Op::Mux(..), [condition, a, b]) => self.choose(condition.slots[0], a, b),
            (&Op::Slice(_, low), [a]) => self.slice(a, low, width),
            (Op::Concat(_), parts) => self.concat(parts),
            (&Op::Repeat(_, times), [a]) => self.repeat(a, times),
            (_, [driver]) => driver.clone(),
            _ => Value::zero(width),
        }
    }

    pub fn associative(&mut self, kind: Associative, a: &Value, b: &Value) -> Value {
        match kind {
            Associative::And => self.bitwise(Opcode::And, a, b),
            Associative::Or => self.bitwise(Opcode::Or, a, b),
            Associative::Xor => self.bitwise(Opcode::Xor, a, b),
            Associative::Add => self.ripple(Opcode::Add, a, b),
        }
    }

    fn binary(&mut self, kind: Binary, a: &Value, b: &Value) -> Value {
        match kind {
            Binary::Sub => self.ripple(Opcode::Sub, a, b),
            Binary::Mul(sign) => self.multiply(sign, a, b),
            Binary::ShiftLeft => {
                self.shift(a, b, |program, a, distance| program.scale(a, distance, a.width))
            }
            Binary::ShiftRight => {
                self.shift(a, b, |program, a, distance| program.slice(a, distance, a.width))
            }
            Binary::Compare(relation, sign) => Value::flag(self.compare(relation, sign, a, b)),
        }
    }

    /// Whether every bit of `a` is set, or with `every` false, whether any is.
    fn reduce(&mut self, every: bool, a: &Value) -> Slot {
        if every {
            let ones = self.constant_value(&Bits::ones(a.width));
            self.compare(Relation::Eq, Sign::Unsigned, a, &ones)
        } else {
            self.compare(Relation::Ne, Sign::Unsigned, a, &Value::zero(a.width))
        }
    }

    /// Adds or subtracts, with a carry or borrow from word to word.
    fn ripple(&mut self, opcode: Opcode, a: &Value, b: &Value) -> Value {
        let mut carry = ZERO;
        Value::from_fn(a.width, |index, mask| {
            let (mut result, carry_in) = (a.slots[index], std::mem::replace(&mut carry, ZERO));
            for term in [b.slots[index], carry_in].into_iter().filter(|&term| term != ZERO) {
                let next = self.arithmetic(opcode, result, term, mask);
                if index + 1 < a.slots.len() {
                    let (low, high) =
                        if opcode == Opcode::Add { (next, result) } else { (result, next) };
                    let wrapped = self.logic(Opcode::Lt, low, high);
                    carry = self.logic(Opcode::Or, carry, wrapped);
                }
                result = next;
            }
            result
        })
    }

    fn multiply(&mut self, sign: Sign, a: &Value, b: &Value) -> Value {
        let width = a.width + b.width;
        let [a, b] = [a, b].map(|factor| match sign {
            Sign::Unsigned => factor.clone(),
            Sign::Signed => self.sign_extend(factor, width),
        });
        if width <= 64 {
            return Value::from_fn(width, |_, mask| {
                self.arithmetic(Opcode::Mul, a.slots[0], b.slots[0], mask)
            });
        }
        // Products of half words fit a word.
        let mut sum = Value::zero(width);
        for a_low in (0..a.width).step_by(32) {
            for b_low in (0..b.width.min(width - a_low)).step_by(32) {
                let (a_half, b_half) = (self.slice(&a, a_low, 32), self.slice(&b, b_low, 32));
                let product = self.multiply(Sign::Unsigned, &a_half, &b_half);
                let term = self.scale(&product, a_low + b_low, width);
                sum = self.ripple(Opcode::Add, &sum, &term);
            }
        }
        sum
    }

    /// A barrel shifter over the constant shift `by`.
    fn shift(
        &mut self,
        a: &Value,
        distance: &Value,
        by: fn(&mut Self, &Value, usize) -> Value,
    ) -> Value {
        (0..distance.width).fold(a.clone(), |value, bit| {
            let shifted = by(self, &value, 1 << bit.min(31));
            let condition = self.slice(distance, bit, 1).slots[0];
            self.choose(condition, &shifted, &value)
        })
    }

    pub fn compare(&mut self, relation: Relation, sign: Sign, a: &Value, b: &Value) -> Slot {
        let mut across_words = |test: Opcode, join: Opcode| {
            let tests: Vec<Slot> =
                a.slots.iter().zip(&b.slots).map(|(&a, &b)| self.logic(test, a, b)).collect();
            tests.into_iter().reduce(|a, b| self.logic(join, a, b)).unwrap_or(ZERO)
        };
        match relation {
            Relation::Eq => across_words(Opcode::Eq, Opcode::And),
            Relation::Ne => across_words(Opcode::Ne, Opcode::Or),
            Relation::Lt => self.less(sign, a, b),
            Relation::Gt => self.less(sign, b, a),
            Relation::Ge | Relation::Le => {
                let less = if relation == Relation::Ge {
                    self.less(sign, a, b)
                } else {
                    self.less(sign, b, a)
                };
                self.invert(less, 1)
            }
        }
    }

    fn less(&mut self, sign: Sign, a: &Value, b: &Value) -> Slot {
        // Flipping the sign bits turns the signed order into the unsigned one.
        let mut flip = Bits::zero(a.width);
        flip.set_field(a.width - 1, 1, u64::from(sign == Sign::Signed));
        let flip = self.constant_value(&flip);
        let [a, b] = [a, b].map(|side| self.bitwise(Opcode::Xor, side, &flip));
        let lowest = self.logic(Opcode::Lt, a.slots[0], b.slots[0]);
        a.slots.iter().zip(&b.slots).skip(1).fold(lowest, |lower, (&a, &b)| {
            let (equal, less) = (self.logic(Opcode::Eq, a, b), self.logic(Opcode::Lt, a, b));
            self.mux(equal, lower, less)
        })
    }
}
