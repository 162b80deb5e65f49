//! The whole board top in rust-hdl's simulator, driven bit by bit on its pins.

use std::io::{self, ErrorKind};
use std::time::Duration;

use rust_hdl_core::prelude::simulate;

use crate::cosim::Outcome;
use crate::design::Core;
use crate::error::Result;
use crate::fpga::link::circuit::{Input, Top};
use crate::fpga::link::frame::FLAG;
use crate::fpga::link::line::Line;
use crate::fpga::link::{Level, Remote, Session, Wiring, top};
use crate::protocols::Request;

const BIT_CYCLES: usize = 8;
pub const WIRING: Wiring = Wiring {
    oscillator_hz: 8_000_000,
    pll: None,
    constants: Vec::new(),
    baud: 1_000_000,
    reset_button: Some(Level::Low),
};

/// No core of these tests thinks for this many cycles.
const SILENCE: usize = 3000;

pub struct Bench {
    top: Top,
    /// `reset_button`, `uart_rx`, and `uart_tx` after the edge, for each cycle so far.
    pub pins: Vec<[bool; 3]>,
    pub pressed: bool,
    /// The cycle of the start bit that is being heard.
    start_bit: Option<usize>,
    heard: Vec<u8>,
    runs: u8,
}

impl Bench {
    pub fn new(core: &Core) -> Self {
        let mut bench = Self {
            top: top(core, &WIRING).unwrap(),
            pins: Vec::new(),
            pressed: false,
            start_bit: None,
            heard: Vec::new(),
            runs: 0,
        };
        // The power-on reset.
        bench.hold(true, 300);
        bench
    }

    pub fn session(&mut self) -> Session<&mut Self> {
        self.runs = self.runs.wrapping_add(37);
        let seed = self.runs;
        // The bench counts cycles and never waits, so no real time should run out.
        Session::new(self, WIRING.baud, Duration::from_secs(600), seed)
    }

    /// What `hullgen run` does.
    pub fn run(&mut self, requests: &[Request]) -> Result<Outcome> {
        Remote::connect(self.session())?.play(requests.to_vec(), |_, _| {})
    }

    /// Keeps `uart_rx` at `level`.
    pub fn hold(&mut self, level: bool, cycles: usize) {
        for _ in 0..cycles {
            self.top.uart_rx.next = level;
            if let Input::Pin(pin) = &mut self.top.reset_button {
                pin.next = !self.pressed;
            }
            for clock in [false, true] {
                self.top.clk.next = clock.into();
                assert!(simulate(&mut self.top, 100));
            }
            self.pins.push([!self.pressed, level, self.top.uart_tx.val()]);
            self.listen();
        }
    }

    fn listen(&mut self) {
        let now = self.pins.len() - 1;
        let middle = |start: usize, bit: usize| start + bit * BIT_CYCLES + BIT_CYCLES / 2;
        match self.start_bit {
            None => self.start_bit = (!self.pins[now][2]).then_some(now),
            Some(start) if now == middle(start, 9) => {
                assert!(self.pins[now][2], "no stop bit");
                let bits = (0..8).map(|bit| u8::from(self.pins[middle(start, bit + 1)][2]) << bit);
                self.heard.push(bits.sum());
                self.start_bit = None;
            }
            Some(_) => {}
        }
    }

    pub fn type_in(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            let bits = u16::from(byte) << 1 | 0x200;
            (0..10).for_each(|bit| self.hold(bits >> bit & 1 == 1, BIT_CYCLES));
        }
    }

    /// All that the board sends, up to the end of a frame or a silence.
    pub fn hear(&mut self) -> Vec<u8> {
        let mut quiet = 0;
        while quiet < SILENCE && !matches!(self.heard[..], [_, .., FLAG]) {
            self.hold(true, 1);
            quiet = if self.start_bit.is_some() { 0 } else { quiet + 1 };
        }
        std::mem::take(&mut self.heard)
    }
}

impl Line for &mut Bench {
    fn send(&mut self, bytes: &[u8], _: Duration) -> io::Result<()> {
        self.type_in(bytes);
        Ok(())
    }

    fn receive(&mut self, _: Duration) -> io::Result<Vec<u8>> {
        Some(self.hear()).filter(|bytes| !bytes.is_empty()).ok_or(ErrorKind::TimedOut.into())
    }
}
