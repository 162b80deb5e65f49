//! The built-in cycle simulator.
//!
//! The hierarchy is flattened into one straight-line program over 64-bit words, which runs once a
//! cycle. There is no `x`: registers and memories power up with seeded garbage instead, so a design
//! that relies on their first contents fails here as it would on a chip.

mod arithmetic;
mod flatten;
mod program;
mod schedule;
mod vcd;
mod words;

pub use vcd::Waveform;

use super::Bits;
use super::netlist::Definition;
use flatten::{Flat, FlatPort, FlatRam, Probe};
use program::Slot;
use schedule::Schedule;

/// A port of the top module.
#[derive(Clone, Copy, Debug)]
pub struct Port(usize);

/// A running circuit. A cycle is: [`set`](Self::set) inputs, [`settle`](Self::settle),
/// [`get`](Self::get) outputs, [`clock`](Self::clock).
#[derive(Clone)]
pub struct Simulator {
    schedule: Schedule,
    values: Vec<u64>,
    reset: Slot,
    ports: Vec<Probe>,
    /// Every named signal, if the simulator was made with [`traced`](Self::traced).
    probes: Vec<Probe>,
    memories: Vec<(FlatRam, Vec<u64>)>,
}

impl Simulator {
    pub fn new(top: &Definition) -> Self {
        Self::start(flatten::flatten(top, false))
    }

    /// A slower simulator that keeps every named signal for a [`Waveform`].
    pub fn traced(top: &Definition) -> Self {
        Self::start(flatten::flatten(top, true))
    }

    fn start(mut flat: Flat) -> Self {
        let mut garbage = fastrand::Rng::with_seed(1);
        let (schedule, values) = Schedule::new(&mut flat, &mut garbage);
        let with_contents = |ram: FlatRam| {
            let words = ram.masks.iter().cycle().take(ram.depth * ram.masks.len());
            let contents = words.map(|mask| garbage.u64(..) & mask).collect();
            (ram, contents)
        };
        Self {
            schedule,
            values,
            reset: flat.reset,
            ports: flat.ports,
            probes: flat.probes,
            memories: flat.memories.into_iter().map(with_contents).collect(),
        }
    }

    pub fn port(&self, name: &str) -> Option<Port> {
        self.ports.iter().position(|port| port.name == name).map(Port)
    }

    /// Asserts or releases reset, which acts on the next clock edge.
    pub fn set_reset(&mut self, asserted: bool) {
        self.values[self.reset as usize] = u64::from(asserted);
    }

    /// Drives an input with `words`, lowest first. Missing bits are zero; extra ones are dropped.
    pub fn set(&mut self, port: Port, words: &[u64]) {
        let port = &self.ports[port.0];
        for (index, &slot) in port.slots.iter().enumerate() {
            let mask = super::bits::low_mask(port.width - 64 * index);
            self.values[slot as usize] = words.get(index).map_or(0, |word| word & mask);
        }
    }

    pub fn get(&self, port: Port) -> Bits {
        self.read(&self.ports[port.0])
    }

    /// The lowest 64 bits of a port.
    pub fn get_word(&self, port: Port) -> u64 {
        self.values[self.ports[port.0].slots[0] as usize]
    }

    /// Computes all logic from the inputs and the registers.
    pub fn settle(&mut self) {
        self.schedule.run(&mut self.values);
    }

    /// A rising clock edge on the settled circuit.
    pub fn clock(&mut self) {
        for (ram, contents) in &mut self.memories {
            access(ram, contents, &mut self.values);
        }
        self.schedule.commit(&mut self.values);
    }

    fn read(&self, probe: &Probe) -> Bits {
        Bits::from_words(probe.width, probe.slots.iter().map(|&slot| self.values[slot as usize]))
    }
}

/// One edge of a memory. Reads land in the next values of their registers.
fn access(ram: &FlatRam, contents: &mut [u64], values: &mut [u64]) {
    let address = |port: &FlatPort, values: &[u64]| {
        (values[port.enable as usize] != 0).then(|| values[port.address as usize] as usize)
    };
    for port in &ram.reads {
        let Some(read) = address(port, values) else {
            continue;
        };
        let collides = ram.writes.iter().any(|write| address(write, values) == Some(read));
        for (index, (&slot, &mask)) in port.data.iter().zip(&ram.masks).enumerate() {
            let word = contents.get(read * ram.masks.len() + index).copied().unwrap_or(mask);
            values[slot as usize] = if collides { word ^ mask } else { word };
        }
    }
    for port in &ram.writes {
        if let Some(write) = address(port, values).filter(|&write| write < ram.depth) {
            for (word, &slot) in contents[write * ram.masks.len()..].iter_mut().zip(&port.data) {
                *word = values[slot as usize];
            }
        }
    }
}
