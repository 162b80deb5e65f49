//! A core on a board, seen from the host.

use std::time::Duration;

use super::identity::Identity;
use super::line::Line;
use super::records;
use super::session::Session;
use crate::cosim::{Outcome, Trial, check_model, compare_words};
use crate::design::Core;
use crate::error::{Error, Result};
use crate::protocols::Request;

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
        let trial = Trial::new(&*self.core.design.engine, requests);
        let bus = trial.protocol.ports().answer;
        let batches = records::batches(&trial.protocol, &trial.requests);
        let (mut beats, mut ended) = (Vec::new(), 0);
        for (done, batch) in batches.iter().enumerate() {
            progress(done, batches.len());
            // A core may begin to answer a request that is still coming in.
            let due =
                trial.predictions[batch.answered.start..].iter().take(batch.answered.len() + 1);
            let words: usize = due.clone().map(|due| due.answer.words.len()).sum();
            let cycles: u64 = due.map(|due| due.timing.cycles().total).sum();
            let work = SLOWEST_CYCLE.mul_f64(cycles as f64);
            let reply = self.session.exchange(&batch.records, words * bus.bytes(), work)?;
            let reply = records::beats(&bus, &reply).ok_or_else(unasked)?;
            ended += reply.iter().filter(|beat| beat.last).count();
            if ended != batch.answered.end {
                return Err(unasked());
            }
            beats.extend(reply);
        }

        let packets = trial.requests.iter().zip(beats.split_inclusive(|beat| beat.last));
        let answers: Vec<_> = packets
            .map(|(request, packet)| trial.protocol.read_answer(request, packet.to_vec()))
            .collect();
        let mismatch = (answers.iter().zip(&trial.predictions))
            .find_map(|(answer, predicted)| compare_words("board", answer, &predicted.answer));
        let mismatch = mismatch.or_else(|| check_model(&trial).map(|wrong| wrong.what));
        Ok(Outcome { answers, timings: Vec::new(), predictions: trial.predictions, mismatch })
    }
}

fn unasked() -> Error {
    Error::tool(
        "the board's reply is intact but does not hold the answers asked for; build the bitstream again with this hullgen",
    )
}
