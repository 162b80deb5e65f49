//! What to try when a build does not fit or misses timing. Every remedy is an estimate.

use super::estimate::{Sizer, Specimen, changed};
use super::job::{Job, Task};
use super::survey::variants;
use crate::design::Design;
use crate::engines::{KINDS, Settings};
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
        let fits = |other: &Design| self.estimate(other, board).is_ok_and(|estimate| estimate.fits);
        remedies.extend(
            narrower(design).into_iter().find(fits).map(|other| difference(design, &other)),
        );

        let mut boards = Board::all()?;
        boards.retain(|other| other.id != board.id);
        let specimen = Specimen::of(design)?;
        let larger = self.on_each(&specimen, &boards).flatten().find(|(_, estimate)| estimate.fits);
        remedies.extend(larger.map(|(larger, _)| format!("--board {}", larger.id)));
        let Settings { resolution: Some(resolution), points: Some(points), .. } = design.settings()
        else {
            return Ok(remedies);
        };
        let same_job =
            Settings { resolution: Some(resolution), points: Some(points), ..Settings::default() };
        let others = KINDS.iter().filter(|kind| kind.name != design.kind.name);
        let stages = Settings { measure: design.settings().measure, ..Settings::default() };
        let rivals =
            Vec::from_iter(others.flat_map(|&kind| variants(kind, &stages, &same_job)).flatten());
        let job = Job { task: Task::of(design), ..Job::new(resolution, points as u64, None)? };
        let rival = self.search(&rivals, &stages, std::slice::from_ref(board), job)?;
        remedies.extend(rival.map(|row| format!("another engine: {}", row.design)));
        Ok(remedies)
    }

    /// Changes that would each make `design` faster by the factor `speedup`.
    pub fn to_speed_up(&self, design: &Design, board: &Board, speedup: f64) -> Result<Vec<String>> {
        let needed = self.estimate(design, board)?.clock_mhz * speedup;
        let suffices = |design: &Design, board: &Board| {
            self.estimate(design, board)
                .is_ok_and(|estimate| estimate.fits && estimate.clock_mhz >= needed)
        };
        let simpler = narrower(design).into_iter().find(|other| suffices(other, board));
        let faster = Board::all()?
            .into_iter()
            .find(|other| other.family != Family::Artix7 && suffices(design, other));
        let simpler = simpler.map(|other| difference(design, &other));
        Ok(simpler.into_iter().chain(faster.map(|other| format!("--board {}", other.id))).collect())
    }
}
