//! Looks through an image's levels for a threshold that follows the edges of objects.

use super::census::FEW;
use super::histogram::{Cut, Histogram};
use super::noise;
use super::picture::Picture;
use super::threshold::Finding;

/// The span of the levels that compression makes of a flat area.
const COMPRESSION_NOISE: f64 = 16.0;

/// So many outliers are left out of any image that has twice as many pixels of objects.
const HOT_PIXELS: usize = 16;

// Shares of an outline that lie on edges.
const SOME: f64 = 0.1;
pub const MUCH: f64 = 0.35;
const MOST: f64 = 0.7;

pub fn is_few(pixels: usize, of: usize) -> bool {
    (1..=of / 100).contains(&pixels)
}

pub struct Survey<'a> {
    picture: &'a Picture,
    histogram: Histogram,
    pub band: Option<(f64, f64)>,
    /// The span of what compression may have made of a flat area; zero if it has not touched it.
    blotches: f64,
}

impl<'a> Survey<'a> {
    pub fn of(picture: &'a Picture) -> Self {
        let histogram = Histogram::of(picture);
        let (darkest, lightest) = histogram.range([0, 0]);
        let is_mask = histogram.values() <= 2 && (darkest == 0.0 || lightest - darkest > 2.0);
        let blotches = match picture.lossy || picture.video && !is_mask {
            true if picture.white == Some(1023.0) => 4.0 * COMPRESSION_NOISE,
            true => COMPRESSION_NOISE,
            false => 0.0,
        };
        let band = (histogram.values() > 2).then(|| noise::band(picture)).flatten();
        Self { picture, histogram, band, blotches }
    }

    pub fn finding(&self, is_frame: bool) -> Finding {
        let Self { picture, histogram, .. } = self;
        let range @ (darkest, lightest) = histogram.range([0, 0]);
        if darkest == lightest {
            return Finding::Flat(middle(picture).filter(|_| darkest != 1.0).unwrap_or(1.0));
        }
        let only_noise = Finding::Noise { darkest, lightest };
        let least_span = if picture.video { self.blotches / 2.0 } else { self.blotches };
        if lightest - darkest < least_span {
            return only_noise;
        }
        let is_quiet = self.stays_in_band(range);
        if is_quiet && !spans_half(picture, range) {
            return only_noise;
        }
        let customary = self.customary(range);
        let settled = |own: f64| {
            let mut preferred = [customary, self.clear_of_noise(own, range)].into_iter();
            preferred.find(|&other| histogram.nearly_agree(own, other)).unwrap_or(own)
        };
        let pixels = histogram.pixels();
        let core =
            self.range_without(|clear| if 100 * clear > pixels { HOT_PIXELS } else { clear });
        let first = self.best_cut(core);
        let threshold = settled(first.map_or_else(|| self.customary(core), |cut| cut.threshold));
        let behind_glint = (self.second_cut(threshold))
            .filter(|&(cut, share)| share >= MOST && !self.halves(cut))
            .map(|(cut, _)| cut);
        let reach = self.band.map_or(0.0, |(low, high)| (high - low) / 2.0).max(self.blotches);
        match behind_glint.or(first) {
            Some(cut) => Finding::Objects(Cut { threshold: settled(cut.threshold), ..cut }),
            None if is_quiet && histogram.values() > FEW => only_noise,
            // Thin lines and specks stand out from the very next pixel, and uneven light does not.
            None if is_frame && noise::outline_step(picture, threshold) < reach => only_noise,
            None => Finding::Shades(threshold),
        }
    }

    /// Otsu's cut, unless the objects are so few that it splits their ground. Then the `core` of the
    /// levels, which is without outliers, must tell. None if no cut follows edges.
    fn best_cut(&self, core @ (low, high): (f64, f64)) -> Option<Cut> {
        let Self { picture, histogram, .. } = self;
        let (pixels, share) = (histogram.pixels(), |cut| self.edge_share(cut));
        let other = |least: f64| {
            let thresholds =
                [self.clear_of_noise(halfway(picture, low, high), core), self.customary(core)];
            let cuts = thresholds.map(|threshold| Cut { threshold, contrast: (high - low) / 2.0 });
            cuts.into_iter().find(|&cut| share(cut) >= least)
        };
        let bulk = self.range_without(|_| (pixels / 1000).max(2 * HOT_PIXELS));
        let otsu = histogram.otsu(bulk, |low, high| halfway(picture, low, high))?;
        match share(otsu) {
            ..SOME => other(MUCH),
            ..MUCH if self.halves(otsu) => other(MOST).or(Some(otsu)),
            _ => Some(otsu),
        }
    }

    /// If `threshold` parts only a few pixels from the rest, a cut through that rest that parts ten
    /// times as many, and its share of edges.
    pub fn second_cut(&self, threshold: f64) -> Option<(Cut, f64)> {
        let Self { picture, histogram, .. } = self;
        let few =
            Some(histogram.rarer(threshold)).filter(|&few| is_few(few, histogram.pixels()))?;
        // Twice as many are left out, for the glow around them.
        let rest = histogram.range([2 * few; 2]);
        let cut = histogram.otsu(rest, |low, high| halfway(picture, low, high))?;
        let is_banding = picture.whole && cut.contrast < COMPRESSION_NOISE / 2.0;
        (histogram.rarer(cut.threshold) >= 10 * few)
            .then(|| (cut, if is_banding { 0.0 } else { self.edge_share(cut) }))
    }

    /// A video's codec turns noise into blocks and uneven light into bands, whose low steps are no edges.
    fn edge_share(&self, cut: Cut) -> f64 {
        let share = noise::edge_share(self.picture, cut);
        let least = self.blotches * if share < MUCH { 0.75 } else { 0.25 };
        if self.picture.video && share * cut.contrast < least { 0.0 } else { share }
    }

    /// Whether each side of it has more than a quarter of the pixels.
    fn halves(&self, cut: Cut) -> bool {
        4 * self.histogram.rarer(cut.threshold) > self.histogram.pixels()
    }

    /// A sensor's noise has longer tails than a Gaussian, so lone pixels may stray a little.
    fn stays_in_band(&self, (darkest, lightest): (f64, f64)) -> bool {
        const DEVIATIONS: f64 = 5.5;
        let Some((low, high)) = self.band else { return false };
        // Noise that has been smoothed reaches further than its steps tell.
        let bell = self.histogram.bell().filter(|(_, deviation)| 3.0 * deviation < high - low);
        let (low, high) = bell.map_or((low, high), |(mean, deviation)| {
            (low.min(mean - DEVIATIONS * deviation), high.max(mean + DEVIATIONS * deviation))
        });
        let (slack, strays) = ((high - low) / 4.0, |level| level < low || high < level);
        match self.histogram.count(strays) {
            0 => true,
            count => {
                10_000 * count <= self.histogram.pixels()
                    && (low - slack <= darkest && lightest <= high + slack)
                    && !self.picture.mask(|p| p.visible && strays(p.level)).has_neighbours()
            }
        }
    }

    /// The range of levels without its outliers. At each end, `most` gives their number from that
    /// of the pixels that stand clear of the ground there, and most of those are always left.
    fn range_without(&self, most: impl Fn(usize) -> usize) -> (f64, f64) {
        let median = self.histogram.ranked(self.histogram.pixels() / 2);
        let ringing = if self.picture.lossy { COMPRESSION_NOISE / 2.0 } else { 0.0 };
        let (low, high) = self.band.unwrap_or((median, median));
        let (low, high) = (low.min(median - ringing), high.max(median + ringing));
        let clear = [self.histogram.count(|l| l < low), self.histogram.count(|l| l > high)];
        let few = HOT_PIXELS.min((clear[0] + clear[1]) / 3);
        let outliers = clear.map(|clear| most(clear).min(clear / 3).max(few.min(clear)));
        let outliers = outliers.map(|count| count.min(self.histogram.pixels() / 32));
        // Of those, one that is not half as far again from the ground is just an object's peak.
        let (low, high) = self.histogram.range(outliers);
        let fence = |level: f64| level + (level - median) / 2.0;
        self.histogram.range_within((fence(low), fence(high)))
    }

    /// The round threshold that suits a mask or a drawing with this range of levels.
    fn customary(&self, range @ (darkest, lightest): (f64, f64)) -> f64 {
        let Self { picture, histogram, .. } = self;
        let on_zero = picture.whole && !picture.lossy && darkest == 0.0;
        let mostly_zero = 2 * histogram.count(|level| level == 0.0) > histogram.pixels();
        let threshold = match middle(picture) {
            Some(middle) if spans_half(picture, range) => return middle,
            Some(middle) if darkest < middle && middle <= lightest => middle,
            _ if on_zero && (histogram.values() <= FEW || mostly_zero) => 1.0,
            _ => halfway(picture, darkest, lightest),
        };
        self.clear_of_noise(threshold, range)
    }

    /// A threshold within the noise would scatter foreground over the whole frame.
    fn clear_of_noise(&self, threshold: f64, (darkest, lightest): (f64, f64)) -> f64 {
        let within = |&(low, high): &(f64, f64)| low < threshold && threshold <= high;
        match self.band.filter(within) {
            Some((low, high)) if lightest > high && lightest - high >= low - darkest => {
                above(self.picture, high)
            }
            Some((low, _)) if darkest < low && self.picture.whole => low.ceil(),
            Some((low, _)) if darkest < low => low,
            _ => threshold,
        }
    }
}

pub fn above(picture: &Picture, level: f64) -> f64 {
    if picture.whole { level.floor() + 1.0 } else { level.next_up() }
}

fn halfway(picture: &Picture, low: f64, high: f64) -> f64 {
    if picture.whole { above(picture, low.midpoint(high)) } else { low.midpoint(high) }
}

fn middle(picture: &Picture) -> Option<f64> {
    picture.white.map(|white| halfway(picture, 0.0, white))
}

fn spans_half(picture: &Picture, (darkest, lightest): (f64, f64)) -> bool {
    middle(picture).is_some_and(|middle| lightest - darkest >= middle)
}
