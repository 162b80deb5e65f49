//! Runs only what a change can affect.
//!
//! Every operation, memory and register has a bit in a table of what is due, in that order. A slot
//! whose value changes sets the bits of those that read it.

use std::ops::Range;

use super::memory::FlatRam;
use super::operation::{Batches, Opcode, Slot, Step};

pub(super) struct Events {
    operations: Vec<(Opcode, Step<Slot>)>,
    /// The readers of slot `s` are `readers[starts[s]..starts[s + 1]]`.
    starts: Vec<u32>,
    /// A word of the table, and bits of it.
    readers: Vec<(u32, u64)>,
    /// The words of the table that are for memories, and for registers.
    memory_words: Range<usize>,
    register_words: Range<usize>,
    register_count: usize,
}

/// The numbers of the bits that are set in `bits`, which is word `word` of a table.
fn numbers(word: usize, mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (bits != 0).then(|| bits.trailing_zeros())?;
        bits &= bits - 1;
        Some(64 * word + bit as usize)
    })
}

fn mark(table: &mut [u64], number: usize) {
    table[number / 64] |= 1 << (number % 64);
}

impl Events {
    pub fn new(
        batches: &Batches<Slot>,
        register_count: usize,
        memories: &[FlatRam],
        slots: usize,
    ) -> Self {
        let steps =
            batches.iter().flat_map(|(opcode, steps)| steps.iter().map(|&step| (*opcode, step)));
        let operations: Vec<_> = steps.collect();
        let after = |start: usize, count: usize| start..start + count.div_ceil(64);
        let memory_words = after(operations.len().div_ceil(64), memories.len());
        let register_words = after(memory_words.end, register_count);

        let mut reads: Vec<(usize, usize)> = Vec::new();
        for (number, (_, step)) in operations.iter().enumerate() {
            reads.extend(step.operands.map(|slot| (slot as usize, number)));
        }
        for (ram, number) in memories.iter().zip(64 * memory_words.start..) {
            reads.extend(ram.operands().map(|slot| (slot as usize, number)));
        }
        reads.extend((register_count..2 * register_count).zip(64 * register_words.start..));
        reads.sort_unstable();

        let (mut starts, mut readers) = (Vec::new(), Vec::new());
        for alike in reads.chunk_by(|a, b| (a.0, a.1 / 64) == (b.0, b.1 / 64)) {
            let (slot, number) = alike[0];
            starts.resize(slot + 1, readers.len() as u32);
            let bits = alike.iter().fold(0, |bits, (_, number)| bits | 1 << (number % 64));
            readers.push(((number / 64) as u32, bits));
        }
        starts.resize(slots + 1, readers.len() as u32);
        Self { operations, starts, readers, memory_words, register_words, register_count }
    }

    pub fn operation_count(&self) -> usize {
        self.operations.len()
    }

    /// A table in which nothing is due.
    pub fn table(&self) -> Vec<u64> {
        vec![0; self.register_words.end]
    }

    /// Makes every memory due, and every register that an edge would change.
    pub fn resume(&self, values: &[u64], memories: usize, due: &mut [u64]) {
        (0..memories).for_each(|memory| mark(&mut due[self.memory_words.start..], memory));
        let (registers, next) = values.split_at(self.register_count);
        for (register, _) in registers.iter().zip(next).enumerate().filter(|(_, (a, b))| a != b) {
            mark(&mut due[self.register_words.start..], register);
        }
    }

    /// Returns whether the value changed.
    #[inline(always)]
    pub fn write(&self, slot: usize, value: u64, values: &mut [u64], due: &mut [u64]) -> bool {
        let changed = std::mem::replace(&mut values[slot], value) != value;
        if changed {
            let readers = self.starts[slot] as usize..self.starts[slot + 1] as usize;
            self.readers[readers].iter().for_each(|&(word, bits)| due[word as usize] |= bits);
        }
        changed
    }

    /// Runs the operations that are due, and counts them. None wakes an earlier one.
    pub fn settle(&self, values: &mut [u64], due: &mut [u64]) -> usize {
        let mut count = 0;
        for word in 0..self.memory_words.start {
            while due[word] != 0 {
                for number in numbers(word, std::mem::take(&mut due[word])) {
                    let (opcode, step) = &self.operations[number];
                    let [a, b, c] = &step.operands;
                    let (a, b, c) = (values[*a as usize], values[*b as usize], values[*c as usize]);
                    let value = opcode.apply(a, b, || c, step.rotation);
                    self.write(step.target as usize, value, values, due);
                    count += 1;
                }
            }
        }
        count
    }

    /// A clock edge for the memories and registers that are due. Counts the registers that change.
    pub fn clock(
        &self,
        memories: &[FlatRam],
        contents: &mut [Vec<u64>],
        values: &mut [u64],
        due: &mut [u64],
    ) -> usize {
        for (index, word) in self.memory_words.clone().enumerate() {
            for memory in numbers(index, std::mem::take(&mut due[word])) {
                let registers = &mut due[self.register_words.start..];
                let landed = |next| mark(registers, next as usize - self.register_count);
                // The same ports may read something else from new contents.
                if memories[memory].access(&mut contents[memory], values, landed) {
                    mark(&mut due[self.memory_words.start..], memory);
                }
            }
        }
        let mut changes = 0;
        for (index, word) in self.register_words.clone().enumerate() {
            for register in numbers(index, std::mem::take(&mut due[word])) {
                let next = values[self.register_count + register];
                changes += usize::from(self.write(register, next, values, due));
            }
        }
        changes
    }
}
