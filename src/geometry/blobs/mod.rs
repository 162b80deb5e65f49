//! The connected blobs of a mask, by flood fill and the monotone chain. The `blobs` engine is
//! checked against these, and shares no step with them.

mod features;
mod fill;
#[cfg(test)]
mod tests;

use std::fmt;
use std::str::FromStr;

use super::measures::twice_area;
use super::{Mask, Point, convex_hull};
use crate::error::{Error, Result};
pub use features::{FeatureSet, Features};
use fill::{Run, Unvisited};

/// Which neighbours of a pixel belong to its blob.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Connectivity {
    /// Those that share a side or a corner with it.
    #[default]
    Eight,
    /// Those that share a side.
    Four,
}

/// The points that a blob's hull encloses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Outline {
    /// The centres of its pixels, as in OpenCV.
    #[default]
    Centres,
    /// The corners of its pixels, as in ImageJ: pixel `(x, y)` spans to `(x + 1, y + 1)`.
    Corners,
}

/// A connected set of foreground pixels.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Blob {
    /// How many pixels it has.
    pub pixels: u64,
    /// The least `x` and `y` of its pixels, then the greatest.
    pub bounds: [Point; 2],
    /// The sum of its pixels' `x`, then of their `y`.
    pub sums: [u64; 2],
    /// The strict vertices of its hull, counter-clockwise with y up.
    pub hull: Vec<Point>,
    pub(crate) features: Features,
}

impl Blob {
    /// The mean `x` and `y` of its pixels.
    pub fn centroid(&self) -> [f64; 2] {
        self.sums.map(|sum| sum as f64 / self.pixels as f64)
    }

    /// The share of its corner hull that its pixels fill. A hull of centres can have less area than
    /// the pixels, so it is first grown by a pixel's square.
    pub(crate) fn solidity(&self, outline: Outline) -> f64 {
        let (across, down) = self.bounds[0].to(self.bounds[1]);
        let margin = if outline == Outline::Centres { across + down + 1 } else { 0 };
        self.pixels as f64 / (twice_area(&self.hull) as f64 / 2.0 + margin as f64)
    }

    /// The row and column of its first pixel, which put blobs in the order that a scan meets them.
    pub(crate) fn first_pixel(&self) -> Option<(u16, u16)> {
        self.hull.iter().map(|vertex| (vertex.y, vertex.x)).min()
    }

    /// The same blob so many `lines` further down, where it must still have coordinates.
    pub(crate) fn lowered(mut self, lines: i32) -> Self {
        self.bounds
            .iter_mut()
            .chain(&mut self.hull)
            .for_each(|point| *point = point.lowered(lines));
        let moved = |sum: u64, each: u64| sum.wrapping_add(each.wrapping_mul(lines as u64));
        let ([x, y], [xx, xy, yy]) = (self.sums, self.features.moments);
        self.sums[1] = moved(y, self.pixels);
        if self.features.set.moments {
            self.features.moments = [xx, moved(xy, x), moved(yy, y + self.sums[1])];
        }
        self
    }

    fn of(runs: &[Run], outline: Outline, features: Features) -> Self {
        let ends: Vec<_> = runs.iter().flat_map(|run| run.ends()).collect();
        let corner = |pick: fn(u16, u16) -> u16| {
            ends.iter().fold(ends[0], |a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y)))
        };
        let total = |term: fn(&Run) -> u64| runs.iter().map(term).sum();
        let hull = convex_hull(&ends);
        Self {
            pixels: total(Run::length),
            bounds: [corner(u16::min), corner(u16::max)],
            sums: [total(Run::x_sum), total(|run| run.length() * u64::from(run.y))],
            hull: if outline == Outline::Corners { corner_hull(&hull) } else { hull },
            features,
        }
    }
}

impl fmt::Display for Blob {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { pixels, bounds: [low, high], sums: [x, y], hull, features } = self;
        write!(
            f,
            "a blob of {pixels} pixels from {low} to {high} with sums {x} and {y} and the hull"
        )?;
        hull.iter().try_for_each(|vertex| write!(f, " {vertex}"))?;
        let Features { set, moments, pairs, holes } = features;
        if set.any() {
            write!(f, ", moments {moments:?}, pairs {pairs:?} and {holes} holes")
        } else {
            Ok(())
        }
    }
}

/// What counts as a blob, and what is wanted of each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Search {
    pub connectivity: Connectivity,
    pub outline: Outline,
    pub features: FeatureSet,
}

impl Search {
    /// The blobs of `mask`, in the order that a scan meets them. Each hull starts at its smallest
    /// `(x, y)`. For [`Outline::Corners`], no side of the mask may be 65536.
    pub fn blobs(self, mask: &Mask) -> impl Iterator<Item = Blob> {
        self.labelled_blobs(mask, |_| 0)
    }

    /// The same, but the pixels of a blob all have one label, and any other is background to it.
    /// Only foreground is asked for its label.
    pub fn labelled_blobs(
        self,
        mask: &Mask,
        label_at: impl Fn(Point) -> usize + Copy,
    ) -> impl Iterator<Item = Blob> {
        let mut unvisited = Unvisited::new(mask, self.connectivity, label_at);
        std::iter::from_fn(move || {
            let mut runs = unvisited.next_blob()?;
            let label = label_at(runs[0].ends()[0]);
            let is_lit = |x: i32, y: i32| {
                let at = u16::try_from(x).ok().zip(u16::try_from(y).ok()).map(Point::from);
                at.is_some_and(|at| {
                    mask.resolution().contains(at) && mask.get(at) && label_at(at) == label
                })
            };
            let features = Features::of(self.features, &mut runs, self.connectivity, is_lit);
            Some(Blob::of(&runs, self.outline, features))
        })
    }
}

/// The blobs of `mask` without features.
#[cfg(test)]
pub fn find_blobs(
    mask: &Mask,
    connectivity: Connectivity,
    outline: Outline,
) -> impl Iterator<Item = Blob> {
    Search { connectivity, outline, ..Search::default() }.blobs(mask)
}

/// The hull of the squares of the pixels whose centres have the hull `centres`.
fn corner_hull(centres: &[Point]) -> Vec<Point> {
    let square = |&Point { x, y }: &Point| [(x, y), (x + 1, y), (x, y + 1), (x + 1, y + 1)];
    convex_hull(&centres.iter().flat_map(square).map(Point::from).collect::<Vec<_>>())
}

impl Connectivity {
    pub fn neighbours(self) -> usize {
        if self == Self::Eight { 8 } else { 4 }
    }

    /// How far sideways a pixel reaches into the next row.
    pub fn reach(self) -> u16 {
        u16::from(self == Self::Eight)
    }
}

impl FromStr for Connectivity {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "8" => Ok(Self::Eight),
            "4" => Ok(Self::Four),
            _ => Err(Error::input(format!(
                "{text:?} is not a connectivity; write 8 to join pixels that touch at a corner, or \
                 4 to keep them apart"
            ))),
        }
    }
}

impl fmt::Display for Connectivity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.neighbours().fmt(f)
    }
}

impl FromStr for Outline {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "centres" | "centers" => Ok(Self::Centres),
            "corners" => Ok(Self::Corners),
            _ => Err(Error::input(format!(
                "{text:?} is not an outline; write centres, as in OpenCV, or corners, as in ImageJ"
            ))),
        }
    }
}

impl fmt::Display for Outline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::Centres { "centres" } else { "corners" })
    }
}
