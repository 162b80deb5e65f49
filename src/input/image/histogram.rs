//! How many pixels have each level.

use super::census::extremes;
use super::picture::Picture;

/// The levels of the visible pixels, from the darkest, each with its count.
pub struct Histogram(Vec<(f64, usize)>);

/// A threshold, and the distance between the mean levels on its two sides.
#[derive(Clone, Copy)]
pub struct Cut {
    pub threshold: f64,
    pub contrast: f64,
}

impl Histogram {
    pub fn of(picture: &Picture) -> Self {
        const MOST_SORTED: usize = 1 << 24;
        let levels =
            |stride| (0..picture.area()).step_by(stride).filter_map(|at| picture.level(at));
        if picture.is_real() {
            let stride = (picture.area() / MOST_SORTED) | 1;
            let mut sorted: Vec<f64> = levels(stride).collect();
            if stride > 1 && !sorted.is_empty() {
                sorted.extend(<[f64; 2]>::from(extremes(levels(1))));
            }
            sorted.sort_unstable_by(f64::total_cmp);
            return Self(
                sorted.chunk_by(|a, b| a == b).map(|same| (same[0], same.len())).collect(),
            );
        }
        let mut counts = vec![0; picture.opaque() as usize + 1];
        match picture.grey_bytes() {
            Some(bytes) => counts = count_bytes(bytes),
            None => levels(1).for_each(|level| counts[level as usize] += 1),
        }
        Self((0..).map(f64::from).zip(counts).filter(|&(_, count)| count > 0).collect())
    }

    /// How many levels occur.
    pub fn values(&self) -> usize {
        self.0.len()
    }

    pub fn pixels(&self) -> usize {
        self.count(|_| true)
    }

    /// The pixels whose level passes `test`.
    pub fn count(&self, test: impl Fn(f64) -> bool) -> usize {
        self.0.iter().filter(|&&(level, _)| test(level)).map(|&(_, count)| count).sum()
    }

    /// The pixels on the side of `threshold` that has fewer.
    pub fn rarer(&self, threshold: f64) -> usize {
        let darker = self.count(|level| level < threshold);
        darker.min(self.pixels() - darker)
    }

    /// The level of the pixel that has `rank` others before it; zero if there is none.
    pub fn ranked(&self, rank: usize) -> f64 {
        let mut seen = 0;
        let reaches = |&&(_, count): &&(f64, usize)| {
            seen += count;
            seen > rank
        };
        self.0.iter().find(reaches).map_or(0.0, |&(level, _)| level)
    }

    /// The darkest and the lightest level, once so many pixels are left out at each end.
    pub fn range(&self, [dark, light]: [usize; 2]) -> (f64, f64) {
        (self.ranked(dark), self.ranked(self.pixels().saturating_sub(light + 1)))
    }

    /// The darkest and the lightest level from `low` to `high`.
    pub fn range_within(&self, (low, high): (f64, f64)) -> (f64, f64) {
        extremes(
            self.0.iter().map(|&(level, _)| level).filter(|level| (low..=high).contains(level)),
        )
    }

    /// Otsu's cut, which has the most variance between its sides. A level outside `low` to `high`
    /// counts as that limit. `between` places the threshold in the gap between two levels.
    pub fn otsu(&self, (low, high): (f64, f64), between: impl Fn(f64, f64) -> f64) -> Option<Cut> {
        let weight = |&(level, count): &(f64, usize)| (level.clamp(low, high) - low) * count as f64;
        let (pixels, total) = (self.pixels() as f64, self.0.iter().map(weight).sum::<f64>());
        let (mut darker, mut sum) = (0.0, 0.0);
        let cuts = self.0.array_windows().filter_map(|[own, next]| {
            (darker, sum) = (darker + own.1 as f64, sum + weight(own));
            let contrast = (total - sum) / (pixels - darker) - sum / darker;
            let cut = Cut { threshold: between(own.0, next.0), contrast };
            let variance = darker * (pixels - darker) * contrast * contrast;
            (low <= own.0 && next.0 <= high).then_some((variance, cut))
        });
        cuts.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, cut)| cut)
    }

    /// The mean and the deviation, if the levels spread as those of Gaussian noise do. Two humps
    /// or a ramp have a flatter shape, and a few objects on a ground a sharper or a skewed one.
    pub fn bell(&self) -> Option<(f64, f64)> {
        const FEWEST_PIXELS: usize = 1024;
        let pixels = self.pixels() as f64;
        let moment = |centre: f64, power: i32| {
            let terms =
                self.0.iter().map(|&(level, count)| (level - centre).powi(power) * count as f64);
            terms.sum::<f64>() / pixels
        };
        let mean = moment(0.0, 1);
        let deviation = moment(mean, 2).sqrt();
        let [skew, kurtosis] = [3, 4].map(|power| moment(mean, power) / deviation.powi(power));
        let is_bell = skew.abs() < 0.25 && (2.6..3.6).contains(&kurtosis);
        (is_bell && self.pixels() >= FEWEST_PIXELS).then_some((mean, deviation))
    }

    /// Whether the masks of two thresholds differ by at most 3% of the first's rarer side.
    pub fn nearly_agree(&self, first: f64, second: f64) -> bool {
        let [darker, other] = [first, second].map(|threshold| self.count(|l| l < threshold));
        100 * darker.abs_diff(other) <= 3 * self.rarer(first)
    }
}

/// In four tables, so that equal neighbours do not wait for each other.
fn count_bytes(bytes: &[u8]) -> Vec<usize> {
    let (mut tables, (groups, rest)) = ([[0u32; 256]; 4], bytes.as_chunks::<4>());
    for &[a, b, c, d] in groups {
        tables[0][usize::from(a)] += 1;
        tables[1][usize::from(b)] += 1;
        tables[2][usize::from(c)] += 1;
        tables[3][usize::from(d)] += 1;
    }
    rest.iter().for_each(|&level| tables[0][usize::from(level)] += 1);
    (0..256).map(|level| tables.iter().map(|table| table[level] as usize).sum()).collect()
}
