//! Lays a program out for speed and runs it.
//!
//! Operations are sorted by depth and then by opcode, so the inner loops run one kind of operation
//! over many cells. Registers and their next values are two runs of slots, so an edge is one copy.

use super::flatten::Flat;
use super::program::{Opcode, Operation, Slot, Source, ZERO};

#[derive(Clone, Copy)]
struct Step {
    target: Slot,
    operands: [Slot; 3],
    rotation: u8,
}

#[derive(Clone)]
pub(super) struct Schedule {
    batches: Vec<(Opcode, Vec<Step>)>,
    register_count: usize,
}

impl Schedule {
    /// Renumbers the slots of `flat`, and gives their power-up values too.
    pub fn new(flat: &mut Flat, garbage: &mut fastrand::Rng) -> (Self, Vec<u64>) {
        let register_count = flat.registers.len();
        let mut places: Vec<Option<Slot>> = vec![None; flat.program.sources.len()];
        let mut values = vec![0; 2 * register_count];
        for (index, &(register, _)) in flat.registers.iter().enumerate() {
            places[register as usize] = Some(index as Slot);
            values[index] = garbage.u64(..) & flat.program.possible(register);
        }
        // A next value is computed in place, unless it already has a place and must be copied.
        let mut copies = Vec::new();
        for (index, &(_, next)) in flat.registers.iter().enumerate() {
            let target = (register_count + index) as Slot;
            match places[next as usize] {
                None if flat.program.operation(next).is_some() => {
                    places[next as usize] = Some(target)
                }
                _ => copies.push((target, next)),
            }
        }

        let order = needed_in_order(flat);
        let sources = std::mem::take(&mut flat.program.sources);
        let mut place = |slot: Slot| {
            *places[slot as usize].get_or_insert_with(|| {
                values.push(if let Source::Constant(value) = sources[slot as usize] {
                    value
                } else {
                    0
                });
                values.len() as Slot - 1
            })
        };
        let mut batches: Vec<(Opcode, Vec<Step>)> = Vec::new();
        for (slot, Operation { opcode, rotation, operands }) in order {
            let step = Step { target: place(slot), operands: operands.map(&mut place), rotation };
            match batches.last_mut() {
                Some((own, steps)) if *own == opcode => steps.push(step),
                _ => batches.push((opcode, vec![step])),
            }
        }
        let copy = |(target, source)| Step {
            target,
            operands: [source, ZERO, ZERO].map(&mut place),
            rotation: 0,
        };
        batches.push((Opcode::Or, copies.into_iter().map(copy).collect()));

        observed_slots(flat).for_each(|slot| *slot = place(*slot));
        for port in flat.memories.iter_mut().flat_map(|ram| &mut ram.reads) {
            port.data.iter_mut().for_each(|slot| *slot += register_count as Slot);
        }
        (Self { batches, register_count }, values)
    }

    pub fn run(&self, values: &mut [u64]) {
        macro_rules! run_batches {
            ($($opcode:ident)*) => {
                for (opcode, steps) in &self.batches {
                    match opcode {
                        $(Opcode::$opcode => for &Step { target, operands: [a, b, c], rotation } in steps {
                            let third = || values[c as usize];
                            values[target as usize] = Opcode::$opcode.apply(values[a as usize], values[b as usize], third, rotation);
                        })*
                    }
                }
            };
        }
        run_batches!(And AndNot Or Xor Add Sub Mul Eq Ne Lt Mux Deposit);
    }

    pub fn commit(&self, values: &mut [u64]) {
        values.copy_within(self.register_count..2 * self.register_count, 0);
    }
}

/// The slots that are read or written from outside the program.
fn observed_slots(flat: &mut Flat) -> impl Iterator<Item = &mut Slot> {
    let ram_ports =
        flat.memories.iter_mut().flat_map(|ram| ram.reads.iter_mut().chain(&mut ram.writes));
    let ram_slots = ram_ports
        .flat_map(|port| [&mut port.enable, &mut port.address].into_iter().chain(&mut port.data));
    let probed = flat.ports.iter_mut().chain(&mut flat.probes).flat_map(|probe| &mut probe.slots);
    ram_slots.chain(probed).chain([&mut flat.reset])
}

/// The operations whose results matter, each after its operands.
fn needed_in_order(flat: &mut Flat) -> Vec<(Slot, Operation)> {
    let mut needed = vec![false; flat.program.sources.len()];
    observed_slots(flat).for_each(|slot| needed[*slot as usize] = true);
    flat.registers.iter().for_each(|&(_, next)| needed[next as usize] = true);
    let mut operations = Vec::new();
    for slot in (0..needed.len() as Slot).rev() {
        if let Some(operation) = flat.program.operation(slot).filter(|_| needed[slot as usize]) {
            operation.operands.iter().for_each(|&operand| needed[operand as usize] = true);
            operations.push((slot, operation));
        }
    }
    let mut depths = vec![0u32; needed.len()];
    for (slot, operation) in operations.iter().rev() {
        depths[*slot as usize] = 1 + operation
            .operands
            .iter()
            .fold(0, |deepest, &operand| depths[operand as usize].max(deepest));
    }
    operations
        .sort_unstable_by_key(|&(slot, operation)| (depths[slot as usize], operation.opcode, slot));
    operations
}
