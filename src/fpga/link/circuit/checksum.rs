//! The CRC-32 of the frames, one bit a cycle.

use rust_hdl_core::prelude::*;
use rust_hdl_widgets::prelude::*;

use crate::fpga::link::frame::CHECKSUM;

/// `absorb` takes `data`, and `busy` is high from the next cycle until it is in the remainder.
#[derive(LogicBlock)]
pub struct Checksum {
    pub clock: Signal<In, Clock>,
    pub clear: Signal<In, Bit>,
    pub absorb: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    pub busy: Signal<Out, Bit>,
    /// The remainder's low byte. Absorbing this very byte brings the next one down.
    pub low_byte: Signal<Out, Bits<8>>,
    /// Whether the bytes so far end with their own checksum.
    pub is_intact: Signal<Out, Bit>,
    remainder: DFF<Bits<32>>,
    shifter: DFF<Bits<8>>,
    /// Counts from 8 to 15, so that its top bit is `busy`.
    step: DFF<Bits<4>>,
    intact: DFF<Bit>,
    start: Constant<Bits<32>>,
    polynomial: Constant<Bits<32>>,
    residue: Constant<Bits<32>>,
}

impl Default for Checksum {
    fn default() -> Self {
        Self {
            clock: Signal::default(),
            clear: Signal::default(),
            absorb: Signal::default(),
            data: Signal::default(),
            busy: Signal::default(),
            low_byte: Signal::default(),
            is_intact: Signal::default(),
            remainder: DFF::default(),
            shifter: DFF::default(),
            step: DFF::default(),
            intact: DFF::default(),
            start: Constant::new(CHECKSUM.algorithm.init.to_bits()),
            polynomial: Constant::new(CHECKSUM.algorithm.poly.reverse_bits().to_bits()),
            residue: Constant::new(CHECKSUM.algorithm.residue.to_bits()),
        }
    }
}

impl Logic for Checksum {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, remainder, shifter, step, intact);
        self.busy.next = self.step.q.val().get_bit(3);
        self.low_byte.next = self.remainder.q.val().get_bits::<8>(0);
        self.is_intact.next = self.intact.q.val();
        self.intact.d.next = self.remainder.q.val() == self.residue.val();

        if self.busy.val() {
            self.step.d.next = self.step.q.val() + 1;
            self.shifter.d.next = self.shifter.q.val() >> 1;
            self.remainder.d.next = self.remainder.q.val() >> 1;
            if self.remainder.q.val().get_bit(0) != self.shifter.q.val().get_bit(0) {
                self.remainder.d.next = (self.remainder.q.val() >> 1) ^ self.polynomial.val();
            }
        } else {
            self.shifter.d.next = self.data.val();
            if self.absorb.val() {
                self.step.d.next = 8.into();
            }
        }
        if self.clear.val() {
            self.remainder.d.next = self.start.val();
            self.step.d.next = 0.into();
        }
    }
}
