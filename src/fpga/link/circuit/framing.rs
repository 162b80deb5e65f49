//! Frames in hardware: flags (`0x7e`), escapes (`0x7d`, then the byte XOR `0x20`) and the checksum.

use rust_hdl_core::prelude::*;
use rust_hdl_widgets::prelude::*;

use super::checksum::Checksum;

/// `receiving` is high from a frame's first byte to its closing flag. `ended` pulses as it falls,
/// with `is_intact`.
#[derive(LogicBlock, Default)]
pub struct Deframer {
    pub clock: Signal<In, Clock>,
    pub line_data: Signal<In, Bits<8>>,
    pub line_valid: Signal<In, Bit>,
    pub data: Signal<Out, Bits<8>>,
    pub valid: Signal<Out, Bit>,
    pub receiving: Signal<Out, Bit>,
    pub ended: Signal<Out, Bit>,
    pub is_intact: Signal<Out, Bit>,
    checksum: Checksum,
    in_frame: DFF<Bit>,
    escaped: DFF<Bit>,
    was_escaped: DFF<Bit>,
    has_byte: DFF<Bit>,
    has_ended: DFF<Bit>,
}

impl Logic for Deframer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, in_frame, escaped, was_escaped, has_byte, has_ended);
        clock!(self, clock, checksum);
        self.data.next = self.line_data.val();
        if self.was_escaped.q.val() {
            self.data.next = self.line_data.val() ^ 0x20;
        }
        self.valid.next = self.has_byte.q.val();
        self.receiving.next = self.in_frame.q.val();
        self.ended.next = self.has_ended.q.val();
        self.is_intact.next = self.checksum.is_intact.val() && !self.was_escaped.q.val();
        self.checksum.clear.next = !self.in_frame.q.val();
        self.checksum.absorb.next = self.valid.val();
        self.checksum.data.next = self.data.val();

        self.was_escaped.d.next = self.escaped.q.val();
        self.has_byte.d.next = false;
        self.has_ended.d.next = false;
        if self.line_valid.val() {
            self.in_frame.d.next = self.line_data.val() != 0x7e;
            self.escaped.d.next = self.line_data.val() == 0x7d;
            self.has_byte.d.next = self.line_data.val() != 0x7e && self.line_data.val() != 0x7d;
            self.has_ended.d.next = self.line_data.val() == 0x7e && self.in_frame.q.val();
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Framing {
    Idle,
    Open,
    Ready,
    Plain,
    Escaped,
    Absorb,
    Check,
    Close,
}

/// Takes `data` on a cycle with `put` and `ready`, and ends the frame on one with `finish` and
/// `ready`. The first `put` opens a frame, and `abandon` drops it.
#[derive(LogicBlock, Default)]
pub struct Framer {
    pub clock: Signal<In, Clock>,
    pub abandon: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    pub put: Signal<In, Bit>,
    pub finish: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    pub line_data: Signal<Out, Bits<8>>,
    pub line_send: Signal<Out, Bit>,
    pub line_ready: Signal<In, Bit>,
    checksum: Checksum,
    state: DFF<Framing>,
    held: DFF<Bits<8>>,
    is_new: DFF<Bit>,
    /// The checksum's bytes that have gone out.
    checked: DFF<Bits<3>>,
}

impl Logic for Framer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, held, is_new, checked);
        clock!(self, clock, checksum);
        self.checksum.clear.next = self.state.q.val() == Framing::Idle;
        self.checksum.absorb.next = self.is_new.q.val();
        self.checksum.data.next = self.held.q.val();
        if self.checked.q.val().any() {
            self.checksum.data.next = self.checksum.low_byte.val();
        }
        self.ready.next = self.state.q.val() == Framing::Ready;
        self.line_data.next = 0x7e.into();
        self.line_send.next = false;
        self.is_new.d.next = false;

        match self.state.q.val() {
            Framing::Idle => {
                self.checked.d.next = 0.into();
                if self.put.val() {
                    self.state.d.next = Framing::Open;
                }
            }
            Framing::Open => {
                self.line_send.next = true;
                if self.line_ready.val() {
                    self.state.d.next = Framing::Ready;
                }
            }
            Framing::Ready => {
                self.held.d.next = self.data.val();
                self.is_new.d.next = self.put.val();
                if self.put.val() {
                    self.state.d.next = Framing::Plain;
                } else if self.finish.val() {
                    self.state.d.next = Framing::Check;
                }
            }
            Framing::Plain => {
                self.line_send.next = true;
                self.line_data.next = self.held.q.val();
                if self.held.q.val() == 0x7e || self.held.q.val() == 0x7d {
                    self.line_data.next = 0x7d.into();
                    if self.line_ready.val() {
                        self.state.d.next = Framing::Escaped;
                    }
                } else if self.line_ready.val() {
                    self.state.d.next = Framing::Absorb;
                }
            }
            Framing::Escaped => {
                self.line_send.next = true;
                self.line_data.next = self.held.q.val() ^ 0x20;
                if self.line_ready.val() {
                    self.state.d.next = Framing::Absorb;
                }
            }
            Framing::Absorb => {
                if self.checksum.busy.val() {
                    self.state.d.next = Framing::Absorb;
                } else if self.checked.q.val().get_bit(2) {
                    self.state.d.next = Framing::Close;
                } else if self.checked.q.val().any() {
                    self.state.d.next = Framing::Check;
                } else {
                    self.state.d.next = Framing::Ready;
                }
            }
            Framing::Check => {
                self.held.d.next = !self.checksum.low_byte.val();
                self.is_new.d.next = true;
                self.checked.d.next = self.checked.q.val() + 1;
                self.state.d.next = Framing::Plain;
            }
            Framing::Close => {
                self.line_send.next = true;
                if self.line_ready.val() {
                    self.state.d.next = Framing::Idle;
                }
            }
        }
        if self.abandon.val() {
            self.state.d.next = Framing::Idle;
        }
    }
}
