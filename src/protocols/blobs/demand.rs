//! The most labels and vertices that a mask keeps in use at once, from the mask alone.
//!
//! A core passes each line from left to right. The blobs that it has passed are as this line leaves
//! them, and those ahead as the line above left them. One that it is inside may be either.

use crate::geometry::blobs::Connectivity;
use crate::geometry::{Mask, Point, convex_hull};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Demand {
    pub labels: usize,
    pub vertices: usize,
}

/// A blob as far as some line: its hull, and the first and last column of its runs in that line.
struct Open {
    hull: Vec<Point>,
    runs: Vec<[u16; 2]>,
}

/// Open blobs of the line above, and the runs of this line that join them into one.
struct Change {
    before: Vec<Open>,
    runs: Vec<[u16; 2]>,
}

/// The peak of each line in turn.
pub fn peaks(mask: &Mask, connectivity: Connectivity) -> impl Iterator<Item = Demand> {
    let mut open = Vec::new();
    (0..=mask.resolution().far_corner().y).map(move |y| {
        // How the labels and the vertices in use change at each column, where the ends come first.
        let (mut steps, mut used, mut most) = (Vec::new(), cost(&open), cost(&open));
        let changes = changes(std::mem::take(&mut open), runs(mask, y), connectivity.reach());
        for Change { before, runs } in changes {
            let columns = before.iter().flat_map(|blob| &blob.runs).chain(&runs).flatten();
            let span =
                [columns.clone().min(), columns.max()].map(|x| x.map_or(0, |&x| u32::from(x)));
            let ends = runs.iter().flatten().map(|&x| Point::new(x, y));
            let points =
                Vec::from_iter(before.iter().flat_map(|blob| blob.hull.clone()).chain(ends));
            let after = Vec::from_iter(
                (!runs.is_empty()).then(|| Open { hull: convex_hull(&points), runs }),
            );
            let (old, new) = (cost(&before), cost(&after));
            let rise = [0, 1].map(|kind| (new[kind] - old[kind]).max(0));
            let fall = [0, 1].map(|kind| (new[kind] - old[kind]).min(0));
            steps.extend([((span[0], true), rise), ((span[1] + 1, false), fall)]);
            open.extend(after);
        }
        steps.sort_unstable();
        for (_, step) in steps {
            used = [0, 1].map(|kind| used[kind] + step[kind]);
            most = [0, 1].map(|kind| most[kind].max(used[kind]));
        }
        Demand { labels: most[0] as usize, vertices: most[1] as usize }
    })
}

/// Their labels and vertices. A pointed top or bottom is on both the left and the right chain.
fn cost(blobs: &[Open]) -> [isize; 2] {
    let vertices = |Open { hull, .. }: &Open| {
        let lines = || hull.iter().map(|vertex| vertex.y);
        let (top, bottom) = (lines().min(), lines().max());
        4 - 2 * usize::from(top == bottom)
            + lines().filter(|&y| Some(y) != top && Some(y) != bottom).count()
    };
    [blobs.len(), blobs.iter().map(vertices).sum()].map(|count| count as isize)
}

fn runs(mask: &Mask, y: u16) -> Vec<[u16; 2]> {
    let lit = (0..=mask.resolution().far_corner().x).filter(|&x| mask.get(Point::new(x, y)));
    Vec::from_iter(lit)
        .chunk_by(|a, b| a + 1 == *b)
        .map(|run| [run[0], run[run.len() - 1]])
        .collect()
}

fn changes(above: Vec<Open>, runs: Vec<[u16; 2]>, reach: u16) -> Vec<Change> {
    let mut all = Vec::from_iter(
        above.into_iter().map(|blob| Change { before: vec![blob], runs: Vec::new() }),
    );
    for run in runs {
        let touches = |[first, last]: &[u16; 2]| *first <= run[1] + reach && run[0] <= last + reach;
        let is_joined =
            |change: &mut Change| change.before.iter().flat_map(|blob| &blob.runs).any(touches);
        let mut joined = Change { before: Vec::new(), runs: vec![run] };
        for change in all.extract_if(.., is_joined) {
            joined.before.extend(change.before);
            joined.runs.extend(change.runs);
        }
        all.push(joined);
    }
    all
}
