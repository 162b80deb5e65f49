//! A core on a board, seen from the host.

use std::time::Duration;

use super::identity::Identity;
use super::line::Line;
use super::records::{self, ANSWER_BEAT_BYTES};
use super::session::Session;
use crate::cosim::{Outcome, StreamPorts, Trial, check_model};
use crate::engines::Core;
use crate::engines::protocol::Request;
use crate::error::{Error, Result};

/// A board does not say how fast its clock is, so deadlines assume this much a cycle.
const SLOWEST_CYCLE: Duration = Duration::from_micros(1);

pub struct Remote<L> {
    session: Session<L>,
    /// What the board holds, built again here for its model and its ports.
    pub core: Core,
    /// The release of hullgen that built the bitstream.
    pub version: String,
}

impl<L: Line> Remote<L> {
    /// Resets the board's core and asks what it is.
    pub fn connect(mut session: Session<L>) -> Result<Self> {
        let Identity { version, design } = Identity::decode(&session.greet()?)?;
        let core = Core::build(design).map_err(|cause| {
            Error::tool(format!("the board holds a design that this hullgen refuses: {cause}"))
        })?;
        Ok(Self { session, core, version })
    }

    /// Plays `requests`, each of which must be answered once it is whole, and compares the answers
    /// with the model's. The link does not measure cycles, so the outcome has no timings.
    ///
    /// The model starts from a reset, so this ends the connection. `progress` hears the frames
    /// done and their total.
    pub fn play(
        mut self,
        requests: Vec<Request>,
        mut progress: impl FnMut(usize, usize),
    ) -> Result<Outcome> {
        let (engine, ports) = (&*self.core.design.engine, StreamPorts::of(&self.core.circuit));
        let trial = Trial::new(engine, requests);
        let batches = records::batches(trial.protocol, ports, &trial.requests);
        let mut packets = Vec::new();
        for (done, batch) in batches.iter().enumerate() {
            progress(done, batches.len());
            let due = &trial.predictions[batch.answered.clone()];
            let beats: usize = due.iter().map(|due| due.answer.vertices().len().max(1)).sum();
            let cycles: u64 = due.iter().map(|due| due.timing.cycles().total).sum();
            let work = SLOWEST_CYCLE.mul_f64(cycles as f64);
            let reply = self.session.exchange(&batch.records, beats * ANSWER_BEAT_BYTES, work)?;
            packets.extend(records::packets(ports, &reply, due.len()).ok_or_else(|| {
                Error::tool("the board's reply is intact but does not hold the answers asked for; build the bitstream again with this hullgen")
            })?);
        }

        let (mut answers, mut mismatch) = (Vec::new(), None);
        for ((request, predicted), packet) in
            trial.requests.iter().zip(&trial.predictions).zip(packets)
        {
            let answer = trial.protocol.read_answer(request, &packet);
            if mismatch.is_none() && packet != trial.protocol.answer_beats(&predicted.answer) {
                let form = if answer == predicted.answer { ", in a malformed packet" } else { "" };
                mismatch = Some(format!(
                    "the board answers {answer}{form}, but the model answers {}",
                    predicted.answer
                ));
            }
            answers.push(answer);
        }
        let mismatch = mismatch.or_else(|| check_model(engine, &trial).map(|wrong| wrong.what));
        Ok(Outcome { answers, timings: Vec::new(), predictions: trial.predictions, mismatch })
    }
}
