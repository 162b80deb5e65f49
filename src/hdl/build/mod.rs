//! Describes a module in Rust: ports, wires and registers, then the logic between them.

mod array;
mod clocked;
mod combine;
mod domain;
mod instance;
mod machine;
mod memory;
mod operators;
mod part;
mod record;
mod signal;

use std::cell::RefCell;
use std::sync::Arc;

use typed_arena::Arena;

pub use array::Members;
pub use domain::Domain;
#[cfg(test)]
pub use instance::Feed;
pub(crate) use machine::states;
pub use machine::{Machine, States};
pub use part::Part;
pub(crate) use record::record;
pub use record::{Change, Field, Flow, Layout, Record};
use signal::Operand;
pub use signal::Signal;

use super::netlist::{Circuit, Definition, Node, Op, Statement};
use super::{Bits, validate};
use crate::error::{Error, Result};

/// A module under construction. Mistakes are kept until [`finish`](Self::finish) reports the first.
pub struct Module {
    definition: RefCell<Definition>,
    /// The bodies of the `when` and state arms that are being described, innermost last.
    open_bodies: RefCell<Vec<Vec<Statement>>>,
    mistake: RefCell<Option<String>>,
    /// The modules of its parts. They live as long as it does, so records cross their ports.
    children: Arena<Module>,
}

impl Module {
    /// `name` follows the design's prefix in Verilog, and `summary` becomes the header comment.
    /// Its paragraphs are wrapped; lines that start with a space are kept as they are.
    pub fn new(name: impl Into<String>, summary: impl Into<String>) -> Self {
        let definition = Definition {
            name: name.into(),
            summary: summary.into(),
            sections: vec![String::new()],
            ..Definition::default()
        };
        Self {
            definition: RefCell::new(definition),
            open_bodies: RefCell::default(),
            mistake: RefCell::default(),
            children: Arena::new(),
        }
    }

    /// Starts a commented part of the Verilog, which holds what is described from here on.
    pub fn section(&self, comment: impl Into<String>) {
        self.definition.borrow_mut().sections.push(comment.into());
    }

    /// Marks this section's `always` blocks `(* keep *)`. Synthesis would otherwise merge registers
    /// that several instances hold in order to share out a large fan-out.
    pub fn keep_registers(&self) {
        let section = self.current_section();
        self.definition.borrow_mut().kept_sections.push(section);
    }

    pub fn input(&self, name: &str, width: usize) -> Signal<'_> {
        let index = self.definition.borrow().inputs().count();
        let port = self.named_node(name, Op::Input(index), width);
        self.definition.borrow_mut().ports.push(port.id);
        port
    }

    /// Exposes `value`. A register or wire that already has this name becomes the port itself.
    pub fn output<'m>(&'m self, name: &str, value: Signal<'m>) -> Signal<'m> {
        let is_port_itself = value.inspect(|node| node.name.as_deref() == Some(name));
        let port = if is_port_itself {
            value
        } else {
            self.named_node(name, Op::Alias(value.id), value.width())
        };
        self.definition.borrow_mut().ports.push(port.id);
        port
    }

    /// A wire to use now and [`assign`](Signal::assign) later.
    pub fn wire(&self, name: &str, width: usize) -> Signal<'_> {
        self.named_node(name, Op::Wire(None), width)
    }

    /// A register that reset leaves alone. It powers up with garbage.
    pub fn reg(&self, name: &str, width: usize) -> Signal<'_> {
        self.named_node(name, Op::Register(None), width)
    }

    /// A register that reset sets to `value`.
    pub fn reg_reset(&self, name: &str, width: usize, value: u64) -> Signal<'_> {
        self.named_node(name, Op::Register(Some(Bits::new(width, value))), width)
    }

    pub fn constant(&self, width: usize, value: u64) -> Signal<'_> {
        if width < 64 && value >> width != 0 {
            self.mistake(format!("the constant {value} does not fit {width} bits"));
        }
        self.bits(Bits::new(width, value))
    }

    pub fn bits(&self, value: Bits) -> Signal<'_> {
        let width = value.width();
        self.node(Op::Const(value), width)
    }

    /// A constant that the Verilog declares as a `localparam`; asking again gives the same one.
    pub fn parameter(&self, name: &str, width: usize, value: u64) -> Signal<'_> {
        let op = Op::Const(Bits::new(width, value));
        let is_same = |node: &Node| node.name.as_deref() == Some(name) && node.op == op;
        let known = self.definition.borrow().nodes.iter().position(is_same);
        match known {
            Some(id) => Signal { module: self, id },
            None => self.constant(width, value).named(name),
        }
    }

    /// A `localparam` with one bit set, written as `9'd1 << 4`.
    pub fn bit_parameter(&self, name: &str, width: usize, bit: usize) -> Signal<'_> {
        if bit >= width {
            self.mistake(format!("`{name}` has no bit {bit}"));
        }
        self.derived_parameter(name, || self.constant(width, 1) << self.constant(16, bit as u64))
    }

    /// A `localparam` that shows how it is made from others, such as `LINK | COMPARE`. `name` is
    /// in capitals, and asking for it again gives the first.
    pub fn derived_parameter<'m>(
        &'m self,
        name: &str,
        value: impl FnOnce() -> Signal<'m>,
    ) -> Signal<'m> {
        let is_same = |node: &Node| node.name.as_deref() == Some(name);
        let known = self.definition.borrow().nodes.iter().position(is_same);
        known.map_or_else(|| value().named(name), |id| Signal { module: self, id })
    }

    /// Validates the module and drops the logic that reaches no output.
    pub fn finish(&self) -> Result<Circuit> {
        let mut definition = self.definition.take();
        let outcome = match self.mistake.take() {
            Some(mistake) => Err(mistake),
            None => validate::check_and_prune(&mut definition),
        };
        match outcome {
            Ok(()) => Ok(Arc::new(definition)),
            Err(mistake) => Err(Error::design(format!("module `{}`: {mistake}", definition.name))),
        }
    }

    fn current_section(&self) -> usize {
        self.definition.borrow().sections.len() - 1
    }

    fn node(&self, op: Op, width: usize) -> Signal<'_> {
        let section = self.current_section();
        let nodes = &mut self.definition.borrow_mut().nodes;
        nodes.push(Node { op, width, name: None, note: None, section });
        Signal { module: self, id: nodes.len() - 1 }
    }

    fn named_node(&self, name: &str, op: Op, width: usize) -> Signal<'_> {
        let signal = self.node(op, width);
        self.definition.borrow_mut().nodes[signal.id].name = Some(name.to_owned());
        signal
    }

    fn mistake(&self, message: String) {
        self.mistake.borrow_mut().get_or_insert(message);
    }

    /// Records a width mismatch unless `signal` has `width` bits for its `role`.
    fn expect_width(&self, signal: Signal<'_>, width: usize, role: impl FnOnce() -> String) {
        if !std::ptr::eq(signal.module, self) {
            self.mistake(format!("{} belongs to another module", signal.describe()));
        } else if signal.width() != width {
            self.mistake(format!(
                "width mismatch: {} as {}, which needs {width} bits",
                signal.describe(),
                role()
            ));
        }
    }
}
