//! How many vertices fit on a grid.
//!
//! The edges of a strictly convex polygon all point different ways, and each is at least as long
//! as the primitive vector of its direction. Together they cross the grid at most twice each way.
//! So a polygon has no more edges than there are short primitive vectors that fit that budget.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::iter::repeat_n;
use std::sync::{Mutex, PoisonError};

use super::{Point, Resolution, convex_hull};

/// The columns and rows that one edge, or several together, travel.
type Travel = (u64, u64);

/// No hull on this grid has more vertices.
pub fn most_vertices(resolution: Resolution) -> usize {
    let (across, down) = extent(resolution);
    most_edges((2 * across, 2 * down), [2, 2, 4])
}

/// No strictly convex chain on this grid that has at most one vertex in each row is longer.
pub fn longest_chain(resolution: Resolution) -> usize {
    let (across, down) = extent(resolution);
    most_edges((2 * across, down), [0, 1, 2]) + 1
}

/// A hull that comes near [`most_vertices`].
pub fn large_polygon(resolution: Resolution) -> Vec<Point> {
    let (across, down) = extent(resolution);
    let corner = arc(((across - 1) / 2, (down - 1) / 2));
    let mirrored = |&(x, y): &Travel| {
        [(x, y), (across - x, y), (x, down - y), (across - x, down - y)].map(point)
    };
    convex_hull(&corner.iter().flat_map(mirrored).collect::<Vec<_>>())
}

/// A hull whose left side comes near [`longest_chain`].
pub fn lopsided_polygon(resolution: Resolution) -> Vec<Point> {
    let (across, down) = extent(resolution);
    let corner = arc((across, (down - 1) / 2));
    let mirrored = |&(x, y): &Travel| [(x, y), (x, down - y)].map(point);
    convex_hull(&corner.iter().flat_map(mirrored).collect::<Vec<_>>())
}

/// A long left side in the upper rows, and a last row that hides all of it but its first vertex.
pub fn collapsing_chain(resolution: Resolution) -> Vec<Point> {
    let (across, down) = extent(resolution);
    let corner = arc((across, down - 1));
    let last_y = corner[corner.len() - 1].1;
    corner.iter().map(|&(x, y)| (x, last_y - y)).chain([(0, down)]).map(point).collect()
}

fn extent(resolution: Resolution) -> Travel {
    (u64::from(resolution.width() - 1), u64::from(resolution.height() - 1))
}

fn point((x, y): Travel) -> Point {
    Point::new(x as u16, y as u16)
}

/// Prices for a column and a row. Every pair gives a true bound; which is tightest depends on the
/// grid's shape.
fn price_lists(budget: Travel) -> impl Iterator<Item = Travel> {
    (0..=32).map(move |share| (share * budget.1, (32 - share) * budget.0))
}

fn cost(edge: Travel, prices: Travel) -> u64 {
    edge.0 * prices.0 + edge.1 * prices.1
}

/// How many of the cheapest directions fit `budget`. Mirroring gives each level, upright and
/// slanted vector the stated number of directions.
fn most_edges(budget: Travel, [level, upright, slanted]: [usize; 3]) -> usize {
    // Sizing asks again for every design, and a large grid takes a tenth of a second.
    static KNOWN: Mutex<BTreeMap<(Travel, [usize; 3]), usize>> = Mutex::new(BTreeMap::new());
    let most_at = |prices: Travel| {
        let funds = cost(budget, prices);
        let mut costs = [vec![prices.0; level], vec![prices.1; upright]].concat();
        let mut spent = 0;
        cheapest_first(prices, |edge| {
            spent += slanted as u64 * cost(edge, prices);
            costs.extend(repeat_n(cost(edge, prices), slanted));
            spent <= funds
        });
        costs.sort_unstable();
        let pay = |left: &mut u64, &cost: &u64| left.checked_sub(cost).map(|rest| *left = rest);
        costs.iter().scan(funds, pay).count()
    };
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    *known
        .entry((budget, [level, upright, slanted]))
        .or_insert_with(|| price_lists(budget).map(most_at).min().unwrap_or(0))
}

/// A convex arc of many short edges from the top row to the left column, within `room`.
fn arc(room: Travel) -> Vec<Travel> {
    let edges_at = |prices: Travel| {
        let (mut edges, mut used) = (Vec::new(), (0, 0));
        cheapest_first(prices, |(dx, dy)| {
            let fits = used.0 + dx <= room.0 && used.1 + dy <= room.1;
            if fits {
                used = (used.0 + dx, used.1 + dy);
                edges.push((dx, dy));
            }
            fits
        });
        edges
    };
    let mut edges = price_lists(room).map(edges_at).max_by_key(Vec::len).unwrap_or_default();
    edges.sort_unstable_by(|a, b| (a.1 * b.0).cmp(&(b.1 * a.0)));
    let mut corners = vec![(edges.iter().map(|edge| edge.0).sum(), 0)];
    for (dx, dy) in edges {
        let (x, y) = corners[corners.len() - 1];
        corners.push((x - dx, y + dy));
    }
    corners
}

/// Offers the slanted primitive vectors to `accept` in order of cost, by walking the Stern-Brocot
/// tree. Below a refused vector all are longer both ways, so those are left out.
fn cheapest_first(prices: Travel, mut accept: impl FnMut(Travel) -> bool) {
    let between = |flat: Travel, steep: Travel| {
        let edge = (flat.0 + steep.0, flat.1 + steep.1);
        // Among equals, spend evenly on columns and rows.
        let skew = (edge.0 * prices.0).abs_diff(edge.1 * prices.1);
        Reverse((cost(edge, prices), skew, edge, flat, steep))
    };
    let mut waiting = BinaryHeap::from([between((1, 0), (0, 1))]);
    while let Some(Reverse((_, _, edge, flat, steep))) = waiting.pop() {
        if accept(edge) {
            waiting.extend([between(flat, edge), between(edge, steep)]);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{resolutions, seeded};

    /// The vertices of `hull` that are the leftmost of their row and lie on its left side.
    fn left_side(hull: &[Point]) -> usize {
        let climbs = |index: usize| hull[index].y > hull[(index + 1) % hull.len()].y;
        (0..hull.len()).filter(|&index| climbs(index)).count() + 1
    }

    #[test]
    fn no_subset_of_a_small_grid_passes_the_bounds() {
        for (width, height) in [(2, 2), (2, 6), (6, 2), (3, 5), (5, 3), (4, 4)] {
            let grid = Resolution::new(width, height).unwrap();
            let (most, longest) = (most_vertices(grid), longest_chain(grid));
            for subset in 1..1u32 << (width * height) {
                let lit = (0..width * height).filter(|pixel| subset >> pixel & 1 == 1);
                let points =
                    lit.map(|pixel| point(((pixel % width).into(), (pixel / width).into())));
                let hull = convex_hull(&points.collect::<Vec<_>>());
                assert!(hull.len() <= most, "{grid}: {hull:?}");
                assert!(left_side(&hull) <= longest, "{grid}: {hull:?}");
            }
        }
    }

    #[test]
    fn the_polygons_come_within_three_percent() {
        for text in ["640x480", "1024x1024", "1920x1080", "3840x2160", "65536x65536"] {
            let grid: Resolution = text.parse().unwrap();
            let (hull, chain) = (large_polygon(grid).len(), left_side(&lopsided_polygon(grid)));
            assert!(hull * 100 >= most_vertices(grid) * 97, "{grid}: {hull}");
            assert!(chain * 100 >= longest_chain(grid) * 97, "{grid}: {chain}");
        }
    }

    proptest! {
        #![proptest_config(seeded(48))]

        #[test]
        fn the_polygons_fit_the_grid_and_the_bounds(grid in resolutions()) {
            for hull in [large_polygon(grid), lopsided_polygon(grid)] {
                prop_assert!(hull.iter().all(|&vertex| grid.contains(vertex)));
                prop_assert!(hull.len() <= most_vertices(grid));
                prop_assert!(left_side(&hull) <= longest_chain(grid));
            }
            prop_assert!(large_polygon(grid).len() + 8 >= most_vertices(grid) * 9 / 10);
        }
    }
}
