//! From the chains of a finished blob to its hull and its box.

use super::chain::Chain;
use crate::geometry::Point;
use crate::geometry::blobs::Outline;

/// For each cycle in which a chain is shown, the hull's vertex that it gives.
pub type Shown = Vec<Option<Point>>;

pub fn shown(outline: Outline, chains: &[Chain; 2]) -> [Shown; 2] {
    match outline {
        Outline::Centres => centres(chains),
        Outline::Corners => chains.each_ref().map(corners),
    }
}

pub fn bounds([left, right]: &[Chain; 2]) -> [Point; 2] {
    let (root, top) = (left.vertices[0], left.vertices[left.nodes()]);
    let least_x = left.vertices.iter().fold(root.x, |x, vertex| x.min(vertex.x));
    let greatest_x = right.vertices.iter().fold(root.x, |x, vertex| x.max(vertex.x));
    [Point::new(least_x, root.y), Point::new(greatest_x, top.y)]
}

/// The right chain leaves out the ends that it shares.
fn centres([left, right]: &[Chain; 2]) -> [Shown; 2] {
    let shared = [left.vertices[0], left.vertices[left.nodes()]];
    [
        left.vertices.iter().rev().copied().map(Some).collect(),
        right.vertices.iter().rev().map(|&own| (!shared.contains(&own)).then_some(own)).collect(),
    ]
}

fn corners(chain: &Chain) -> Shown {
    let corner = |pixel: Point, is_lower: bool| {
        Some(Point::new(pixel.x + u16::from(chain.outward > 0), pixel.y + u16::from(is_lower)))
    };
    let edges = chain.vertices.windows(2).rev().map(|edge| {
        match (chain.outward * edge[1].to(edge[0]).0).signum() {
            1 => corner(edge[0], true),
            -1 => corner(edge[1], false),
            _ => None,
        }
    });
    let (root, top) = (chain.vertices[0], chain.vertices[chain.nodes()]);
    [corner(top, true)].into_iter().chain(edges).chain([corner(root, false)]).collect()
}
