//! Each 8-connected blob's pixels, sums and hull, a line at a time. Like the `blobs` core, it keeps
//! only the runs of two lines, and a blob's record is ready when the line below it has been read.

use crate::chain::Point;
use crate::linked::{Chain, Pool};
use crate::runs::Run;

/// A blob stays at its label, from its first run on.
#[derive(Clone, Copy)]
pub struct Blob {
    pub pixels: u32,
    pub twice_sum_x: u64,
    pub sum_y: u64,
    left: Chain,
    right: Chain,
    /// Its own label, or that of the blob which it joined.
    parent: u32,
    /// Its ends in this line, which the chains take when the line is done.
    span: [Point; 2],
}

const NO_SPAN: [Point; 2] = [Point::MAX, 0];

#[derive(Default)]
pub struct Solver {
    /// The labels of the finished blobs.
    finished: Vec<u32>,
    y: u32,
    /// Each run of the line above with its label, and then one that lies beyond every line.
    above: Vec<(Run, u32)>,
    current: Vec<(Run, u32)>,
    blobs: Vec<Blob>,
    /// The labels of the blobs in the line above.
    open: Vec<u32>,
    pool: Pool,
}

impl Solver {
    pub fn start_frame(&mut self) {
        self.y = 0;
        self.finished.clear();
        self.blobs.clear();
        self.pool.clear();
        self.above = vec![(Run::BEYOND, 0)];
    }

    /// An empty line below the frame ends every blob.
    pub fn line(&mut self, runs: &[[u32; 2]]) {
        let first_new = self.blobs.len() as u32;
        self.label(runs);
        self.extend_or_finish();
        self.open.extend(first_new..self.blobs.len() as u32);
        self.y += 1;
    }

    /// Each finished blob, and its vertices.
    pub fn records(&self) -> impl Iterator<Item = (Blob, Vec<Point>)> {
        self.finished.iter().map(|&label| {
            let blob = self.blobs[label as usize];
            let mut hull = Vec::from_iter(self.pool.vertices(blob.right));
            hull.reverse();
            hull.extend(self.pool.vertices(blob.left));
            hull.dedup();
            hull.truncate(hull.len() - usize::from(hull.len() > 1 && hull.first() == hull.last()));
            (blob, hull)
        })
    }

    // Each loop is quicker in a function of its own.
    #[inline(never)]
    fn label(&mut self, runs: &[[u32; 2]]) {
        let Self { y, above, current, blobs, pool, .. } = self;
        let (y, mut next) = (*y, 0);
        current.clear();
        current.extend(runs.iter().map(|&[start, end]| {
            let (length, span) = (end - start, [y << 16 | start, y << 16 | (end - 1)]);
            let own = Blob {
                pixels: length,
                twice_sum_x: u64::from(length * (start + end - 1)),
                sum_y: u64::from(length * y),
                left: Chain::new(span[0]),
                right: Chain::new(span[1]),
                parent: blobs.len() as u32,
                span,
            };
            while above[next].0.end < start {
                next += 1;
            }
            if above[next].0.start > end {
                blobs.push(Blob { span: NO_SPAN, ..own });
                return (Run { start, end }, own.parent);
            }
            let mut label = root(blobs, above[next].1);
            while above[next + 1].0.start <= end {
                next += 1;
                let other = root(blobs, above[next].1);
                if other != label {
                    label = join(blobs, pool, label.min(other), label.max(other));
                }
            }
            blobs[label as usize].add(own);
            (Run { start, end }, label)
        }));
        current.push((Run::BEYOND, 0));
        std::mem::swap(above, current);
    }

    #[inline(never)]
    fn extend_or_finish(&mut self) {
        self.open.retain(|&label| {
            let Blob { left, right, parent, span, .. } = &mut self.blobs[label as usize];
            if *parent != label {
                return false;
            }
            if *span == NO_SPAN {
                self.finished.push(label);
                return false;
            }
            *left = self.pool.extend::<-1>(*left, span[0]);
            *right = self.pool.extend::<1>(*right, span[1]);
            *span = NO_SPAN;
            true
        });
    }
}

impl Blob {
    /// Takes in the sums of `other`, and its span in this line.
    #[inline(always)]
    fn add(&mut self, other: Self) {
        self.pixels += other.pixels;
        self.twice_sum_x += other.twice_sum_x;
        self.sum_y += other.sum_y;
        self.span = [self.span[0].min(other.span[0]), self.span[1].max(other.span[1])];
    }
}

#[inline(always)]
fn root(blobs: &[Blob], mut label: u32) -> u32 {
    while blobs[label as usize].parent != label {
        label = blobs[label as usize].parent;
    }
    label
}

/// Both have a run in the line above. The older takes in the younger, and keeps its label.
#[inline(never)]
fn join(blobs: &mut [Blob], pool: &mut Pool, older: u32, younger: u32) -> u32 {
    blobs[younger as usize].parent = older;
    let (other, blob) = (blobs[younger as usize], &mut blobs[older as usize]);
    blob.add(other);
    blob.left = pool.merge::<-1>(blob.left, other.left);
    blob.right = pool.merge::<1>(blob.right, other.right);
    older
}
