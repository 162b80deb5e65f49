//! A whole circuit as the inside of one rust-hdl `Block`.
//!
//! rust-hdl fixes widths at compile time, so the block itself declares the signals. It hands its
//! `update` to the built-in simulator and its `hdl` to the emitted Verilog.

use crc::{CRC_64_XZ, Crc};
use rust_hdl_core::prelude as rust_hdl;

use super::{Bits, Circuit, ResetStyle, Simulator, VerilogFile};

/// A circuit whose outputs change only on a clock edge.
pub struct Embedded {
    circuit: Circuit,
    simulator: Simulator,
    module: String,
    reset: ResetStyle,
}

impl Embedded {
    /// `module` and `reset` are those of the circuit's Verilog.
    pub fn new(circuit: &Circuit, module: &str, reset: ResetStyle) -> Self {
        let simulator = Simulator::new(circuit);
        Self { circuit: circuit.clone(), simulator, module: module.to_owned(), reset }
    }

    /// The width of `port`, if the circuit has it.
    pub fn width(&self, port: &str) -> Option<usize> {
        self.circuit.port(port).map(|id| self.circuit.nodes[id].width)
    }

    /// Drives an input for the next edge, if the circuit has it.
    pub fn set(&mut self, port: &str, value: &Bits) {
        if let Some(port) = self.simulator.port(port) {
            self.simulator.set(port, value.words());
        }
    }

    /// One rising edge of the clock.
    pub fn edge(&mut self, reset: bool) {
        self.simulator.set_reset(reset);
        self.simulator.settle();
        self.simulator.clock();
        self.simulator.settle();
    }

    /// An output after the last edge; zero if the circuit lacks it.
    pub fn get<const N: usize>(&self, port: &str) -> rust_hdl::Bits<N> {
        let value = self.simulator.port(port).map(|port| self.simulator.get(port));
        value.map_or_else(Default::default, |value| to_rust_hdl(&value))
    }

    /// An instance inside a block whose signals `clock` and `reset` drive it. Each other port of
    /// the circuit goes to the net that `net_of` names.
    pub fn instance(&self, net_of: impl Fn(&str) -> String) -> String {
        let negation = if self.reset.is_active_low() { "!" } else { "" };
        let mut connections =
            vec![".clk(clock)".to_owned(), format!(".{}({negation}reset)", self.reset.port())];
        let ports = self.circuit.ports.iter().map(|&id| self.circuit.name_of(id));
        connections.extend(ports.map(|port| format!(".{port}({})", net_of(port))));
        format!("{} core (\n    {}\n);", self.module, connections.join(",\n    "))
    }
}

/// The modules of `files`, guarded so that a design may hold the same circuit twice: rust-hdl
/// repeats them for each block. Different circuits of one name still clash, as they must.
pub fn definitions(files: &[VerilogFile]) -> String {
    let text: String = files.iter().map(|file| file.text.as_str()).collect();
    let guard = format!("HULLGEN_{:016X}", Crc::<u64>::new(&CRC_64_XZ).checksum(text.as_bytes()));
    format!("\n`ifndef {guard}\n`define {guard}\n{text}`endif\n")
}

pub fn from_rust_hdl<const N: usize>(value: rust_hdl::Bits<N>) -> Bits {
    Bits::from_fields(N, 1, (0..N).map(|bit| value.get_bit(bit).into()))
}

fn to_rust_hdl<const N: usize>(value: &Bits) -> rust_hdl::Bits<N> {
    let ones = (0..N).filter(|&bit| value.field(bit, 1) == 1);
    ones.fold(rust_hdl::Bits::default(), |bits, bit| bits.replace_bit(bit, true))
}
