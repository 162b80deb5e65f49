//! Lays a program out for speed and runs it.
//!
//! Operations are grouped by opcode as far as their order allows, so the inner loops run one kind
//! over many cells. Registers and their next values are two runs of slots, so an edge is one copy.

use std::collections::{BTreeMap, VecDeque};
use std::ops::IndexMut;

use super::events::Events;
use super::flatten::Flat;
use super::operation::{Batches, Opcode, Operation, Slot, Step};
use super::program::{Source, ZERO};

/// With this many values, a 16-bit slot number needs no bounds check.
const SHORT_SLOTS: usize = 1 << 16;

enum Code {
    Short(Batches<u16>),
    Long(Batches<Slot>),
}

pub(super) struct Schedule {
    code: Code,
    pub register_count: usize,
    pub events: Events,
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
        let mut batches: Batches<Slot> = Vec::new();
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
        let events = Events::new(&batches, register_count, &flat.memories, values.len());
        let code = if values.len() <= SHORT_SLOTS {
            values.resize(SHORT_SLOTS, 0);
            Code::Short(
                batches
                    .into_iter()
                    .map(|(opcode, steps)| (opcode, steps.into_iter().map(shortened).collect()))
                    .collect(),
            )
        } else {
            Code::Long(batches)
        };
        (Self { code, register_count, events }, values)
    }

    pub fn run(&self, values: &mut [u64]) {
        match (&self.code, values.first_chunk_mut::<SHORT_SLOTS>()) {
            (Code::Short(batches), Some(values)) => run(batches, values),
            (Code::Short(batches), None) => run(batches, values),
            (Code::Long(batches), _) => run(batches, values),
        }
    }

    /// How many registers the next edge changes.
    pub fn changes(&self, values: &[u64]) -> usize {
        let (registers, next) = values.split_at(self.register_count);
        registers.iter().zip(next).filter(|(register, next)| register != next).count()
    }

    pub fn commit(&self, values: &mut [u64]) {
        values.copy_within(self.register_count..2 * self.register_count, 0);
    }
}

fn shortened(Step { target, operands, rotation }: Step<Slot>) -> Step<u16> {
    Step { target: target as u16, operands: operands.map(|slot| slot as u16), rotation }
}

fn run<S: Copy + Into<Slot>>(
    batches: &Batches<S>,
    values: &mut (impl IndexMut<usize, Output = u64> + ?Sized),
) {
    let at = |slot: S| slot.into() as usize;
    macro_rules! run_batches {
        ($($opcode:ident)*) => {
            for (opcode, steps) in batches {
                match opcode {
                    $(Opcode::$opcode => for step in steps {
                        let [a, b, c] = &step.operands;
                        let (a, b, c) = (values[at(*a)], values[at(*b)], || values[at(*c)]);
                        values[at(step.target)] = Opcode::$opcode.apply(a, b, c, step.rotation);
                    })*
                }
            }
        };
    }
    run_batches!(And AndNot Or Xor Add Sub Mul Eq Ne Lt Mux Select Parity Carry Borrow Deposit Blend Spread Gather);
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
    let mut readers = vec![Vec::new(); needed.len()];
    let mut unready_operands = vec![0u8; needed.len()];
    let mut ready: BTreeMap<Opcode, VecDeque<(Slot, Operation)>> = BTreeMap::new();
    for slot in (0..needed.len() as Slot).rev() {
        let Some(operation) = flat.program.operation(slot).filter(|_| needed[slot as usize]) else {
            continue;
        };
        for operand in operation
            .operands
            .into_iter()
            .filter(|&operand| flat.program.operation(operand).is_some())
        {
            needed[operand as usize] = true;
            readers[operand as usize].push((slot, operation));
            unready_operands[slot as usize] += 1;
        }
        if unready_operands[slot as usize] == 0 {
            ready.entry(operation.opcode).or_default().push_front((slot, operation));
        }
    }

    // The opcode with the most work ready goes next, and runs until it has none.
    let mut order = Vec::new();
    while let Some((&opcode, _)) = ready.iter().max_by_key(|(_, queue)| queue.len()) {
        while let Some((slot, operation)) = ready.get_mut(&opcode).and_then(VecDeque::pop_front) {
            order.push((slot, operation));
            for &(reader, operation) in readers[slot as usize].iter().rev() {
                unready_operands[reader as usize] -= 1;
                if unready_operands[reader as usize] == 0 {
                    ready.entry(operation.opcode).or_default().push_back((reader, operation));
                }
            }
        }
        ready.remove(&opcode);
    }
    order
}
