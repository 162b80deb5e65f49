//! The stream harness around the built-in simulator. `cosim_bench.v.j2` is its twin in Verilog.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::Bench;
use super::progress::Watcher;
use super::trial::{Ending, MarkedBeat, Pacing, QUIET_CYCLES, Trace, Trial};
use crate::design::Core;
use crate::error::{Error, Result};
use crate::hdl::{Port, Simulator, Waveform};
use crate::protocols::{Beat, Bus};

/// The cycles between two reports of progress.
const REPORT_EVERY: u64 = 64;

pub(super) struct Builtin<'a> {
    core: &'a Core,
    powered_up: Simulator,
    vcd: Option<&'a Path>,
}

/// The ports of one stream.
struct Stream {
    data: Port,
    valid: Port,
    ready: Port,
    last: Option<Port>,
    user: Option<Port>,
    /// With their widths.
    side: Vec<(Port, usize)>,
}

struct Harness<'a> {
    circuit: Simulator,
    source: Stream,
    sink: Stream,
    /// What the input wires carry while they mean nothing.
    garbage: Vec<u64>,
    waveform: Option<Waveform<&'a mut BufWriter<File>>>,
}

impl<'a> Builtin<'a> {
    pub fn new(core: &'a Core, vcd: Option<&'a Path>) -> Self {
        let powered_up = if vcd.is_some() {
            Simulator::traced(&core.circuit)
        } else {
            Simulator::new(&core.circuit)
        };
        Self { core, powered_up, vcd }
    }

    fn stream(&self, prefix: &str, bus: &Bus) -> io::Result<Stream> {
        let port = |name: &str| {
            self.powered_up
                .port(name)
                .ok_or_else(|| io::Error::other(format!("the core has no {name}")))
        };
        let side = bus.side.iter().map(|side| Ok((port(side.name)?, side.width)));
        Ok(Stream {
            data: port(bus.data.name)?,
            valid: port(&format!("{prefix}_tvalid"))?,
            ready: port(&format!("{prefix}_tready"))?,
            last: bus.last.as_ref().map(|last| port(last.name)).transpose()?,
            user: bus.user.as_ref().map(|user| port(user.name)).transpose()?,
            side: side.collect::<io::Result<_>>()?,
        })
    }

    fn play_all(&self, trials: &[Trial], watcher: Watcher<'_>) -> io::Result<Vec<Trace>> {
        let mut file = self.vcd.map(File::create).transpose()?.map(BufWriter::new);
        let waveform = file.as_mut().map(|file| {
            Waveform::new(file, &self.powered_up, self.core.name(), self.core.design.reset)
        });
        let ports = self.core.design.protocol().ports();
        let source = self.stream("s_axis", &ports.request)?;
        let mut harness = Harness {
            circuit: self.powered_up.clone(),
            garbage: self.powered_up.get(source.data).words().to_vec(),
            source,
            sink: self.stream("m_axis", &ports.answer)?,
            waveform: waveform.transpose()?,
        };
        let traces = (trials.iter().enumerate())
            .map(|(index, trial)| harness.play(trial, |cycle| watcher(index, cycle)))
            .collect();
        file.map_or(Ok(()), |mut file| file.flush()).and(traces)
    }
}

impl Bench for Builtin<'_> {
    fn play(&self, trials: &[Trial], watcher: Watcher<'_>) -> Result<Vec<Trace>> {
        self.play_all(trials, watcher)
            .map_err(|cause| Error::tool(format!("cannot simulate: {cause}")))
    }
}

impl Harness<'_> {
    fn play(&mut self, trial: &Trial, mut reached: impl FnMut(u64)) -> io::Result<Trace> {
        self.drive(None, 0);
        self.circuit.set(self.sink.ready, &[0]);
        self.circuit.set_reset(true);
        self.settle()?;
        self.circuit.clock();
        self.circuit.set_reset(false);

        let Pacing { source_stall, sink_stall, sink_waits, seed: mut random } = trial.pacing;
        let (patience, most_beats) = (trial.patience(), trial.most_beats());
        let (mut unsent, mut unanswered) = (trial.beats().peekable(), trial.requests.len());
        let mut offered: Option<MarkedBeat> = None;
        let mut held: Option<Beat> = None;
        let (mut trace, mut was_valid, mut idle) = (Trace::default(), false, 0);
        for cycle in 0.. {
            if cycle % REPORT_EVERY == 0 {
                reached(cycle);
            }
            random ^= random << 13;
            random ^= random >> 17;
            random ^= random << 5;
            if offered.is_none() {
                offered = unsent.next_if(|_| random as u8 >= source_stall);
                self.drive(offered.as_ref().map(|marked| &marked.beat), random);
            }
            let ready = (random >> 8) as u8 >= sink_stall && (!sink_waits || was_valid);
            self.circuit.set(self.sink.ready, &[ready.into()]);
            self.settle()?;

            let output = self.output();
            let mut ending = (self.broken_rule(cycle, output.is_some()))
                .or((held.is_some() && held != output).then_some(Ending::Unsteady));
            let was_offering = offered.is_some();
            (was_valid, held) = (output.is_some(), None);
            idle += 1;
            if let Some(marked) = offered.take_if(|_| self.circuit.get_word(self.source.ready) == 1)
            {
                trace.first_beats.extend(marked.first.then_some(cycle));
                trace.last_beats.extend(marked.last.then_some(cycle));
                idle = 0;
            }
            match output {
                Some(beat) if ready && ending.is_none() => {
                    ending = (unanswered == 0 || trace.outputs.len() as u64 == most_beats)
                        .then_some(Ending::Babbling);
                    unanswered = unanswered.saturating_sub(beat.last.into());
                    trace.outputs.push((cycle, beat));
                    idle = 0;
                }
                stalled => held = stalled,
            }
            self.circuit.clock();

            let is_complete =
                idle > QUIET_CYCLES && unanswered == 0 && !was_offering && unsent.peek().is_none();
            let ending = (ending.or((trial.cut == Some(cycle)).then_some(Ending::Cut)))
                .or(is_complete.then_some(Ending::Complete))
                .or((idle > patience).then_some(Ending::Hung));
            if let Some(ending) = ending {
                (trace.ending, trace.cycles) = (ending, cycle);
                break;
            }
        }
        Ok(trace)
    }

    /// The shell's own rules. With no `x` here, an idle `tuser` counts as unknown unless it is zero.
    fn broken_rule(&self, cycle: u64, is_answering: bool) -> Option<Ending> {
        let is_high = |port| self.circuit.get_word(port) != 0;
        let is_unknown = !is_answering && self.sink.user.is_some_and(is_high);
        let is_eager = cycle == 0 && is_high(self.source.ready);
        is_unknown.then_some(Ending::Unknown).or(is_eager.then_some(Ending::ReadyInReset))
    }

    fn settle(&mut self) -> io::Result<()> {
        self.circuit.settle();
        self.waveform.as_mut().map_or(Ok(()), |waveform| waveform.sample(&self.circuit))
    }

    /// Offers `beat`, or garbage made from `random`.
    fn drive(&mut self, beat: Option<&Beat>, random: u32) {
        let Self { circuit, source, garbage, .. } = self;
        if beat.is_none() {
            garbage.fill(u64::from(random).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        }
        circuit.set(source.valid, &[beat.is_some().into()]);
        circuit.set(source.data, beat.map_or(garbage, |beat| beat.data.words()));
        if let Some(last) = source.last {
            circuit.set(last, &[beat.map_or(garbage[0] >> 40, |beat| beat.last.into())]);
        }
        if let Some(user) = source.user {
            circuit.set(user, &[beat.map_or(garbage[0] >> 48, |beat| beat.user.into())]);
        }
        let mut low = 0;
        for &(port, width) in &source.side {
            match beat {
                Some(beat) => circuit.set(port, beat.side.slice(low, width).words()),
                None => circuit.set(port, garbage),
            }
            low += width;
        }
    }

    fn output(&self) -> Option<Beat> {
        let Self { circuit, sink, .. } = self;
        (circuit.get_word(sink.valid) == 1).then(|| {
            let last = sink.last.is_none_or(|port| circuit.get_word(port) == 1);
            Beat::new(
                circuit.get(sink.data),
                last,
                sink.user.map_or(0, |port| circuit.get_word(port) as u8),
            )
        })
    }
}
