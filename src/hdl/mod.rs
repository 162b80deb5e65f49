//! A small netlist with run-time widths. One description feeds the Verilog emitter and the
//! simulator. Nothing here knows about hulls.
//!
//! A [`Module`] hands out [`Signal`]s, and [`Module::finish`] validates it into a [`Circuit`]:
//!
//! ```text
//! let m = Module::new("counter", "Counts the cycles on which `enable` is high.");
//! let enable = m.input("enable", 1);
//! let count = m.reg_reset("count", 8, 0);
//! m.when(enable, || count.set(count + 1));
//! m.output("count", count);
//! let counter = m.finish()?;
//! ```
//!
//! Operands must have equal widths and results wrap, so every extension is written out.

mod bits;
pub mod block;
mod build;
pub mod identifier;
#[cfg(test)]
pub mod mutation;
pub mod netlist;
#[cfg(test)]
mod random_netlists;
mod sim;
mod validate;
mod verilog;

pub use bits::Bits;
pub(crate) use build::states;
pub use build::{Feed, Instance, Machine, Module, Signal, States};
pub use netlist::Circuit;
pub use sim::{Port, Simulator, Waveform};
pub use verilog::{ResetStyle, VerilogFile, VerilogOptions, emit_verilog};
