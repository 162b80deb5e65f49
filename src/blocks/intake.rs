//! The `s_axis` stream of an engine that takes point sets: registers each beat and finds faults.

use super::{Pair, Status};
use crate::error::Result;
use crate::geometry::{Resolution, bits_for};
use crate::hdl::{Circuit, Module, Signal};

/// The shape of the sets that an engine takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetFormat {
    pub resolution: Resolution,
    /// The most points in a set, if there is a limit.
    pub capacity: Option<usize>,
    /// The points in a beat.
    pub lanes: usize,
}

/// A beat shows here one cycle after it is accepted. After a set's last beat `s_axis_tready` is
/// low until the cycle after `resume`.
pub struct Intake<'m> {
    pub valid: Signal<'m>,
    /// With `valid`: the set's first beat.
    pub first: Signal<'m>,
    /// With `valid`: the set's last beat.
    pub last: Signal<'m>,
    /// With `valid`: the beat's number in its set. It wraps in a set that overflows, and is zero
    /// without a capacity.
    pub beat: Signal<'m>,
    pub lanes: Vec<Lane<'m>>,
    /// The set's first fault, or ok. It holds from the cycle after the last beat shows until the
    /// next set's first beat has shown.
    pub fault: Signal<'m>,
    /// A wire for the engine to drive: lets the next set in.
    pub resume: Signal<'m>,
}

/// One point of a beat. Its coordinates mean nothing unless it is present and on the board.
#[derive(Clone, Copy)]
pub struct Lane<'m> {
    pub present: Signal<'m>,
    pub off_board: Signal<'m>,
    pub point: Pair<'m>,
}

/// Whether sets are taken straight after reset, or only after the first `resume`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AfterReset {
    Ready,
    Waiting,
}

struct Stream<'m> {
    data: Signal<'m>,
    valid: Signal<'m>,
    ready: Signal<'m>,
    last: Signal<'m>,
    keep: Option<Signal<'m>>,
}

impl<'m> Stream<'m> {
    fn declare(m: &'m Module, lanes: usize, ready: Signal<'m>) -> Self {
        let what =
            if lanes == 1 { "a point".to_owned() } else { format!("{lanes} points, first lowest") };
        Self {
            data: m
                .input("s_axis_tdata", 32 * lanes)
                .note(format!("{what}: x in [15:0], y in [31:16]")),
            valid: m.input("s_axis_tvalid", 1),
            ready: m.output("s_axis_tready", ready),
            last: m.input("s_axis_tlast", 1).note("ends the set"),
            keep: (lanes > 1).then(|| {
                m.input("s_axis_tkeep", 4 * lanes).note("the bytes present in the last beat")
            }),
        }
    }
}

impl<'m> Intake<'m> {
    /// Declares the `s_axis` ports in `m`, and an instance behind them.
    pub fn new(m: &'m Module, format: SetFormat, after_reset: AfterReset) -> Result<Self> {
        m.section("Takes one set, and then waits until it has been answered.");
        let stream = Stream::declare(m, format.lanes, m.wire("s_axis_tready", 1));
        let resume = m.wire("resume", 1);
        let inputs = [
            ("s_axis_tdata", stream.data),
            ("s_axis_tvalid", stream.valid),
            ("s_axis_tlast", stream.last),
            ("resume", resume),
        ];
        let inputs = inputs.into_iter().chain(stream.keep.map(|keep| ("s_axis_tkeep", keep)));
        let intake = m.instance_by_name("intake", &circuit(format, after_reset)?, inputs);
        stream.ready.assign(intake.output("s_axis_tready"));

        let each =
            |port: &str| intake.output(port).fields(intake.output(port).width() / format.lanes);
        let present = if format.lanes > 1 { each("present") } else { vec![m.constant(1, 1)] };
        let (off_board, xs, ys) = (each("off_board"), each("x"), each("y"));
        let lane = |lane: usize| Lane {
            present: present[lane],
            off_board: off_board[lane],
            point: Pair { x: xs[lane], y: ys[lane] },
        };
        Ok(Self {
            valid: intake.output("valid"),
            first: intake.output("first"),
            last: intake.output("last"),
            beat: if format.capacity.is_some() { intake.output("beat") } else { m.constant(1, 0) },
            lanes: (0..format.lanes).map(lane).collect(),
            fault: intake.output("fault"),
            resume,
        })
    }
}

fn circuit(format: SetFormat, after_reset: AfterReset) -> Result<Circuit> {
    let SetFormat { resolution: board, capacity, lanes } = format;
    let limit =
        capacity.map(|points| format!(", or a point past the first {points}")).unwrap_or_default();
    let m = Module::new(
        "intake",
        format!(
            "Registers the beats of one point set, and keeps the set's first fault: a point off the {board} board{limit}."
        ),
    );
    let stream = Stream::declare(
        &m,
        lanes,
        m.reg_reset("s_axis_tready", 1, u64::from(after_reset == AfterReset::Ready)),
    );
    let resume = m.input("resume", 1).note("lets the next set in");
    let expose = |name: &str, value| m.output(name, Signal::delayed(value, name));

    m.section("The handshake, and the beat one cycle later.");
    let accepted = (stream.valid & stream.ready).named("accepted");
    m.when(accepted & stream.last, || stream.ready.set(0))
        .else_when(resume, || stream.ready.set(1));
    let valid = m.output("valid", accepted.delayed_reset("valid"));
    let first = m.output("first", m.reg_reset("first", 1, 1));
    let last = expose("last", stream.last);
    m.when(valid, || first.set(last));
    let words = stream.data.fields(32);
    expose("x", m.concat(words.iter().map(|&word| Pair::from_word(word, board).x)));
    expose("y", m.concat(words.iter().map(|&word| Pair::from_word(word, board).y)));
    let kept = match stream.keep {
        Some(keep) => (m.concat(keep.fields(4).iter().map(|bytes| bytes.bit(0)))
            | (!stream.last).repeat(lanes))
        .named("kept"),
        None => m.constant(1, 1),
    };
    let present = if lanes > 1 { expose("present", kept) } else { kept };
    let off_board = expose(
        "off_board",
        m.concat(words.iter().map(|&word| Pair::is_off_board(word, board))) & kept,
    );

    m.section("The first fault sticks until the next set.");
    let mut faults = Vec::new();
    if let Some(capacity) = capacity {
        let beat = m.output("beat", m.reg_reset("beat", bits_for((capacity / lanes) as u64), 0));
        m.when(valid, || beat.set(last.mux(0, beat + 1)));
        let excess_lane = capacity % lanes;
        let overflows = beat.eq(capacity / lanes)
            & present.bit(excess_lane)
            & !off_board.low(excess_lane + 1).any();
        faults.push((overflows.named("overflows"), Status::Overflow.signal(&m)));
    }
    faults.push((off_board.any(), Status::OutOfRange.signal(&m)));
    faults.push((first & !present.any(), Status::Empty.signal(&m)));
    let fault = m.output("fault", m.reg("fault", Status::BITS));
    m.when(valid & (first | !fault.any()), || fault.set(m.first_of(faults, Status::Ok.signal(&m))));
    m.finish()
}
