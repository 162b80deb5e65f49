//! What the instruction stream makes of the responses.

use super::request::{Request, first_status};
use super::response::{Response, Upward};
use super::sector::Survey;
use crate::circuits::Pair;
use crate::hdl::{Record, Signal};
use crate::protocols::Status;

/// All of it is about the point that was last compared.
pub struct Findings<'m> {
    pub any_before: Signal<'m>,
    pub any_after: Signal<'m>,
    pub has_winner: Signal<'m>,
    /// As a vertex, the point's own edge is on the upper hull.
    pub leaves_upper: Signal<'m>,
    pub sector_ahead: Signal<'m>,
    pub sector_behind: Signal<'m>,
    pub stores: Signal<'m>,
    /// It stores a point that the survey has not already placed within the hull.
    pub may_extend: Signal<'m>,
    pub leaves_gap: Signal<'m>,
    pub lookup: Signal<'m>,
    /// The responding edge ends at the first point.
    pub closes: Signal<'m>,
    /// This and the next come one cycle after the edge responds.
    pub tail: Pair<'m>,
    pub predecessor: Pair<'m>,
    /// With an early exit: the response is the search's winner, if it has one.
    pub settled: Option<Signal<'m>>,
}

impl<'m> Findings<'m> {
    pub fn new(
        request: &Request<'m>,
        array: &Upward<'m>,
        upper: Signal<'m>,
        westmost: Pair<'m>,
    ) -> Self {
        let (m, response) = (upper.module(), array.response);
        m.section(
            "What lies around the point that was last compared, in the order of x and then y.",
        );
        let survey = Survey::new(response.occupied);
        let any_before = survey.any_before().named("any_before");
        let any_after = survey.any_after().named("any_after");
        let alone = (!any_before & !any_after).named("alone");
        let has_winner =
            (!alone).delayed("has_winner").note("a search about a lone point has none");
        let settled = array.is_sole.map(|is_sole| (is_sole | alone).delayed("settled"));

        m.section(
            "The sectors of its two neighbours on the hull. Nothing lies due north of the upper \
             hull or due south of the lower, so each is the first occupied one from there.",
        );
        let leaves_upper = (!any_after | (any_before & upper))
            .named("leaves_upper")
            .note("the hull turns back at the first and last points");
        let sector_ahead = survey.ahead(leaves_upper);
        let sector_behind = survey.behind(leaves_upper);

        m.section("Whether an insert or a delete goes ahead.");
        let Response { matched, matched_vertex, vacant, .. } = response;
        let stores = (request.insert & !matched & vacant).named("stores");
        let may_extend = settled.map_or(stores, |_| {
            let surrounded = survey.is_surrounded().named("surrounded");
            (stores & !surrounded).named("may_extend").note("a surrounded point is not outside")
        });
        let leaves_gap = (request.delete & matched_vertex & !alone).named("leaves_gap");
        let refusals = [
            (request.insert & matched, Status::Duplicate),
            (request.insert & !vacant, Status::Overflow),
            (request.delete & !matched, Status::NotFound),
        ];
        let lookup = first_status(refusals, Status::Ok).named("lookup").note("when it ends here");

        m.section("Where the responding edge ends, and the same edge one cycle later.");
        let (tail, head) = (response.tail.delayed("edge_tail"), response.head.delayed("edge_head"));
        let ends_at = |point: Pair<'m>| response.head.packed().eq(point.packed());
        let ends_at_request = ends_at(request.point).delayed("ends_at_request");
        let closes = ends_at(westmost).named("closes");
        let predecessor = tail.if_else(ends_at_request, head).named("predecessor");
        Self {
            any_before,
            any_after,
            has_winner,
            leaves_upper,
            sector_ahead,
            sector_behind,
            stores,
            may_extend,
            leaves_gap,
            lookup,
            tail,
            predecessor,
            closes,
            settled,
        }
    }
}
