//! The top of the bitstream: the pins, the resets, the link and the core.

use rust_hdl_core::prelude::*;
use rust_hdl_widgets::prelude::*;

use super::fifo::FrameFifo;
use super::framing::{Deframer, Framer};
use super::player::Player;
use super::socket::Socket;
use super::uart::{BitPeriod, Receiver, Transmitter};
use crate::design::Core;
use crate::fpga::link::{Level, Wiring};

#[derive(LogicBlock)]
pub struct Top {
    pub clk: Signal<In, Clock>,
    pub uart_rx: Signal<In, Bit>,
    pub uart_tx: Signal<Out, Bit>,
    /// Changes with each frame, so it shows traffic whichever level lights it.
    pub led: Signal<Out, Bit>,
    pub reset_button: Input,
    /// Whether the PLL that makes `clk` has locked.
    pub locked: Input,
    pressed_level: Constant<Bit>,
    pressed: BitSynchronizer,
    unlocked: BitSynchronizer,
    power_on: AutoReset,
    reset: DFF<Bit>,
    /// A flip-flop of its own, because a core may take it asynchronously.
    core_running: DFF<Bit>,
    blink: DFF<Bit>,
    receiver: Receiver,
    deframer: Deframer,
    fifo: FrameFifo,
    player: Player,
    /// The input beat. Bytes enter at the top.
    beat: Vec<DFF<Bits<8>>>,
    socket: Socket,
    framer: Framer,
    transmitter: Transmitter,
}

impl Top {
    pub fn new(core: &Core, identity: &[u8], period: BitPeriod, wiring: &Wiring) -> Self {
        let button = wiring.reset_button;
        let socket = Socket::new(core);
        Self {
            clk: Signal::default(),
            uart_rx: Signal::default(),
            uart_tx: Signal::default(),
            led: Signal::default(),
            reset_button: Input::new(button.is_some(), false),
            locked: Input::new(wiring.pll.is_some(), true),
            pressed_level: Constant::new(button != Some(Level::Low)),
            pressed: BitSynchronizer::default(),
            unlocked: BitSynchronizer::default(),
            power_on: AutoReset::default(),
            reset: DFF::default(),
            core_running: DFF::default(),
            blink: DFF::default(),
            receiver: Receiver::new(period),
            deframer: Deframer::default(),
            fifo: FrameFifo::default(),
            player: Player::new(identity, socket.s_bytes.len(), socket.m_bytes.len()),
            beat: socket.s_bytes.iter().map(|_| DFF::default()).collect(),
            socket,
            framer: Framer::default(),
            transmitter: Transmitter::new(period),
        }
    }
}

impl Logic for Top {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, reset, core_running, blink);
        clock!(self, clk, pressed, unlocked, power_on, receiver, deframer, fifo);
        clock!(self, clk, player, socket, framer, transmitter);
        self.pressed.sig_in.next = self.reset_button.val() == self.pressed_level.val();
        self.unlocked.sig_in.next = !self.locked.val();
        self.reset.d.next =
            self.power_on.reset.val() || self.pressed.sig_out.val() || self.unlocked.sig_out.val();
        self.blink.d.next = self.blink.q.val() != self.deframer.ended.val();
        self.led.next = self.blink.q.val();

        self.receiver.line.next = self.uart_rx.val();
        self.deframer.line_data.next = self.receiver.data.val();
        self.deframer.line_valid.next = self.receiver.valid.val();
        self.fifo.filling.next = self.deframer.receiving.val();
        self.fifo.push.next = self.deframer.valid.val();
        self.fifo.data_in.next = self.deframer.data.val();
        self.fifo.seal.next = self.deframer.ended.val();
        self.fifo.pop.next = self.player.pop.val();

        self.player.reset.next = self.reset.q.val();
        self.player.interrupt.next = self.deframer.receiving.val();
        self.player.frame_ended.next = self.deframer.ended.val();
        self.player.frame_is_good.next = self.deframer.is_intact.val() && !self.fifo.full.val();
        self.player.data.next = self.fifo.data_out.val();
        self.player.available.next = self.fifo.available.val();
        self.player.drained.next = self.fifo.drained.val();
        self.player.reply_ready.next = self.framer.ready.val();
        self.player.s_ready.next = self.socket.s_axis_tready.val();
        for byte in 0..self.socket.m_bytes.len() {
            self.player.m_bytes[byte].next = self.socket.m_bytes[byte].val();
        }
        self.player.m_last.next = self.socket.m_last.val();
        self.player.m_valid.next = self.socket.m_axis_tvalid.val();

        self.core_running.d.next = !self.player.core_reset.val();
        self.socket.reset.next = !self.core_running.q.val();
        self.socket.s_axis_tvalid.next = self.player.s_valid.val();
        self.socket.m_axis_tready.next = self.player.m_ready.val();
        for byte in 0..self.beat.len() {
            self.socket.s_bytes[byte].next = self.beat[byte].q.val();
            self.beat[byte].clock.next = self.clk.val();
            self.beat[byte].d.next = self.beat[byte].q.val();
        }
        if self.player.shift.val() {
            for byte in 1..self.beat.len() {
                self.beat[byte - 1].d.next = self.beat[byte].q.val();
            }
            for byte in (self.beat.len() - 1)..self.beat.len() {
                self.beat[byte].d.next = self.fifo.data_out.val();
            }
        }

        self.framer.abandon.next = self.reset.q.val() || self.deframer.receiving.val();
        self.framer.data.next = self.player.reply.val();
        self.framer.put.next = self.player.put.val();
        self.framer.finish.next = self.player.finish.val();
        self.framer.line_ready.next = self.transmitter.ready.val();
        self.transmitter.data.next = self.framer.line_data.val();
        self.transmitter.send.next = self.framer.line_send.val();
        self.uart_tx.next = self.transmitter.line.val();
    }
}

/// An input port, or where nothing would drive it a constant of the same name.
pub enum Input {
    Pin(Signal<In, Bit>),
    Absent(Constant<Bit>),
}

impl Input {
    fn new(is_driven: bool, otherwise: Bit) -> Self {
        if is_driven {
            Self::Pin(Signal::default())
        } else {
            Self::Absent(Constant::new(otherwise))
        }
    }

    fn val(&self) -> Bit {
        match self {
            Self::Pin(pin) => pin.val(),
            Self::Absent(level) => level.val(),
        }
    }
}

impl Logic for Input {
    fn update(&mut self) {}
}

impl Block for Input {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {
        if let Self::Pin(pin) = self {
            pin.update_all();
        }
    }

    fn has_changed(&self) -> bool {
        matches!(self, Self::Pin(pin) if pin.has_changed())
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        match self {
            Self::Pin(pin) => pin.accept(name, probe),
            Self::Absent(level) => level.accept(name, probe),
        }
    }
}
