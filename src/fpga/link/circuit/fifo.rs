//! A FIFO that gives out nothing of a frame until the whole of it has come.

use rust_hdl_core::prelude::*;
use rust_hdl_widgets::prelude::*;

/// Fills while `filling` is high. `seal`, on the cycle that it falls, drops the checksum's four
/// bytes and starts the reading.
#[derive(LogicBlock, Default)]
pub struct FrameFifo {
    pub clock: Signal<In, Clock>,
    pub filling: Signal<In, Bit>,
    pub push: Signal<In, Bit>,
    pub data_in: Signal<In, Bits<8>>,
    pub full: Signal<Out, Bit>,
    pub seal: Signal<In, Bit>,
    pub pop: Signal<In, Bit>,
    pub data_out: Signal<Out, Bits<8>>,
    /// `data_out` holds a byte. This and `drained` are both low for two cycles after a `pop`.
    pub available: Signal<Out, Bit>,
    pub drained: Signal<Out, Bit>,
    memory: RAM<Bits<8>, 9>,
    written: DFF<Bits<10>>,
    length: DFF<Bits<9>>,
    read: DFF<Bits<9>>,
    /// Block RAM is slow to answer, so a register follows it.
    head: DFF<Bits<8>>,
    at_end: DFF<Bit>,
    moved: DFF<Bit>,
    settled: DFF<Bit>,
}

impl Logic for FrameFifo {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, written, length, read, head, at_end, moved, settled);
        self.full.next = self.written.q.val().get_bit(9);
        self.memory.write_clock.next = self.clock.val();
        self.memory.write_address.next = self.written.q.val().get_bits::<9>(0);
        self.memory.write_data.next = self.data_in.val();
        self.memory.write_enable.next = self.push.val();
        if !self.filling.val() {
            self.written.d.next = 0.into();
        } else if self.push.val() && !self.full.val() {
            self.written.d.next = self.written.q.val() + 1;
        }

        self.memory.read_clock.next = self.clock.val();
        self.memory.read_address.next = self.read.q.val();
        self.head.d.next = self.memory.read_data.val();
        self.data_out.next = self.head.q.val();
        if self.seal.val() {
            self.length.d.next = self.written.q.val().get_bits::<9>(0) - 4;
            self.read.d.next = 0.into();
        } else if self.pop.val() {
            self.read.d.next = self.read.q.val() + 1;
        }
        self.at_end.d.next = self.read.q.val() == self.length.q.val();
        self.moved.d.next = self.pop.val() || self.seal.val();
        self.settled.d.next = !self.pop.val() && !self.seal.val() && !self.moved.q.val();
        self.available.next = self.settled.q.val() && !self.at_end.q.val();
        self.drained.next = self.settled.q.val() && self.at_end.q.val();
    }
}
