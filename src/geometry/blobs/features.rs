//! A blob's shape beyond its hull: exact sums over its pixels, and what follows from them.

use std::f64::consts::{PI, SQRT_2};
use std::fmt;
use std::str::FromStr;

use super::fill::Run;
use super::{Blob, Connectivity, Outline};
use crate::error::{Error, Result};

/// Which features are wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct FeatureSet {
    pub moments: bool,
    pub perimeter: bool,
    pub holes: bool,
}

/// Those that are not in `set` are zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Features {
    pub set: FeatureSet,
    /// The sums of `x * x`, `x * y` and `y * y`.
    pub moments: [u64; 3],
    /// The pairs of one of its pixels and a background pixel: side by side, and corner to corner.
    pub pairs: [u64; 2],
    pub holes: u64,
}

impl FeatureSet {
    const NAMES: [&str; 3] = ["moments", "perimeter", "holes"];

    /// Every set, the empty one first.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..8).map(|bits| Self {
            moments: bits & 1 != 0,
            perimeter: bits & 2 != 0,
            holes: bits & 4 != 0,
        })
    }

    pub fn any(self) -> bool {
        self != Self::default()
    }
}

impl FromStr for FeatureSet {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let names = Vec::from_iter(text.split(',').map(str::trim));
        if let Some(wrong) =
            names.iter().find(|&name| *name != "all" && !Self::NAMES.contains(name))
        {
            return Err(Error::input(format!(
                "{wrong:?} is not a feature; list moments, perimeter or holes with commas between them, or write all"
            )));
        }
        let [moments, perimeter, holes] =
            Self::NAMES.map(|own| names.contains(&own) || names.contains(&"all"));
        Ok(Self { moments, perimeter, holes })
    }
}

impl fmt::Display for FeatureSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let wanted = Self::NAMES.into_iter().zip([self.moments, self.perimeter, self.holes]);
        f.pad(&Vec::from_iter(wanted.filter(|own| own.1).map(|own| own.0)).join(","))
    }
}

impl Features {
    /// Those of the blob with these `runs`. `is_lit` tells whether a place beside it is no background.
    pub(super) fn of(
        set: FeatureSet,
        runs: &mut [Run],
        connectivity: Connectivity,
        is_lit: impl Fn(i32, i32) -> bool,
    ) -> Self {
        let mut features = Self { set, ..Self::default() };
        let pixels = runs
            .iter()
            .flat_map(|run| (run.first..=run.last).map(|x| (i32::from(x), i32::from(run.y))));
        for (x, y) in pixels.take_while(|_| set.moments || set.perimeter) {
            if set.moments {
                let terms = [(x, x), (x, y), (y, y)].map(|(a, b)| a as u64 * b as u64);
                features.moments = [0, 1, 2].map(|own| features.moments[own] + terms[own]);
            }
            for (dx, dy) in (0..9).map(|at| (at % 3 - 1, at / 3 - 1)).take_while(|_| set.perimeter)
            {
                features.pairs[usize::from(dx * dy != 0)] += u64::from(!is_lit(x + dx, y + dy));
            }
        }
        features.holes = if set.holes { holes(runs, connectivity) } else { 0 };
        features
    }
}

/// By Euler: the runs and their contacts are a plane graph, and each of its inner faces is a hole.
fn holes(runs: &mut [Run], connectivity: Connectivity) -> u64 {
    runs.sort_unstable_by_key(|run| (run.y, run.first));
    let reach = connectivity.reach();
    let contacts = |run: &Run| {
        let Some(y) = run.y.checked_sub(1) else { return 0 };
        let from =
            runs.partition_point(|own| (own.y, own.last.saturating_add(reach)) < (y, run.first));
        let to =
            runs.partition_point(|own| (own.y, own.first) <= (y, run.last.saturating_add(reach)));
        to - from
    };
    (1 + runs.iter().map(contacts).sum::<usize>() - runs.len()) as u64
}

impl Blob {
    /// With the feature `moments`: the direction of its major axis in degrees, from +x toward +y,
    /// at least 0 and below 180.
    pub fn orientation(&self) -> Option<f64> {
        let [xx, xy, yy] = self.central_moments()?;
        Some(((2.0 * xy).atan2(xx - yy).to_degrees() / 2.0 + 180.0) % 180.0)
    }

    /// With the feature `moments`: the major and the minor axis of the ellipse that has its second moments.
    pub fn axes(&self) -> Option<[f64; 2]> {
        let [xx, xy, yy] = self.central_moments()?;
        let (mean, spread) = ((xx + yy) / 2.0, ((xx - yy) / 2.0).hypot(xy));
        Some([mean + spread, mean - spread].map(|variance| 4.0 * variance.max(0.0).sqrt()))
    }

    /// With the feature `perimeter`: Crofton's, with the edges of its holes.
    pub fn perimeter(&self) -> Option<f64> {
        let [straight, diagonal] = self.features.pairs.map(|pairs| pairs as f64);
        self.features.set.perimeter.then(|| PI / 8.0 * (straight + diagonal / SQRT_2))
    }

    /// With the feature `holes`: the regions that it encloses.
    pub fn holes(&self) -> Option<u64> {
        self.features.set.holes.then_some(self.features.holes)
    }

    /// That of the disc with as many pixels.
    pub(crate) fn equivalent_diameter(&self) -> f64 {
        (4.0 * self.pixels as f64 / PI).sqrt()
    }

    pub(crate) fn circularity(&self) -> Option<f64> {
        Some(4.0 * PI * self.pixels as f64 / self.perimeter()?.powi(2))
    }

    /// The hull's perimeter over its own. A hull of corners is 4 longer than one of centres, and the
    /// true outline lies between them.
    pub(crate) fn convexity(&self, outline: Outline) -> Option<f64> {
        let next = self.hull.iter().cycle().skip(1);
        let around: f64 =
            self.hull.iter().zip(next).map(|(a, &b)| (a.squared_distance(b) as f64).sqrt()).sum();
        Some((around + if outline == Outline::Centres { 2.0 } else { -2.0 }) / self.perimeter()?)
    }

    /// The variance of x, the covariance, and the variance of y. Only the last division is inexact.
    fn central_moments(&self) -> Option<[f64; 3]> {
        let (n, [x, y]) = (i128::from(self.pixels), self.sums.map(i128::from));
        let [xx, xy, yy] = self.features.moments.map(i128::from);
        let scaled = [n * xx - x * x, n * xy - x * y, n * yy - y * y];
        self.features.set.moments.then(|| scaled.map(|own| own as f64 / (n * n) as f64))
    }
}
