//! What to try when a build does not fit or misses timing. Every remedy is an estimate.

use super::estimate::{Estimate, Sizer, Specimen, changed};
use super::field::Field;
use super::job::{Job, Task};
use crate::design::Design;
use crate::engines::Settings;
use crate::error::Result;
use crate::fpga::{Board, Family};

/// `design` with one of its parallel settings halved, quartered and so on, the nearest first.
fn narrower(design: &Design) -> Vec<Design> {
    let Settings { digits, banks, lanes, inputs, labels, pool, .. } = design.settings();
    let steps = (1..=8).flat_map(|halvings| {
        let less =
            |value: Option<usize>| value.map(|value| value >> halvings).filter(|&less| less > 0);
        let none = Settings::default;
        [
            Settings { digits: less(digits), ..none() },
            Settings { banks: less(banks), ..none() },
            Settings { lanes: less(lanes), ..none() },
            Settings { inputs: less(inputs), ..none() },
            Settings { labels: less(labels), pool: less(pool), ..none() },
        ]
    });
    steps
        .filter(|step| *step != Settings::default())
        .filter_map(|step| changed(design, &step).ok())
        .collect()
}

/// The flags in which `other` differs from `design`.
fn difference(design: &Design, other: &Design) -> String {
    let entries = other.settings().entries().into_iter().zip(design.settings().entries());
    let flags = entries
        .filter(|(new, old)| new != old)
        .filter_map(|((key, value), _)| Some(format!("--{key} {}", value?)));
    flags.collect::<Vec<_>>().join(" ")
}

impl Sizer {
    /// Changes that would each make `design` fit.
    pub fn to_fit(&self, design: &Design, board: &Board) -> Result<Vec<String>> {
        let mut remedies = Vec::new();
        let fewer = self
            .most_points(design, board)?
            .filter(|&most| most > 0 && Some(most) < design.settings().points);
        remedies.extend(fewer.map(|most| format!("--points {most}")));
        remedies.extend(self.nearest(design, board, |_| true, |estimate| estimate.fits)?);
        let Settings { resolution: Some(resolution), points: Some(points), measure, .. } =
            design.settings()
        else {
            return Ok(remedies);
        };
        let same_job = Settings {
            resolution: Some(resolution),
            points: Some(points),
            measure,
            ..Settings::default()
        };
        let Field { designs: mut rivals, given, .. } = Field::new(None, &same_job)?;
        rivals.retain(|rival| rival.kind.name != design.kind.name);
        let job = Job { task: Task::of(design), ..Job::new(resolution, points as u64, None)? };
        let rival = self.search(&rivals, &given, std::slice::from_ref(board), job)?;
        remedies.extend(rival.map(|row| format!("another engine: {}", row.design)));
        Ok(remedies)
    }

    /// Changes that would each make `design` faster by the factor `speedup`.
    pub fn to_speed_up(&self, design: &Design, board: &Board, speedup: f64) -> Result<Vec<String>> {
        let needed = self.estimate(design, board)?.clock_mhz * speedup;
        let is_timed = |other: &Board| other.family != Family::Artix7;
        self.nearest(design, board, is_timed, |found| found.fits && found.clock_mhz >= needed)
    }

    /// The nearest narrower design whose estimate `suffices`, and the first other board.
    fn nearest(
        &self,
        design: &Design,
        board: &Board,
        may_serve: impl Fn(&Board) -> bool,
        suffices: impl Fn(Estimate) -> bool,
    ) -> Result<Vec<String>> {
        let mut remedies = Vec::new();
        for other in narrower(design) {
            if suffices(self.estimate(&other, board)?) {
                remedies.push(difference(design, &other));
                break;
            }
        }
        let (mut boards, specimen) = (Board::all()?, Specimen::of(design)?);
        boards.retain(|other| other.id != board.id && may_serve(other));
        for sized in self.on_each(&specimen, &boards) {
            let (other, estimate) = sized?;
            if suffices(estimate) {
                remedies.push(format!("--board {}", other.id));
                break;
            }
        }
        Ok(remedies)
    }
}
