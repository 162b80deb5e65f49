//! What goes into the answer's register: the oldest query's answer, or else the program's.

use super::{Program, Step};
use crate::circuits::AnswerWord;
use crate::engines::asc::locator::Place;
use crate::engines::asc::request::first_status;
use crate::hdl::Record;
use crate::protocols::Status;

impl Program<'_> {
    /// The register takes a word whenever it has room, so a step need only make that word valid.
    pub(super) fn prepare_answer(&self) {
        let Self { m, step, answer, ref backlog, .. } = *self;
        m.section(
            "The word that would be sent now: the oldest query's answer, or else the step's.",
        );
        let Place { outside, on_edge } = backlog.oldest.payload;
        let places = [(outside, Status::Outside), (on_edge, Status::Boundary)];
        let location = first_status(places, Status::Inside).named("location");

        let reporting = step.is(Step::Report).named("reporting");
        let reply = m.reg("reply", Status::BITS).note("the outcome of the step that had to wait");
        let outcomes = [
            (step.is(Step::Dispatch), self.request.verdict),
            (step.is(Step::Admit), self.seen.lookup),
            (reporting & !self.response.matched, Status::Empty.signal(m)),
            (step.is(Step::Reply), reply),
        ];
        let outcome = m.first_of(outcomes, Status::Ok.signal(m)).named("outcome");
        reply.set(outcome);

        let has_vertex = (backlog.is_empty & reporting & self.response.matched).named("has_vertex");
        let word = AnswerWord::vertex(self.bus.point, self.seen.closes)
            .if_else(has_vertex, AnswerWord::status(backlog.is_empty.mux(outcome, location)));
        m.when(answer.room, || {
            answer.stream.payload.set(word);
            m.when(backlog.oldest.valid, || self.send());
        });
    }

    pub(super) fn send(&self) {
        self.answer.stream.valid.set(1);
    }

    /// Ends the request with the step's outcome.
    pub(super) fn finish(&self) {
        self.m
            .when(self.may_answer, || {
                self.send();
                self.step.go(Step::Idle);
            })
            .otherwise(|| self.step.go(Step::Reply));
    }
}
