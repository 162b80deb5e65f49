//! What the instruction stream makes of the responses.

use super::edge_test::Side;
use super::request::{Request, first_status};
use super::response::Response;
use super::sector::Survey;
use crate::circuits::Pair;
use crate::hdl::{Record, Signal};
use crate::protocols::Status;

/// All of it is about the point that was last compared.
pub struct Findings<'m> {
    pub any_before: Signal<'m>,
    pub any_after: Signal<'m>,
    pub has_winner: Signal<'m>,
    pub upright: Signal<'m>,
    pub sector_ahead: Signal<'m>,
    pub sector_behind: Signal<'m>,
    pub stores: Signal<'m>,
    pub leaves_gap: Signal<'m>,
    pub arrives_upper: Signal<'m>,
    /// This and the next two come one cycle after the edge responds.
    pub predecessor: Pair<'m>,
    pub head: Pair<'m>,
    pub closes: Signal<'m>,
    pub lookup: Signal<'m>,
    /// The point is beyond the upper edge.
    pub above: Signal<'m>,
    pub outside: Signal<'m>,
    pub location: Signal<'m>,
}

impl<'m> Findings<'m> {
    pub fn new(
        request: &Request<'m>,
        response: Response<'m>,
        side: Side<'m>,
        upper: Signal<'m>,
        westmost: Pair<'m>,
    ) -> Self {
        let m = upper.module();
        m.section(
            "What lies around the point that was last compared, in the order of x and then y.",
        );
        let survey = Survey::new(response.occupied);
        let any_before = survey.any_before().named("any_before");
        let any_after = survey.any_after().named("any_after");
        let alone = (!any_before & !any_after).named("alone");
        let upright = survey.upright().named("upright").note("all points are in one column");

        m.section(
            "The sectors of its two neighbours on the hull. Nothing lies due north of the upper \
             hull or due south of the lower, so each is the first occupied one from there.",
        );
        let sector_ahead = survey.ahead(upper);
        let sector_behind = survey.behind(upper);

        m.section("Whether an insert or a delete goes ahead.");
        let stores = (request.insert & !response.matched & response.vacant).named("stores");
        let leaves_gap = (request.delete & response.matched_vertex & !alone).named("leaves_gap");
        let refusals = [
            (request.insert & response.matched, Status::Duplicate),
            (request.insert, Status::Overflow),
            (!response.matched, Status::NotFound),
        ];
        let lookup = first_status(refusals, Status::Ok).named("lookup").note("when it ends here");

        m.section(
            "The responding edge one cycle later, when there has been time to compare its head.",
        );
        let (tail, head) = (response.tail.delayed("edge_tail"), response.head.delayed("edge_head"));
        let ends_at =
            |name, point: Pair<'m>| response.head.packed().eq(point.packed()).delayed(name);
        let ends_at_request = ends_at("ends_at_request", request.point);
        let closes = ends_at("closes", westmost);
        let arrives_upper = (!any_before | (any_after & !ends_at_request))
            .named("arrives_upper")
            .note("the hull reaches the vertex along its upper half");
        let predecessor =
            tail.zip(head, |tail, head| ends_at_request.mux(tail, head)).named("predecessor");
        let has_winner =
            (!alone).delayed("has_winner").note("a search about a lone point has none");

        m.section("Where the point lies. The lower edge is tested one cycle before the upper.");
        let (above, on_upper) = (side.beyond, side.in_line);
        let (below, on_lower) = (above.delayed("below"), on_upper.delayed("on_lower"));
        let past_ends = (!response.matched & !(any_before & any_after)).delayed("past_ends");
        let outside = (past_ends | below | above).named("outside");
        let places = [(outside, Status::Outside), (on_lower | on_upper, Status::Boundary)];
        let location = first_status(places, Status::Inside).named("location");
        Self {
            any_before,
            any_after,
            has_winner,
            upright,
            sector_ahead,
            sector_behind,
            stores,
            leaves_gap,
            arrives_upper,
            predecessor,
            head,
            closes,
            lookup,
            above,
            outside,
            location,
        }
    }
}
