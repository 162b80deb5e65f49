//! The steps of an insert and of a delete.

use super::{Action, Ends, Program, Step};
use crate::circuits::Pair;
use crate::hdl::{Record, Signal};

/// The cycles from the survey to the edge that leads to a deleted vertex, with its head compared.
pub const PREDECESSOR_DELAY: usize = 2;

impl<'m> Program<'m> {
    /// With an early exit, the search for the tangent behind begins before the point is located.
    /// A search of fixed length could not be called off.
    pub(super) fn admit(&self) {
        let (m, asc, seen) = (self.m, self.asc, &self.seen);
        let testing = asc.locating() - asc.round_trip();
        self.step.on(Step::Admit, || {
            let changes = seen.stores | seen.leaves_gap;
            let ends = Ends { west: changes & !seen.any_before, east: changes & !seen.any_after };
            self.own.seeks.set(ends);
            m.when(seen.stores, || {
                if asc.early_exit {
                    self.issue_all([Action::Store, Action::Aim]);
                    self.face(seen.sector_behind);
                } else {
                    self.issue(Action::Store);
                }
            });
            m.when(seen.may_extend, || self.then(Step::Judge, testing))
                .else_when(seen.leaves_gap, || self.then(Step::MarchStart, PREDECESSOR_DELAY))
                .otherwise(|| self.finish());
        });
        self.step.on(Step::Judge, || {
            self.note_ends();
            m.when(self.outside, || {
                if asc.early_exit {
                    self.then(Step::AimAhead, self.shortest_search() - testing);
                } else {
                    self.aim(seen.sector_behind);
                    self.then(Step::AimAhead, asc.search_interval());
                }
            })
            .otherwise(|| self.finish());
        });
    }

    /// Finds both tangents from a new vertex and links them. Searches of fixed length run one right
    /// behind the other. With an early exit the second begins when the first has responded.
    pub(super) fn tangents(&self) {
        let (search, interval) = (self.shortest_search(), self.asc.search_interval());
        let (until_behind, behind) = match self.asc.early_exit {
            true => (1, self.seen.tail),
            false => (search - interval, self.response.tail),
        };
        self.on_winner(Step::AimAhead, || {
            self.aim(self.seen.sector_ahead);
            self.then(Step::TakeBehind, until_behind);
        });
        self.step.on(Step::TakeBehind, || {
            self.broadcast_winner(behind, Action::Compare);
            self.step.go(Step::LinkPoint);
        });
        self.step.on(Step::LinkPoint, || {
            self.bus.point.set(self.request.point);
            self.issue(Action::Link);
            self.then(Step::TakeAhead, search - until_behind - 1);
        });
        self.on_winner(Step::TakeAhead, || {
            self.broadcast_winner(self.response.tail, Action::Link);
            self.step.go(Step::Settle);
        });
    }

    /// The Jarvis march from the deleted vertex's predecessor, until it reaches a vertex.
    pub(super) fn march(&self) {
        let (seen, trip) = (&self.seen, self.asc.round_trip());
        self.step.on(Step::MarchStart, || {
            self.bus.point.set(seen.predecessor);
            self.issue(Action::Compare);
            self.then(Step::MarchAim, trip);
        });
        self.step.on(Step::MarchAim, || {
            self.note_ends();
            self.own.upper.set(seen.leaves_upper);
            self.aim(seen.sector_ahead);
            self.then(Step::MarchLink, self.shortest_search());
        });
        self.on_winner(Step::MarchLink, || {
            self.broadcast_winner(self.response.tail, Action::Link);
            self.m
                .when(self.response.from_vertex | !seen.has_winner, || self.step.go(Step::Settle))
                .otherwise(|| self.then(Step::MarchAim, trip));
        });
    }

    fn shortest_search(&self) -> usize {
        self.asc.search(self.asc.fewest_rounds())
    }

    /// A step that, with an early exit, waits for the search to settle.
    fn on_winner(&self, step: Step, body: impl FnOnce()) {
        self.step.on(step, || match self.seen.settled {
            Some(settled) => _ = self.m.when(settled, body),
            None => body(),
        });
    }

    /// An end of the chord follows the broadcast point until a survey finds nothing past it. If
    /// none does, it stays at the march's last vertex.
    fn note_ends(&self) {
        let Ends { west, east } = self.own.seeks;
        west.set(west & self.seen.any_before);
        east.set(east & self.seen.any_after);
    }

    /// A search about a lone point has no winner, and the point is linked to itself.
    fn broadcast_winner(&self, winner: Pair<'m>, action: Action) {
        self.m.when(self.seen.has_winner, || self.bus.point.set(winner));
        self.issue(action);
    }

    fn aim(&self, sector: Signal<'m>) {
        self.issue(Action::Aim);
        self.face(sector);
    }

    fn face(&self, sector: Signal<'m>) {
        self.bus.sector.set(sector);
        self.own.searching.inspect(|searching| searching.set(1));
    }
}
