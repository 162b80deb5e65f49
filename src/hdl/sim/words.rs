//! Values of any width as lists of words: rearranging them and bitwise logic.

use smallvec::{SmallVec, smallvec};

use super::operation::{Opcode, Slot};
use super::program::{Program, ZERO};
use crate::hdl::Bits;
use crate::hdl::bits::low_mask;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Value {
    pub width: usize,
    /// Lowest first. Bits past the width are zero. In a gang there is a slot for each bit.
    pub slots: SmallVec<[Slot; 2]>,
}

impl Value {
    pub fn zero(width: usize) -> Self {
        Self { width, slots: smallvec![ZERO; width.div_ceil(64)] }
    }

    pub fn flag(slot: Slot) -> Self {
        Self { width: 1, slots: smallvec![slot] }
    }

    /// Builds a value from each word's index and mask.
    pub fn from_fn(width: usize, mut word: impl FnMut(usize, u64) -> Slot) -> Self {
        let slots = (0..width.div_ceil(64)).map(|index| word(index, low_mask(width - 64 * index)));
        Self { width, slots: slots.collect() }
    }
}

impl Program {
    pub fn stored_value(&mut self, width: usize) -> Value {
        Value::from_fn(width, |_, mask| self.stored(mask))
    }

    pub fn constant_value(&mut self, bits: &Bits) -> Value {
        Value::from_fn(bits.width(), |index, _| self.constant(bits.words()[index]))
    }

    /// ORs `count` bits of `source`, from bit `from` up, into `target` from bit `to` up.
    pub fn copy_bits(
        &mut self,
        target: &mut Value,
        mut to: usize,
        source: &Value,
        mut from: usize,
        count: usize,
    ) {
        let end = from + count;
        while from < end {
            let step = (end - from).min(64 - from % 64).min(64 - to % 64);
            let rotation = ((64 + to % 64 - from % 64) % 64) as u8;
            let word = &mut target.slots[to / 64];
            *word =
                self.deposit(*word, source.slots[from / 64], rotation, low_mask(step) << (to % 64));
            (from, to) = (from + step, to + step);
        }
    }

    /// `width` bits from bit `low` up, with zeros past the end.
    pub fn slice(&mut self, source: &Value, low: usize, width: usize) -> Value {
        let mut result = Value::zero(width);
        self.copy_bits(&mut result, 0, source, low, width.min(source.width.saturating_sub(low)));
        result
    }

    /// `source` shifted left by `distance` and cut to `width`.
    pub fn scale(&mut self, source: &Value, distance: usize, width: usize) -> Value {
        let mut result = Value::zero(width);
        self.copy_bits(
            &mut result,
            distance,
            source,
            0,
            source.width.min(width.saturating_sub(distance)),
        );
        result
    }

    pub fn concat(&mut self, parts: &[Value]) -> Value {
        let mut result = Value::zero(parts.iter().map(|part| part.width).sum());
        let mut to = 0;
        for part in parts {
            self.copy_bits(&mut result, to, part, 0, part.width);
            to += part.width;
        }
        result
    }

    pub fn repeat(&mut self, part: &Value, times: usize) -> Value {
        match part.width {
            1 => Value::from_fn(times, |_, mask| {
                self.arithmetic(Opcode::Sub, ZERO, part.slots[0], mask)
            }),
            _ => self.concat(&vec![part.clone(); times]),
        }
    }

    pub fn sign_extend(&mut self, source: &Value, width: usize) -> Value {
        let sign = self.slice(source, source.width - 1, 1);
        let fill = self.repeat(&sign, width - source.width);
        self.concat(&[source.clone(), fill])
    }

    pub fn not(&mut self, a: &Value) -> Value {
        Value::from_fn(a.width, |index, mask| self.invert(a.slots[index], mask))
    }

    pub fn bitwise(&mut self, opcode: Opcode, a: &Value, b: &Value) -> Value {
        Value::from_fn(a.width, |index, _| self.logic(opcode, a.slots[index], b.slots[index]))
    }

    pub fn choose(&mut self, condition: Slot, when_high: &Value, when_low: &Value) -> Value {
        Value::from_fn(when_high.width, |index, _| {
            self.mux(condition, when_high.slots[index], when_low.slots[index])
        })
    }
}
