//! The simulator's public face: ports by their names.

use super::{Port, Simulator};
use crate::error::{Error, Result};

impl Simulator {
    /// One cycle of reset.
    pub fn reset(&mut self) {
        self.set_reset(true);
        self.tick();
        self.set_reset(false);
    }

    /// Holds the input `port` at `value`, until it is driven again.
    pub fn drive(&mut self, port: &str, value: u64) -> Result<()> {
        let found = self.find(port, "input", self.circuit.inputs())?;
        let width = self.ports[found.0].width;
        if width < 64 && value >> width != 0 {
            return Err(Error::input(format!("{value} does not fit the {width} bits of `{port}`")));
        }
        self.set(found, &[value]);
        Ok(())
    }

    /// The value of the output `port` before the next edge. It has at most 64 bits.
    pub fn read(&mut self, port: &str) -> Result<u64> {
        let found = self.find(port, "output", self.circuit.outputs())?;
        if self.ports[found.0].width > 64 {
            return Err(Error::input(format!(
                "`{port}` has more than 64 bits; give its slices outputs of their own"
            )));
        }
        self.settle();
        Ok(self.get_word(found))
    }

    /// A rising clock edge.
    pub fn tick(&mut self) {
        self.settle();
        self.clock();
    }

    fn find(&self, name: &str, kind: &str, among: impl Iterator<Item = usize>) -> Result<Port> {
        let names = Vec::from_iter(among.map(|id| self.circuit.name_of(id)));
        self.port(name).filter(|_| names.contains(&name)).ok_or_else(|| {
            Error::input(format!("there is no {kind} {name:?}; choose from {}", names.join(", ")))
        })
    }
}
