//! Moves bits between words, in as few operations as it can see.

use super::operation::{Opcode, Operation, Slot};
use super::program::{Program, ZERO};
use super::words::Value;

impl Program {
    /// `base | (field.rotate_left(rotation) & mask)`.
    pub fn deposit(&mut self, base: Slot, field: Slot, rotation: u8, mask: u64) -> Slot {
        let rotated = |bits: u64| bits.rotate_left(rotation.into());
        let possible = rotated(self.possible(field));
        let mask = mask & possible;
        if mask == 0 {
            return base;
        }
        if let Some(constant) = self.value(field) {
            let moved = self.constant(rotated(constant) & mask);
            return self.logic(Opcode::Or, base, moved);
        }
        // Take the bits from where they were before they were last moved.
        if let Some((earlier, moved, first, moved_mask)) = self.deposited(field) {
            if rotated(self.possible(earlier)) & mask == 0 {
                return self.deposit(base, moved, (first + rotation) % 64, mask);
            } else if rotated(moved_mask) & mask == 0 {
                return self.deposit(base, earlier, rotation, mask);
            }
        }
        match self.deposited(base) {
            // Bits that were neighbours and still are move as one.
            Some((earlier, moved, first, moved_mask)) if (moved, first) == (field, rotation) => {
                self.deposit(earlier, field, rotation, mask | moved_mask)
            }
            _ if rotation == 0 && mask == possible => self.logic(Opcode::Or, base, field),
            _ => self.masked(Opcode::Deposit, base, field, rotation, mask),
        }
    }

    /// `base`, with the bits of `mask` set if bit `bit` of `source` is.
    pub fn spread(&mut self, base: Slot, source: Slot, bit: u8, mask: u64) -> Slot {
        if mask.is_power_of_two() {
            self.deposit(base, source, (64 + mask.ilog2() as u8 - bit) % 64, mask)
        } else if self.possible(source) >> bit & 1 == 0 {
            base
        } else {
            self.masked(Opcode::Spread, base, source, bit, mask)
        }
    }

    /// `base`, with bit `bit` set if `source` has any of the bits of `mask`.
    pub fn gather(&mut self, base: Slot, bit: u8, source: Slot, mask: u64) -> Slot {
        let mask = mask & self.possible(source);
        match mask.count_ones() {
            0 => base,
            1 => self.deposit(base, source, (64 + bit - mask.ilog2() as u8) % 64, 1 << bit),
            _ => self.masked(Opcode::Gather, base, source, bit, mask),
        }
    }

    /// The columns of the square matrix with these `rows`.
    pub fn transpose(&mut self, rows: &[Value]) -> Vec<Value> {
        let mut columns = vec![Value::zero(rows.len()); rows.len()];
        for (down, rows) in rows.chunks(64).enumerate() {
            for (across, columns) in columns.chunks_mut(64).enumerate() {
                let mut block: Vec<Slot> = rows.iter().map(|row| row.slots[across]).collect();
                block.resize(rows.len().max(columns.len()).next_power_of_two(), ZERO);
                self.transpose_block(&mut block);
                columns.iter_mut().zip(block).for_each(|(column, word)| column.slots[down] = word);
            }
        }
        columns
    }

    /// Swaps the off-diagonal quarters of ever larger squares.
    fn transpose_block(&mut self, block: &mut [Slot]) {
        for half in (0..block.len().ilog2()).map(|level| 1usize << level) {
            let left = u64::MAX / ((1 << half) + 1);
            for top in (0..block.len()).filter(|row| row & half == 0) {
                let (upper, lower) = (block[top], block[top + half]);
                block[top] = self.masked(Opcode::Blend, upper, lower, half as u8, !left);
                block[top + half] = self.masked(Opcode::Blend, lower, upper, 64 - half as u8, left);
            }
        }
    }

    fn masked(&mut self, opcode: Opcode, a: Slot, b: Slot, rotation: u8, mask: u64) -> Slot {
        let mask = self.constant(mask);
        self.compute(opcode, [a, b, mask], rotation)
    }

    /// The arguments of the [`deposit`](Self::deposit) that made `slot`.
    fn deposited(&self, slot: Slot) -> Option<(Slot, Slot, u8, u64)> {
        let Operation { opcode, rotation, operands: [base, field, mask] } = self.operation(slot)?;
        (opcode == Opcode::Deposit).then(|| (base, field, rotation, self.possible(mask)))
    }
}
