//! The instruction stream's program: a state for each step of each operation.

use super::findings::Findings;
use super::instruction::{Action, Broadcast};
use super::request::Request;
use super::response::Response;
use super::sector::Sector;
use super::{Asc, edge_test};
use crate::circuits::{AnswerWord, Pair};
use crate::geometry::bits_for;
use crate::hdl::{Layout, Machine, Module, Record, Sender, Signal, States, states};
use crate::protocols::Status;

states! {
    pub enum Step {
        Idle,
        Dispatch,
        /// The lower edge and the survey are back.
        Admit,
        /// Both edges have been tested.
        Judge,
        AimBehind,
        AimAhead,
        TakeBehind,
        LinkPoint,
        TakeAhead,
        /// The last link's second cycle.
        Settle,
        MarchFind,
        MarchStart,
        MarchSurvey,
        MarchAim,
        MarchLink,
        Report,
    }
}

const OUTLINE: &str = "\
The program. A step broadcasts one instruction, and pauses until the next step's response is due.

  IDLE, DISPATCH  ask for the lower and then the upper edge that span the point
  ADMIT           refuse the request, or store or erase the point
  JUDGE           both edges have been tested: is the point outside?
  AIM_*           search for the two tangents from a new vertex
  TAKE_*, LINK_*  link the tangent behind to the point, and the point to the one ahead
  SETTLE          wait for the last link to hide its vertices
  MARCH_FIND      erase a vertex, and ask for the edge that leads to it
  MARCH_START     start at that edge's tail; if it ends above or below the vertex, at its head
  MARCH_SURVEY    stop at a point that was already a vertex, or else
  MARCH_AIM       search for the next vertex, and
  MARCH_LINK      link to it
  REPORT          send a vertex, and ask for the next";

/// What the program reads and drives.
pub struct Wiring<'m> {
    pub step: Machine<'m, Step>,
    pub request: Request<'m>,
    pub bus: Broadcast<'m>,
    pub response: Response<'m>,
    pub side: edge_test::Side<'m>,
    pub answer: Sender<'m, AnswerWord<'m>>,
}

struct Program<'m> {
    m: &'m Module,
    asc: Asc,
    step: Machine<'m, Step>,
    request: Request<'m>,
    bus: Broadcast<'m>,
    response: Response<'m>,
    answer: Sender<'m, AnswerWord<'m>>,
    seen: Findings<'m>,
    paused: Signal<'m>,
    pause: Signal<'m>,
    upper: Signal<'m>,
    marching: Signal<'m>,
    westmost: Pair<'m>,
}

/// Describes the program. `accept` says what happens while it is idle.
pub fn describe<'m>(m: &'m Module, asc: Asc, wiring: Wiring<'m>, accept: impl FnOnce()) {
    let Wiring { step, request, bus, response, side, answer } = wiring;
    m.section("The instruction stream's own variables.");
    let longest = asc.search().max(edge_test::DELAY + 1);
    let paused = m.reg_reset("paused", 1, 0);
    let pause = m.reg("pause", bits_for(longest as u64 - 1)).note("the cycles until the step acts");
    let upper = m.reg("upper", 1).note("the broadcast point's next edge is on the upper hull");
    let marching = m.reg("marching", 1).note("the march has left its first vertex");
    let westmost =
        Pair::reg(m, "westmost", asc.0.board.widths()).note("the vertex that a report starts at");
    let seen = Findings::new(&request, response, side, upper, westmost);
    let program = Program {
        m,
        asc,
        step,
        request,
        bus,
        response,
        answer,
        seen,
        paused,
        pause,
        upper,
        marching,
        westmost,
    };

    m.section(OUTLINE);
    bus.instruction.set(0);
    bus.sector.set(0);
    m.when(paused, || {
        pause.set(pause - 1);
        paused.set(pause.ne(1));
    })
    .otherwise(|| {
        step.on(Step::Idle, accept);
        program.dispatch();
        program.locate();
        program.tangents();
        program.march();
        program.report();
    });
}

impl<'m> Program<'m> {
    /// The search for the lower edge went out with the request, and is repeated under a stall.
    /// Past this step the output register is empty, so a one-beat answer never waits.
    fn dispatch(&self) {
        let (m, request) = (self.m, &self.request);
        self.step.on(Step::Dispatch, || {
            m.when(!self.answer.room, || self.issue(Action::FindLower))
                .else_when(request.report, || {
                    self.bus.point.set(self.westmost);
                    self.issue(Action::FindPoint);
                    self.then(Step::Report, self.asc.round_trip() + 1);
                })
                .else_when(request.needs_cells, || {
                    self.issue(Action::FindUpper);
                    self.then(Step::Admit, self.asc.round_trip() - 1);
                })
                .otherwise(|| {
                    m.when(request.clear, || self.issue(Action::Clear));
                    self.answer(request.verdict);
                });
        });
    }

    fn locate(&self) {
        let (m, request, seen) = (self.m, &self.request, &self.seen);
        self.step.on(Step::Admit, || {
            m.when(request.delete & !seen.leaves_gap, || self.issue(Action::Erase));
            m.when(seen.stores, || self.issue(Action::Store));
            m.when(seen.stores | request.query, || self.then(Step::Judge, edge_test::DELAY + 1))
                .else_when(seen.leaves_gap, || self.step.go(Step::MarchFind))
                .otherwise(|| self.answer(seen.lookup));
        });
        self.step.on(Step::Judge, || {
            self.take_bearings(seen.above);
            m.when(request.insert & seen.outside, || self.step.go(Step::AimBehind))
                .otherwise(|| self.answer(request.query.mux(seen.location, Status::Ok.signal(m))));
        });
    }

    /// Finds both tangents from a new vertex, one search right behind the other, and links them.
    fn tangents(&self) {
        let interval = self.asc.search_interval();
        self.step.on(Step::AimBehind, || {
            self.note_westmost();
            self.aim(self.seen.sector_behind);
            self.then(Step::AimAhead, interval);
        });
        self.step.on(Step::AimAhead, || {
            self.aim(self.seen.sector_ahead);
            self.then(Step::TakeBehind, self.asc.search() - interval);
        });
        self.step.on(Step::TakeBehind, || {
            self.broadcast_winner(Action::Compare);
            self.step.go(Step::LinkPoint);
        });
        self.step.on(Step::LinkPoint, || {
            self.bus.point.set(self.request.point);
            self.issue(Action::Link);
            self.then(Step::TakeAhead, interval - 1);
        });
        self.step.on(Step::TakeAhead, || {
            self.broadcast_winner(Action::Link);
            self.step.go(Step::Settle);
        });
        self.step.on(Step::Settle, || self.finish(Status::Ok));
    }

    /// The Jarvis march from the deleted vertex's predecessor, until it reaches a vertex.
    fn march(&self) {
        let m = self.m;
        let seen = &self.seen;
        self.step.on(Step::MarchFind, || {
            let erase_and = |action: Action| {
                self.broadcast(action, action.instruction(m) | Action::Erase.instruction(m))
            };
            m.when(seen.upright, || erase_and(Action::FindPoint))
                .else_when(seen.arrives_upper, || erase_and(Action::FindUpper))
                .otherwise(|| erase_and(Action::FindLower));
            self.upper.set(seen.arrives_upper);
            self.then(Step::MarchStart, self.asc.round_trip() + 1);
        });
        self.step.on(Step::MarchStart, || {
            self.bus.point.set(seen.predecessor);
            self.marching.set(0);
            self.issue(Action::Compare);
            self.then(Step::MarchSurvey, self.asc.round_trip());
        });
        self.step.on(Step::MarchSurvey, || {
            self.note_westmost();
            self.take_bearings(self.upper);
            m.when(self.marching & self.response.matched_vertex, || self.finish(Status::Ok))
                .otherwise(|| self.step.go(Step::MarchAim));
        });
        self.step.on(Step::MarchAim, || {
            self.marching.set(1);
            self.aim(self.seen.sector_ahead);
            self.then(Step::MarchLink, self.asc.search());
        });
        self.step.on(Step::MarchLink, || {
            self.broadcast_winner(Action::Link);
            self.then(Step::MarchSurvey, self.asc.round_trip());
        });
    }

    /// Follows the links. A vertex that finds the output stalled is looked up again.
    fn report(&self) {
        let (m, response) = (self.m, self.response);
        let closes = self.seen.closes;
        self.step.on(Step::Report, || {
            m.when(self.answer.room & !response.matched, || self.finish(Status::Empty)).otherwise(
                || {
                    m.when(self.answer.room, || {
                        self.answer.send(AnswerWord::vertex(self.bus.point, closes));
                        self.bus.point.set(self.seen.head);
                    });
                    m.when(self.answer.room & closes, || self.step.go(Step::Idle)).otherwise(
                        || {
                            self.issue(Action::FindPoint);
                            self.then(Step::Report, self.asc.round_trip() + 1);
                        },
                    );
                },
            );
        });
    }

    /// The hull turns back at the first and last points. Between them `upper` decides.
    fn take_bearings(&self, upper: Signal<'m>) {
        self.upper.set(!self.seen.any_after | (self.seen.any_before & upper));
    }

    fn note_westmost(&self) {
        self.m.when(!self.seen.any_before, || self.westmost.set(self.bus.point));
    }

    /// A search about a lone point has no winner, and the point is linked to itself.
    fn broadcast_winner(&self, action: Action) {
        self.m.when(self.seen.has_winner, || self.bus.point.set(self.response.tail));
        self.issue(action);
    }

    fn aim(&self, sector: Signal<'m>) {
        self.issue(Action::Aim);
        self.bus.sector.set(sector);
    }

    fn issue(&self, action: Action) {
        self.broadcast(action, action.instruction(self.m));
    }

    fn broadcast(&self, action: Action, instruction: Signal<'m>) {
        self.bus.instruction.set(instruction);
        if matches!(action, Action::FindUpper) {
            self.bus.sector.set(self.m.parameter("FLIP_X", Sector::BITS, 1));
        }
    }

    /// Makes `step` act `cycles` after this one.
    fn then(&self, step: Step, cycles: usize) {
        self.step.go(step);
        if cycles > 1 {
            self.paused.set(1);
            let name = format!("PAUSE_BEFORE_{}", step.label());
            self.pause.set(self.m.parameter(&name, self.pause.width(), cycles as u64 - 1));
        }
    }

    fn finish(&self, status: Status) {
        self.answer(status.signal(self.m));
    }

    fn answer(&self, status: Signal<'m>) {
        self.answer.send(AnswerWord::status(status));
        self.step.go(Step::Idle);
    }
}
