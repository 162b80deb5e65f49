//! The instruction stream's program: a state for each step of each operation.

use super::instruction::{Action, Broadcast};
use super::response::Response;
use super::sector::Survey;
use super::{Asc, edge_test};
use crate::blocks::answer::AnswerPort;
use crate::blocks::{Pair, Status};
use crate::engines::protocol::Operation;
use crate::geometry::{Point, bits_for};
use crate::hdl::{Instance, Machine, Module, Signal, states};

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
        /// The upper edge is back.
        MarchStart,
        MarchSurvey,
        MarchAim,
        MarchLink,
        Report,
    }
}

/// The request that is being served.
pub struct Request<'m> {
    pub operation: Signal<'m>,
    pub point: Pair<'m>,
    pub off_board: Signal<'m>,
}

/// What the program reads and drives.
pub struct Wiring<'m> {
    pub step: Machine<'m, Step>,
    pub request: Request<'m>,
    pub bus: Broadcast<'m>,
    pub response: Response<'m>,
    pub edge_test: Instance<'m>,
    pub answer: AnswerPort<'m>,
}

struct Program<'m> {
    m: &'m Module,
    asc: Asc,
    step: Machine<'m, Step>,
    request: Request<'m>,
    bus: Broadcast<'m>,
    response: Response<'m>,
    answer: AnswerPort<'m>,
    seen: Findings<'m>,
    pause: Signal<'m>,
    upper: Signal<'m>,
    marching: Signal<'m>,
    westmost: Pair<'m>,
}

/// What the responses say about the point that was last compared.
struct Findings<'m> {
    any_before: Signal<'m>,
    any_after: Signal<'m>,
    alone: Signal<'m>,
    above: Signal<'m>,
    outside: Signal<'m>,
    location: Signal<'m>,
    sector_ahead: Signal<'m>,
    sector_behind: Signal<'m>,
}

/// Describes the program. `accept` says what happens while it is idle.
pub fn describe<'m>(m: &'m Module, asc: Asc, wiring: Wiring<'m>, accept: impl FnOnce()) {
    let Wiring { step, request, bus, response, edge_test, answer } = wiring;
    m.section("The instruction stream's own variables.");
    let longest = asc.search().max(edge_test::DELAY + 1);
    let pause = m.reg_reset("pause", bits_for(longest as u64 - 1), 0).note("cycles until the step acts");
    let upper = m.reg("upper", 1).note("the broadcast point's next edge is on the upper hull");
    let marching = m.reg("marching", 1).note("the march has left its first vertex");
    let westmost = Pair::reg(m, "westmost", asc.0.board.widths()).note("the vertex that a report starts at");
    let seen = Findings::new(response, edge_test, upper);
    let program = Program { m, asc, step, request, bus, response, answer, seen, pause, upper, marching, westmost };

    m.section("The program. Each step broadcasts one instruction, and pauses until the next step's response is due.");
    bus.instruction.set(0);
    bus.sector.set(0);
    m.when(pause.any(), || pause.set(pause - 1)).otherwise(|| {
        step.on(Step::Idle, accept);
        program.dispatch();
        program.locate();
        program.tangents();
        program.march();
        program.report();
    });
}

impl<'m> Findings<'m> {
    fn new(response: Response<'m>, edge_test: Instance<'m>, upper: Signal<'m>) -> Self {
        let m = upper.module();
        m.section("What lies around the point that was last compared, in the order of x and then y.");
        let survey = Survey(response.occupied);
        let any_before = survey.any_before().named("any_before");
        let any_after = survey.any_after().named("any_after");
        let alone = (!any_before & !any_after).named("alone");
        let sector_ahead = survey.ahead(upper).named("sector_ahead").note("holds the next vertex");
        let sector_behind = survey.behind(upper).named("sector_behind").note("holds the previous vertex");

        m.section("The lower edge is tested one cycle before the upper.");
        let (above, on_upper) = (edge_test.output("beyond"), edge_test.output("in_line"));
        let (below, on_lower) = (above.delayed("below"), on_upper.delayed("on_lower"));
        let past_ends = (!response.matched & !(any_before & any_after)).delayed("past_ends");
        let outside = (past_ends | below | above).named("outside");
        let cases = [(outside, Status::Outside), (on_lower | on_upper, Status::Boundary)];
        let cases = cases.map(|(condition, status)| (condition, status.signal(m)));
        let location = m.first_of(cases, Status::Inside.signal(m)).named("location");
        Self { any_before, any_after, alone, above, outside, location, sector_ahead, sector_behind }
    }
}

impl<'m> Program<'m> {
    /// The search for the lower edge went out with the request, and is repeated under a stall.
    /// Past this step the output register is empty, so a one-beat answer never waits.
    fn dispatch(&self) {
        let m = self.m;
        self.step.on(Step::Dispatch, || {
            m.when(!self.answer.room, || self.issue(Action::FindLower))
                .else_when(self.request.operation.gt(self.code(Operation::Clear)), || self.finish(Status::Malformed))
                .else_when(self.is(Operation::Clear), || {
                    self.issue(Action::Clear);
                    self.finish(Status::Ok);
                })
                .else_when(self.is(Operation::Report), || {
                    self.bus.point.set(self.westmost);
                    self.issue(Action::FindPoint);
                    self.then(Step::Report, self.asc.round_trip());
                })
                .else_when(self.request.off_board, || self.finish(Status::OutOfRange))
                .otherwise(|| {
                    self.issue(Action::FindUpper);
                    self.then(Step::Admit, self.asc.round_trip() - 1);
                });
        });
    }

    fn locate(&self) {
        let (m, response, seen) = (self.m, self.response, &self.seen);
        let [insert, delete, query] = [Operation::Insert, Operation::Delete, Operation::Query]
            .map(|operation| self.is(operation(Point::default())));
        self.step.on(Step::Admit, || {
            m.when(insert & response.matched, || self.finish(Status::Duplicate))
                .else_when(insert & !response.vacant, || self.finish(Status::Overflow))
                .else_when(delete & !response.matched, || self.finish(Status::NotFound))
                .else_when(delete, || self.erase())
                .otherwise(|| {
                    m.when(insert, || self.issue(Action::Store));
                    self.then(Step::Judge, edge_test::DELAY + 1);
                });
        });
        self.step.on(Step::Judge, || {
            self.take_bearings(seen.above);
            m.when(query, || {
                self.answer.status(seen.location);
                self.step.go(Step::Idle);
            })
            .else_when(seen.outside, || self.step.go(Step::AimBehind))
            .otherwise(|| self.finish(Status::Ok));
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
            self.finish(Status::Ok);
        });
    }

    /// A vertex is the head of one of the two edges that span it. That edge's tail starts the march.
    fn erase(&self) {
        let response = self.response;
        self.issue(Action::Erase);
        self.bus.point.set(response.tail);
        self.upper.set(!self.seen.any_before | response.head.packed().ne(self.request.point.packed()));
        self.m
            .when(response.matched_vertex & !self.seen.alone, || self.step.go(Step::MarchStart))
            .otherwise(|| self.finish(Status::Ok));
    }

    /// The Jarvis march from the deleted vertex's predecessor, until it reaches a vertex.
    fn march(&self) {
        let m = self.m;
        self.step.on(Step::MarchStart, || {
            m.when(self.upper, || self.bus.point.set(self.response.tail));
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
        let closes = response.head.packed().eq(self.westmost.packed());
        self.step.on(Step::Report, || {
            m.when(!response.matched, || self.finish(Status::Empty)).otherwise(|| {
                m.when(self.answer.room, || {
                    self.answer.vertex(self.bus.point, closes);
                    self.bus.point.set(response.head);
                });
                m.when(self.answer.room & closes, || self.step.go(Step::Idle)).otherwise(|| {
                    self.issue(Action::FindPoint);
                    self.then(Step::Report, self.asc.round_trip());
                });
            });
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
        self.m.when(!self.seen.alone, || self.bus.point.set(self.response.tail));
        self.issue(action);
    }

    fn aim(&self, sector: Signal<'m>) {
        self.issue(Action::Aim);
        self.bus.sector.set(sector);
    }

    fn issue(&self, action: Action) {
        self.bus.instruction.set(action.instruction(self.m));
    }

    /// Makes `step` act `cycles` after this one.
    fn then(&self, step: Step, cycles: usize) {
        self.step.go(step);
        if cycles > 1 {
            self.pause.set(cycles - 1);
        }
    }

    fn finish(&self, status: Status) {
        self.answer.status(status.signal(self.m));
        self.step.go(Step::Idle);
    }

    fn is(&self, operation: Operation) -> Signal<'m> {
        self.request.operation.eq(self.code(operation))
    }

    fn code(&self, operation: Operation) -> Signal<'m> {
        let text = operation.to_string().to_uppercase();
        let name = format!("OP_{}", text.split(' ').next().unwrap_or_default());
        self.m.parameter(&name, self.request.operation.width(), operation.code().into())
    }
}
