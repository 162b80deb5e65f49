//! The rotating calipers: one step, and one edge, in each round.

use super::caliper::{self, Caliper};
use super::product::{self, Operands};
use super::ring::{self, Delivery, Seek};
use super::{Size, fitted};
use crate::circuits::Pair;
use crate::hdl::{Module, Part, Record, Signal, record};

// The cycle of a step in which each product starts.
const EVEN_HEAT: usize = 0;
const ODD_HEAT: usize = 1;
const FINAL: usize = ODD_HEAT + product::DELAY;
/// The winner is known, and its next corner is sought.
const SPAN: usize = FINAL + product::DELAY;
const ACROSS: usize = SPAN + 1;
const ALONG: usize = ACROSS + 1;
const NORM: usize = ALONG + 1;
const AREA: usize = NORM + 1;

/// The cycles from one step until the next may start.
const STEP_CYCLES: usize = SPAN + ring::SEEK_DELAY + 1;

record! {
    #[derive(Copy)]
    pub struct Segment<'m> {
        from: Pair<'m>,
        to: Pair<'m>,
    }
}

record! {
    /// The calipers with one jaw flat on an edge.
    #[derive(Copy)]
    pub struct Pose<'m> {
        edge: Segment<'m>,
        /// the edge's squared length
        norm,
        /// the hull's extent along the edge, times the edge's length
        along,
        across,
    }
}

record! {
    pub struct Inputs<'m> {
        /// a round begins
        beat,
        last_index,
        delivery: Delivery<'m>,
    }
}

record! {
    pub struct Outputs<'m> {
        seek: Seek<'m>,
        /// the box's width plus its height, a cycle after the first beat
        extent,
        /// this beat starts a step
        steps,
        /// valid in the cycle after the next beat
        pose: Pose<'m>,
        twice_area,
        /// the squared Feret diameter
        longest,
        feret_ends: Segment<'m>,
    }
}

pub fn part<'m>(size: Size) -> Part<'m, Inputs<'m>, Outputs<'m>> {
    let summary = format!(
        "Rotating calipers. Four jaws at right angles rest on the hull: the even pair starts out \
         level, and the odd pair upright. A step turns them until one lies flat on an edge, and \
         moves that jaw on. A quarter turn meets every edge and the longest span.\n\n\
         A step takes {STEP_CYCLES} cycles. `cycle_N` is high in its cycle N, and starts a \
         product:\n\n  \
         {EVEN_HEAT}, {ODD_HEAT}  which jaw of each pair leads\n  \
         {FINAL}     which of those two wins\n  \
         {SPAN}     the squared span of the winner's pair\n  \
         {ACROSS}, {ALONG}  the hull's extent across and along the winner's edge\n  \
         {NORM}    the squared length of that edge\n  \
         {AREA}    its term of the area"
    );
    Part::new("measure_sweep", summary, move |m, Inputs { beat, last_index, delivery }| {
        debug_assert!(STEP_CYCLES as u64 <= Size::SMALLEST.round());
        let bits = size.product_bits();
        let is_segment = last_index.eq(1).named("is_segment");
        let cycles = schedule(m, beat, delivery.is_last, is_segment.mux(0, last_index));
        let sign_of = |start: usize| cycles[start + product::DELAY - 1];
        let sum_of = |start: usize| cycles[start + product::DELAY];

        m.section("The jaws.");
        let is_negative = m.wire("is_negative", 1);
        let odd_wins = m.reg("odd_wins", 1);
        let Pair { x: dx, y: dy } = delivery.corner.edge;
        let pair = |name: &str, is_forward: Signal<'m>, heat, wins| -> Caliper<'m> {
            let inputs = caliper::Inputs {
                corner: delivery.corner,
                seats: delivery.seats,
                is_first: delivery.is_first,
                is_forward: is_forward.named(&format!("{name}_is_forward")),
                advances: delivery.is_sought & wins,
                decides: sign_of(heat),
                second_wins: is_negative,
            };
            m.instance(name, caliper::part(), inputs)
        };
        let even = pair("even", dy.any().mux(!dy.msb(), !dx.msb()), EVEN_HEAT, !odd_wins);
        let odd = pair("odd", dx.any().mux(dx.msb(), !dy.msb()), ODD_HEAT, odd_wins);

        m.section("Of two neighbours, the one in front wins unless their edges are obtuse.");
        let odd_in_front = even.second_leads.eq(odd.second_leads).named("odd_in_front");
        m.when(sign_of(FINAL), || odd_wins.set(is_negative ^ odd_in_front));
        let own = odd.clone().if_else(odd_wins, even.clone()).named("own");
        let other_span = Record::named(even.span.if_else(odd_wins, odd.span), "other_span");
        let winner = own.lead.reg_like("winner");
        m.when(cycles[SPAN], || winner.set(own.lead));

        m.section("The products.");
        let position = winner.at.map_signals(|part| part.zext(part.width() + 1));
        let program = [
            (EVEN_HEAT, Operands::cross(even.second.edge, even.first.edge)),
            (ODD_HEAT, Operands::cross(odd.second.edge, odd.first.edge)),
            (FINAL, Operands::dot(even.lead.edge, odd.lead.edge)),
            (SPAN, Operands::dot(own.span, own.span)),
            (ACROSS, Operands::cross(winner.edge, own.span)),
            (ALONG, Operands::dot(winner.edge, other_span)),
            (NORM, Operands::dot(winner.edge, winner.edge)),
            (AREA, Operands::cross(position, winner.edge)),
        ];
        let operands = Operands::one_hot(m, &program.map(|(start, each)| (cycles[start], each)));
        let product = m.instance("product", product::part(bits), operands.named("operands"));
        is_negative.assign(product.is_negative);
        let sum = product.sum.low(bits);

        m.section("The pose.");
        let magnitude = product.sum.magnitude().named("magnitude");
        let kept = |name, start, value| {
            let register = m.reg(name, bits);
            m.when(sum_of(start), || register.set(value));
            register
        };
        let pose = Pose {
            edge: Segment { from: winner.at, to: delivery.corner.at },
            across: kept("pose_across", ACROSS, magnitude),
            along: kept("pose_along", ALONG, magnitude),
            norm: kept("pose_norm", NORM, sum),
        };

        m.section("The area and the longest span.");
        let (twice_area, longest) = (m.reg("twice_area", bits), m.reg("longest", bits));
        let ends = Segment { from: own.first.at, to: own.second.at };
        let feret_ends = ends.reg_like("feret_ends");
        m.when(sum_of(AREA) & !is_segment, || twice_area.set(twice_area + sum));
        m.when(sum_of(SPAN) & sum.gt(longest), || {
            longest.set(sum);
            feret_ends.set(ends);
        });
        m.when(delivery.is_last, || {
            twice_area.set(0);
            longest.set(0);
        });

        Outputs {
            seek: Seek { valid: cycles[SPAN], index: own.lead.ahead },
            extent: fitted(even.span.y, size.bits) - fitted(odd.span.x, size.bits),
            steps: cycles[0],
            pose,
            twice_area,
            longest,
            feret_ends,
        }
    })
}

/// A pulse for each cycle of a step. After `starts`, steps 0 to `last_step` take a beat each.
fn schedule<'m>(
    m: &'m Module,
    beat: Signal<'m>,
    starts: Signal<'m>,
    last_step: Signal<'m>,
) -> Vec<Signal<'m>> {
    m.section("A step for each edge. A segment's two edges are one line, and need only one.");
    let has_edge = m.reg_reset("has_edge", 1, 0);
    let edges_after = m.reg("edges_after", last_step.width());
    let mut cycles = vec![(beat & has_edge).named("cycle_0")];
    m.when(starts, || {
        has_edge.set(1);
        edges_after.set(last_step);
    })
    .else_when(cycles[0], || {
        has_edge.set(edges_after.any());
        edges_after.set(edges_after - 1);
    });
    for cycle in 1..=AREA + product::DELAY {
        cycles.push(cycles[cycle - 1].delayed_reset(&format!("cycle_{cycle}")));
    }
    cycles
}
