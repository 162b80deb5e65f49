//! Memories in the form that synthesis maps to block RAM.

use super::{Module, Operand, Signal};
use crate::geometry::bits_for;
use crate::hdl::netlist::{Op, Ram, RamPort};

/// A RAM with registered reads. It powers up with garbage, and reset leaves it alone.
#[derive(Clone, Copy)]
pub struct Memory<'m> {
    module: &'m Module,
    index: usize,
}

impl Module {
    /// A RAM of at least two words. Reading the word that is being written gives garbage, as on
    /// the iCE40.
    pub fn memory(&self, name: &str, width: usize, depth: usize) -> Memory<'_> {
        let section = self.current_section();
        let memories = &mut self.edit().memories;
        memories.push(Ram {
            name: name.to_owned(),
            width,
            depth: depth.max(2),
            section,
            writes: Vec::new(),
            reads: Vec::new(),
        });
        Memory { module: self, index: memories.len() - 1 }
    }
}

impl<'m> Memory<'m> {
    /// The bits of an address.
    pub fn address_width(self) -> usize {
        self.edit(|ram| bits_for(ram.depth as u64 - 1))
    }

    /// Adds a write port. Block RAM has one.
    pub fn write(self, enable: impl Operand<'m>, address: Signal<'m>, data: Signal<'m>) {
        let port = self.port(enable, address, data);
        self.edit(|ram| ram.writes.push(port));
    }

    /// Adds a read port: a register `name` that takes the addressed word when enabled.
    pub fn read(self, name: &str, enable: impl Operand<'m>, address: Signal<'m>) -> Signal<'m> {
        let data = self.module.named_node(name, Op::ReadData, self.edit(|ram| ram.width));
        let port = self.port(enable, address, data);
        self.edit(|ram| ram.reads.push(port));
        data
    }

    fn port(self, enable: impl Operand<'m>, address: Signal<'m>, data: Signal<'m>) -> RamPort {
        let (m, enable) = (self.module, enable.sized(self.module, 1));
        let (name, width) = self.edit(|ram| (ram.name.clone(), ram.width));
        m.expect_unconditional(|| format!("a port of `{name}`"), "use its enable");
        m.expect_width(enable, 1, || format!("an enable of `{name}`"));
        m.expect_width(address, self.address_width(), || format!("an address of `{name}`"));
        m.expect_width(data, width, || format!("the data of `{name}`"));
        let section = m.current_section();
        RamPort { enable: enable.id, address: address.id, data: data.id, section }
    }

    /// A sealed module has dropped the memories that nothing reads.
    fn edit<T: Default>(self, change: impl FnOnce(&mut Ram) -> T) -> T {
        self.module.edit().memories.get_mut(self.index).map(change).unwrap_or_default()
    }
}
