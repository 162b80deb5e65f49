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
mod build;
mod crossings;
pub mod embedded;
pub mod identifier;
#[cfg(test)]
pub mod mutation;
pub mod netlist;
#[cfg(test)]
mod random_netlists;
mod sim;
mod stream;
mod validate;
mod verilog;

pub use bits::Bits;
#[cfg(test)]
pub use build::Feed;
pub use build::{
    Change, Domain, Field, Flow, Layout, Machine, Members, Module, Part, Record, Signal, States,
};
pub(crate) use build::{record, states};
pub use netlist::Circuit;
pub use sim::{Port, Simulator, Waveform};
pub use stream::{Fifo, Sender, Stream};
#[cfg(test)]
pub use verilog::emit_verilog;
pub use verilog::{ResetStyle, VerilogFile, VerilogOptions, emit_with_companions};
