//! A UART: eight data bits, no parity, one stop bit.

use std::ops::RangeInclusive;

use rust_hdl_core::prelude::*;
use rust_hdl_widgets::prelude::*;

use crate::error::{Error, Result};

/// The clock cycles of one bit on the line.
#[derive(Clone, Copy, Debug)]
pub struct BitPeriod(u64);

impl BitPeriod {
    /// With fewer cycles the receiver cannot find the middle of a bit.
    const CYCLES: RangeInclusive<u64> = 8..=1 << 16;
    /// Over the ten bits of a byte this moves the last sample by a fifth of a bit.
    const MOST_ERROR_PERCENT: u64 = 2;
    const USUAL_BAUDS: [u32; 8] =
        [9600, 115_200, 230_400, 460_800, 921_600, 1_000_000, 2_000_000, 3_000_000];

    pub fn new(clock_hz: u64, baud: u32) -> Result<Self> {
        Self::nearest(clock_hz, baud).ok_or_else(|| {
            let possible =
                Self::USUAL_BAUDS.iter().filter(|&&baud| Self::nearest(clock_hz, baud).is_some());
            let remedy = match Vec::from_iter(possible.map(u32::to_string)).join(", ") {
                bauds if bauds.is_empty() => "use a --baud that divides the clock".to_owned(),
                bauds => format!("use a --baud such as {bauds}"),
            };
            Error::input(format!(
                "a clock of {} MHz cannot make {baud} baud: a bit must last {} to {} whole cycles, within {}%; {remedy}",
                clock_hz as f64 / 1e6,
                Self::CYCLES.start(),
                Self::CYCLES.end(),
                Self::MOST_ERROR_PERCENT
            ))
        })
    }

    fn nearest(clock_hz: u64, baud: u32) -> Option<Self> {
        let baud = u64::from(baud);
        let cycles = clock_hz.saturating_add(baud / 2).checked_div(baud)?;
        let is_close =
            || (cycles * baud).abs_diff(clock_hz) * 100 <= clock_hz * Self::MOST_ERROR_PERCENT;
        (Self::CYCLES.contains(&cycles) && is_close()).then_some(Self(cycles))
    }
}

/// While `run` is high, ticks once a bit, first in the middle of one.
#[derive(LogicBlock)]
struct BitTimer {
    clock: Signal<In, Clock>,
    run: Signal<In, Bit>,
    tick: Signal<Out, Bit>,
    count: DFF<Bits<16>>,
    ticking: DFF<Bit>,
    middle: Constant<Bits<16>>,
    last: Constant<Bits<16>>,
    /// Shows synthesis that the counter's upper bits stay zero.
    used_bits: Constant<Bits<16>>,
}

impl BitTimer {
    fn new(BitPeriod(cycles): BitPeriod) -> Self {
        Self {
            clock: Signal::default(),
            run: Signal::default(),
            tick: Signal::default(),
            count: DFF::default(),
            ticking: DFF::default(),
            // `run` and `tick` each come a cycle late.
            middle: Constant::new(((cycles - 1) / 2 - 2).into()),
            last: Constant::new((cycles - 1).into()),
            used_bits: Constant::new((cycles.next_power_of_two() - 1).into()),
        }
    }
}

impl Logic for BitTimer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count, ticking);
        self.count.d.next = (self.count.q.val() + 1) & self.used_bits.val();
        if !self.run.val() || self.count.q.val() == self.last.val() {
            self.count.d.next = 0.into();
        }
        self.ticking.d.next = self.count.q.val() == self.middle.val();
        self.tick.next = self.ticking.q.val();
    }
}

/// `valid` pulses for each byte that has its stop bit. `data` then holds for a bit's time.
#[derive(LogicBlock)]
pub struct Receiver {
    pub clock: Signal<In, Clock>,
    pub line: Signal<In, Bit>,
    pub data: Signal<Out, Bits<8>>,
    pub valid: Signal<Out, Bit>,
    /// Inverted, because flip-flops power up low and the line idles high.
    low: BitSynchronizer,
    timer: BitTimer,
    busy: DFF<Bit>,
    position: DFF<Bits<4>>,
    shifter: DFF<Bits<8>>,
    done: DFF<Bit>,
}

impl Receiver {
    pub fn new(period: BitPeriod) -> Self {
        Self {
            clock: Signal::default(),
            line: Signal::default(),
            data: Signal::default(),
            valid: Signal::default(),
            low: BitSynchronizer::default(),
            timer: BitTimer::new(period),
            busy: DFF::default(),
            position: DFF::default(),
            shifter: DFF::default(),
            done: DFF::default(),
        }
    }
}

impl Logic for Receiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, busy, position, shifter, done);
        clock!(self, clock, low, timer);
        self.low.sig_in.next = !self.line.val();
        self.timer.run.next = self.busy.q.val();
        self.data.next = self.shifter.q.val();
        self.valid.next = self.done.q.val();

        self.done.d.next = false;
        if !self.busy.q.val() {
            self.busy.d.next = self.low.sig_out.val();
            self.position.d.next = 0.into();
        } else if self.timer.tick.val() {
            self.position.d.next = self.position.q.val() + 1;
            if self.position.q.val() == 0 {
                // A start bit that is over by its middle was a glitch.
                self.busy.d.next = self.low.sig_out.val();
            } else if self.position.q.val() == 9 {
                self.busy.d.next = false;
                self.done.d.next = !self.low.sig_out.val();
            } else if self.low.sig_out.val() {
                self.shifter.d.next = self.shifter.q.val() >> 1;
            } else {
                self.shifter.d.next = (self.shifter.q.val() >> 1) | 0x80;
            }
        }
    }
}

/// Takes `data` on a cycle with `send` and `ready`.
#[derive(LogicBlock)]
pub struct Transmitter {
    pub clock: Signal<In, Clock>,
    pub data: Signal<In, Bits<8>>,
    pub send: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    pub line: Signal<Out, Bit>,
    timer: BitTimer,
    /// The bits still to go. The stop bit is a one, so this is zero only when all have gone.
    shifter: DFF<Bits<10>>,
    idle: DFF<Bit>,
    low: DFF<Bit>,
}

impl Transmitter {
    pub fn new(period: BitPeriod) -> Self {
        Self {
            clock: Signal::default(),
            data: Signal::default(),
            send: Signal::default(),
            ready: Signal::default(),
            line: Signal::default(),
            timer: BitTimer::new(period),
            shifter: DFF::default(),
            idle: DFF::default(),
            low: DFF::default(),
        }
    }
}

impl Logic for Transmitter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, shifter, idle, low);
        clock!(self, clock, timer);
        self.timer.run.next = true;
        self.ready.next = self.idle.q.val();
        self.line.next = !self.low.q.val();

        if !self.idle.q.val() {
            self.idle.d.next = !self.shifter.q.val().any();
            if self.timer.tick.val() {
                self.low.d.next = self.shifter.q.val().any() && !self.shifter.q.val().get_bit(0);
                self.shifter.d.next = self.shifter.q.val() >> 1;
            }
        } else if self.send.val() {
            self.idle.d.next = false;
            self.shifter.d.next = (bit_cast::<10, 8>(self.data.val()) << 1) | 0x200;
        }
    }
}
