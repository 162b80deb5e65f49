//! The instruction stream's program: a state for each step of each operation.

mod answers;
mod changes;

pub use changes::PREDECESSOR_DELAY;

use super::Asc;
use super::backlog::Backlog;
use super::chord::{Chord, Ends};
use super::findings::Findings;
use super::instruction::{Action, Broadcast};
use super::request::{Arrival, Request};
use super::response::Response;
use crate::circuits::AnswerWord;
use crate::geometry::bits_for;
use crate::hdl::{Machine, Module, Record, Sender, Signal, States, states};

states! {
    pub enum Step {
        Idle,
        Dispatch,
        /// The survey is back.
        Admit,
        /// The point has been located.
        Judge,
        AimAhead,
        TakeBehind,
        LinkPoint,
        TakeAhead,
        /// The last link's second cycle.
        Settle,
        MarchStart,
        MarchAim,
        MarchLink,
        Report,
        Reply,
    }
}

const OUTLINE: &str = "\
The program. A step broadcasts one instruction, and pauses until the next step's response is due.

  IDLE            ask for the edge that spans the point; a query needs no further step
  DISPATCH        erase the point, start a report, or answer without the cells
  ADMIT           the survey is back: refuse the request, or store the point
  JUDGE           the edge has been tested: is the point outside?
  AIM_AHEAD       search for its second tangent; the search for the one behind has begun
  TAKE_*, LINK_*  link the tangent behind to the point, and the point to the one ahead
  MARCH_START     start at the edge's tail; if it ends above or below the vertex, at its head
  MARCH_AIM       search for the next vertex, and
  MARCH_LINK      link to it; stop if it was already a vertex
  SETTLE          wait for the last link to hide its vertices
  REPORT          send a vertex, and ask for the next
  REPLY           wait for earlier answers to go";

/// The program's registers, apart from its step and the bus.
#[derive(Clone, Copy)]
pub struct Variables<'m> {
    paused: Signal<'m>,
    pause: Signal<'m>,
    pub upper: Signal<'m>,
    pub seeks: Ends<'m>,
    /// Only with an early exit.
    pub searching: Option<Signal<'m>>,
}

impl<'m> Variables<'m> {
    pub fn new(m: &'m Module, asc: Asc) -> Self {
        let longest = asc.search(asc.fewest_rounds()) as u64;
        Self {
            paused: m.reg_reset("paused", 1, 0),
            pause: m.reg("pause", bits_for(longest - 1)).note("the cycles until the step acts"),
            upper: m.reg("upper", 1).note("the hull reaches the point along its upper half"),
            seeks: Ends {
                west: m.reg("seeks_west", 1).note("the first point has changed, and is not found"),
                east: m.reg("seeks_east", 1).note("the same for the last"),
            },
            searching: asc.early_exit.then(|| m.reg_reset("searching", 1, 0)),
        }
    }
}

/// What the program reads and drives.
pub struct Program<'m> {
    pub m: &'m Module,
    pub asc: Asc,
    pub step: Machine<'m, Step>,
    pub request: Request<'m>,
    pub bus: Broadcast<'m>,
    pub chord: Chord<'m>,
    pub response: Response<'m>,
    /// What the locator says.
    pub outside: Signal<'m>,
    pub seen: Findings<'m>,
    pub own: Variables<'m>,
    pub answer: Sender<'m, AnswerWord<'m>>,
    pub backlog: Backlog<'m>,
    /// The answer's register has room, and no query is ahead.
    pub may_answer: Signal<'m>,
}

impl<'m> Program<'m> {
    pub fn describe(&self, enters: Signal<'m>, arrival: &Arrival<'m>) {
        let Self { m, step, bus, own: Variables { paused, pause, .. }, .. } = *self;
        self.prepare_answer();
        m.section(OUTLINE);
        bus.instruction.set(0);
        bus.sector.set(0);
        m.when(step.is(Step::Report), || self.issue(Action::FindPoint));
        m.when(paused, || {
            pause.set(pause - 1);
            paused.set(pause.ne(1));
        })
        .otherwise(|| {
            self.accept(enters, arrival);
            self.dispatch();
            self.admit();
            self.tangents();
            self.march();
            step.on(Step::Settle, || {
                self.own.seeks.signals().iter().for_each(|seeks| seeks.set(0));
                self.finish();
            });
            self.report();
            step.on(Step::Reply, || self.finish());
        });
    }

    /// No edge spans an upright hull, so there a deleted vertex's own edge leads to its neighbour.
    fn accept(&self, enters: Signal<'m>, arrival: &Arrival<'m>) {
        self.step.on(Step::Idle, || {
            self.bus.point.set(arrival.point);
            self.own.searching.inspect(|searching| searching.set(0));
            self.m.when(enters & arrival.has_point, || {
                self.m
                    .when(arrival.delete & self.chord.upright, || self.issue(Action::FindPoint))
                    .otherwise(|| self.issue(Action::FindEdge));
            });
            self.m.when(enters & !arrival.flows_through, || self.step.go(Step::Dispatch));
        });
    }

    /// A delete erases its point at once: in that cycle the cell has already been heard.
    fn dispatch(&self) {
        let (m, request) = (self.m, &self.request);
        self.step.on(Step::Dispatch, || {
            m.when(request.report, || {
                self.bus.point.set(self.chord.westmost);
                self.issue(Action::FindPoint);
                self.then(Step::Report, self.asc.round_trip() + 1);
            })
            .else_when(request.needs_cells, || {
                m.when(request.delete, || self.issue(Action::Erase));
                self.then(Step::Admit, self.asc.round_trip() - 1);
            })
            .otherwise(|| {
                m.when(request.clear, || self.issue(Action::Clear));
                self.finish();
            });
        });
    }

    /// Follows the links. A vertex is asked for in every cycle, so its edge stays while it waits.
    fn report(&self) {
        let (m, closes) = (self.m, self.seen.closes);
        self.step.on(Step::Report, || {
            m.when(!self.response.matched, || self.finish()).else_when(self.may_answer, || {
                self.send();
                self.bus.point.set(self.response.head);
                m.when(closes, || self.step.go(Step::Idle))
                    .otherwise(|| self.then(Step::Report, self.asc.round_trip() + 1));
            });
        });
    }

    fn issue(&self, action: Action) {
        self.issue_all([action]);
    }

    fn issue_all(&self, actions: impl IntoIterator<Item = Action>) {
        let instructions = actions.into_iter().map(|action| action.instruction(self.m));
        self.bus.instruction.set(self.m.or(instructions));
    }

    /// Makes `step` act `cycles` after this one.
    fn then(&self, step: Step, cycles: usize) {
        let Variables { paused, pause, .. } = self.own;
        self.step.go(step);
        if cycles > 1 {
            paused.set(1);
            let name = format!("PAUSE_BEFORE_{}", step.label());
            pause.set(self.m.parameter(&name, pause.width(), cycles as u64 - 1));
        }
    }
}
