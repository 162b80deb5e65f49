//! The measures by their definitions, over all pairs and all edges. It takes no root and does not
//! divide, so it shares no rounding with the calipers.

use super::{FRACTION_BITS, Measures, dot, edges};
use crate::geometry::{Point, turn};

/// A squared length, or an area.
#[derive(Clone, Copy)]
struct Fraction {
    numerator: u128,
    denominator: u128,
}

impl Fraction {
    fn is_at_most(self, other: Self) -> bool {
        self.numerator * other.denominator <= other.numerator * self.denominator
    }

    /// Whether its root is at least `length` 256ths.
    fn reaches(self, length: u64) -> bool {
        u128::from(length).pow(2) * self.denominator <= self.numerator << (2 * FRACTION_BITS)
    }

    fn has_root(self, length: u32) -> bool {
        self.reaches(length.into()) && !self.reaches(u64::from(length) + 1)
    }
}

/// The enclosing rectangle on one edge.
struct Enclosure {
    edge: [Point; 2],
    squared_along: Fraction,
    squared_across: Fraction,
    area: Fraction,
}

impl Enclosure {
    fn new([from, to]: [Point; 2], hull: &[Point]) -> Self {
        let reaches = || hull.iter().map(|&vertex| dot(from.to(to), from.to(vertex)));
        let along = reaches().fold(0, i64::max) - reaches().fold(0, i64::min);
        let across = hull.iter().map(|&vertex| turn(from, to, vertex)).fold(0, i64::max);
        let fraction = |a: i64, b: i64| Fraction {
            numerator: a as u128 * b as u128,
            denominator: from.squared_distance(to).max(1) as u128,
        };
        Self {
            edge: [from, to],
            squared_along: fraction(along, along),
            squared_across: fraction(across, across),
            area: fraction(along, across),
        }
    }
}

pub fn first_wrong(claim: &Measures, hull: &[Point]) -> Option<&'static str> {
    let fan: i64 = edges(hull).map(|[from, to]| turn(hull[0], from, to)).sum();
    let distances = hull.iter().flat_map(|a| hull.iter().map(|&b| a.squared_distance(b)));
    let longest = distances.fold(0, i64::max);
    let [end, other_end] = claim.feret_ends;
    let are_vertices = hull.contains(&end) && hull.contains(&other_end);

    let all: Vec<_> = edges(hull).map(|edge| Enclosure::new(edge, hull)).collect();
    let is_width = all.iter().all(|each| each.squared_across.reaches(claim.width.into()))
        && all.iter().any(|each| each.squared_across.has_root(claim.width));
    let is_smallest = |own: &Enclosure| {
        own.edge == claim.edge
            && own.squared_along.has_root(claim.along)
            && own.squared_across.has_root(claim.across)
            && all.iter().all(|other| own.area.is_at_most(other.area))
    };
    let verdicts = [
        ("area", u64::try_from(fan) == Ok(claim.twice_area)),
        (
            "Feret diameter",
            Fraction { numerator: longest as u128, denominator: 1 }.has_root(claim.feret),
        ),
        ("pair of Feret ends", are_vertices && end.squared_distance(other_end) == longest),
        ("width", is_width),
        ("rectangle", all.iter().any(is_smallest)),
    ];
    verdicts.into_iter().find(|(_, is_right)| !is_right).map(|(name, _)| name)
}
