//! Straight-line code over 64-bit words, simplified as it is written.

use rustc_hash::FxHashMap;

use super::operation::{Opcode, Operation, Slot};

/// Where a slot's value comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Source {
    Constant(u64),
    /// An input or a register.
    Stored,
    Computed(Operation),
}

/// Every slot comes after the slots that it is computed from.
pub(super) struct Program {
    pub sources: Vec<Source>,
    /// For each slot, the bits that can ever be set.
    possible: Vec<u64>,
    known: FxHashMap<Source, Slot>,
}

pub(super) const ZERO: Slot = 0;

impl Program {
    pub fn new() -> Self {
        let mut program =
            Self { sources: Vec::new(), possible: Vec::new(), known: FxHashMap::default() };
        program.constant(0);
        program
    }

    pub fn stored(&mut self, mask: u64) -> Slot {
        self.push(Source::Stored, mask)
    }

    pub fn constant(&mut self, value: u64) -> Slot {
        self.intern(Source::Constant(value), value)
    }

    pub fn possible(&self, slot: Slot) -> u64 {
        self.possible[slot as usize]
    }

    pub fn operation(&self, slot: Slot) -> Option<Operation> {
        match self.sources[slot as usize] {
            Source::Computed(operation) => Some(operation),
            _ => None,
        }
    }

    pub fn logic(&mut self, opcode: Opcode, a: Slot, b: Slot) -> Slot {
        self.compute(opcode, [a, b, ZERO], 0)
    }

    pub fn arithmetic(&mut self, opcode: Opcode, a: Slot, b: Slot, mask: u64) -> Slot {
        let mask = self.constant(mask);
        self.compute(opcode, [a, b, mask], 0)
    }

    pub fn invert(&mut self, a: Slot, mask: u64) -> Slot {
        let mask = self.constant(mask);
        self.logic(Opcode::Xor, a, mask)
    }

    pub fn mux(&mut self, condition: Slot, when_high: Slot, when_low: Slot) -> Slot {
        match self.inverse(condition) {
            Some((inverse, 1)) => self.compute(Opcode::Mux, [when_low, when_high, inverse], 0),
            _ => self.compute(Opcode::Mux, [when_high, when_low, condition], 0),
        }
    }

    pub fn value(&self, slot: Slot) -> Option<u64> {
        match self.sources[slot as usize] {
            Source::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// The slot that `slot` inverts, with the mask of the inverted bits.
    pub fn inverse(&self, slot: Slot) -> Option<(Slot, u64)> {
        let Operation { opcode: Opcode::Xor, operands: [a, mask, _], .. } = self.operation(slot)?
        else {
            return None;
        };
        self.value(mask).filter(|mask| self.possible(a) & !mask == 0).map(|mask| (a, mask))
    }

    /// The flag that `slot` repeats in all of `bits`.
    fn repeated(&self, slot: Slot, bits: u64) -> Option<Slot> {
        let Operation { opcode: Opcode::Sub, operands: [ZERO, flag, mask], .. } =
            self.operation(slot)?
        else {
            return None;
        };
        (self.possible(flag) == 1 && bits & !self.possible(mask) == 0).then_some(flag)
    }

    pub fn compute(&mut self, opcode: Opcode, operands: [Slot; 3], rotation: u8) -> Slot {
        let [a, b, _] = operands;
        let values = operands.map(|slot| self.value(slot));
        if let [Some(a), Some(b), Some(c)] = values {
            return self.constant(opcode.apply(a, b, || c, rotation));
        }
        let [may_a, may_b, may_c] = operands.map(|slot| self.possible(slot));
        let covers = |mask: Option<u64>, bits: u64| mask.is_some_and(|mask| bits & !mask == 0);
        let inverted_under = |slot: Slot, bits: u64| {
            self.inverse(slot).filter(|(_, mask)| bits & !mask == 0).map(|(inverse, _)| inverse)
        };
        let possible = match opcode {
            Opcode::And if covers(values[1], may_a) => return a,
            Opcode::And if covers(values[0], may_b) => return b,
            Opcode::And if let Some(b) = inverted_under(b, may_a) => {
                return self.logic(Opcode::AndNot, a, b);
            }
            Opcode::And if let Some(a) = inverted_under(a, may_b) => {
                return self.logic(Opcode::AndNot, b, a);
            }
            Opcode::And if let Some(flag) = self.repeated(b, may_a) => {
                return self.mux(flag, a, ZERO);
            }
            Opcode::Xor
                if let Some((twice, mask)) = self.inverse(a)
                    && values[1] == Some(mask) =>
            {
                return twice;
            }
            Opcode::Or | Opcode::Xor | Opcode::AndNot if b == ZERO => return a,
            Opcode::Or | Opcode::Xor if a == ZERO => return b,
            Opcode::Ne if b == ZERO && may_a == 1 => return a,
            Opcode::Mux if a == b => return a,
            Opcode::Mux if let Some(condition) = values[2] => {
                return if condition != 0 { a } else { b };
            }
            Opcode::And => may_a & may_b,
            Opcode::AndNot => may_a,
            Opcode::Or | Opcode::Xor | Opcode::Mux | Opcode::Select => may_a | may_b,
            Opcode::Parity | Opcode::Carry | Opcode::Borrow => may_a | may_b | may_c,
            Opcode::Add | Opcode::Sub | Opcode::Mul => may_c,
            Opcode::Eq | Opcode::Ne | Opcode::Lt => 1,
            Opcode::Deposit | Opcode::Spread => may_a | may_c,
            Opcode::Blend => may_a | may_b.rotate_left(rotation.into()) & may_c,
            Opcode::Gather => may_a | 1 << rotation,
        };
        if possible == 0 {
            return ZERO;
        }
        self.intern(Source::Computed(Operation { opcode, rotation, operands }), possible)
    }

    fn intern(&mut self, source: Source, possible: u64) -> Slot {
        let fresh = self.sources.len() as Slot;
        let slot = *self.known.entry(source).or_insert(fresh);
        if slot == fresh { self.push(source, possible) } else { slot }
    }

    fn push(&mut self, source: Source, possible: u64) -> Slot {
        self.sources.push(source);
        self.possible.push(possible);
        self.sources.len() as Slot - 1
    }
}
