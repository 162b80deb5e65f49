//! Finds the cheapest design that does a job, over the engines, their flags and the boards.

use super::estimate::{Sizer, changed};
use super::job::Job;
use super::survey::{Cost, Intervals, KeepsUp, Row};
use crate::design::Design;
use crate::engines::Settings;
use crate::error::Result;
use crate::fpga::Board;

/// The flags that buy speed with area, each from its smallest value. An empty one is left out.
const KNOBS: [&[&str]; 5] = [
    &["--lanes 1", "--lanes 2", "--lanes 4", "--lanes 8", "--lanes 16"],
    &["--digits 1", "--digits 2", "--digits 4"],
    &["", "--early-exit"],
    &["--banks 1", "--banks 2", "--banks 4", "--banks 8"],
    &["", "--copies 2", "--copies 4", "--copies 8", "--copies 16"],
];

/// How far a clock may exceed that of a narrower design of the same kind, on any board.
const CLOCK_MARGIN: f64 = 1.1;

/// The percentage of a narrower design's LUTs that a wider one has at least.
const LEAST_LUTS_PERCENT: u64 = 90;

/// A design, and how far each knob is turned in it.
pub(super) struct Candidate {
    /// Which engine, in which mode.
    family: usize,
    levels: Vec<usize>,
    pub design: Design,
}

impl Candidate {
    fn is_widened_from(&self, other: &Self) -> bool {
        self.family == other.family
            && self.levels.iter().zip(&other.levels).all(|(own, other)| own >= other)
    }
}

/// Each setting of the knobs that `fixed` leaves free, on each of `designs` that does `job`. The
/// narrowest come first.
pub(super) fn candidates(designs: &[Design], fixed: &Settings, job: Job) -> Result<Vec<Candidate>> {
    let mut all = Vec::<Candidate>::new();
    let is_wanted = |design: &&Design| job.is_done_by(design) && design.engine.check_size().is_ok();
    for (family, design) in designs.iter().filter(is_wanted).enumerate() {
        if all.iter().any(|known| known.design.settings() == design.settings()) {
            continue;
        }
        let mut ladder = vec![Candidate { family, levels: Vec::new(), design: design.clone() }];
        for knob in KNOBS {
            ladder = turned(ladder, knob, fixed)?;
        }
        all.extend(ladder.into_iter().filter(|step| step.design.engine.check_size().is_ok()));
    }
    all.sort_by_key(|candidate| candidate.levels.iter().sum::<usize>());
    Ok(all)
}

/// Each of `ladder` with each value of `knob` that it takes, or as it is if it takes none.
fn turned(ladder: Vec<Candidate>, knob: &[&str], fixed: &Settings) -> Result<Vec<Candidate>> {
    let values = knob.iter().map(|flag| Settings::from_flags(flag)).collect::<Result<Vec<_>>>()?;
    let is_free =
        values.iter().all(|value| *value == Settings::default() || fixed.or(value) != *fixed);
    let mut turned = Vec::new();
    for Candidate { family, levels, design } in ladder {
        let with =
            |level, design| Candidate { family, levels: [&levels[..], &[level]].concat(), design };
        let steps = values.iter().enumerate().filter(|_| is_free);
        let steps =
            steps.filter_map(|(level, value)| Some(with(level, changed(&design, value).ok()?)));
        let steps: Vec<_> = steps.collect();
        turned.extend(if steps.is_empty() { vec![with(0, design)] } else { steps });
    }
    Ok(turned)
}

impl Sizer {
    /// Of `designs` with any flags that are not `fixed`, the one that fits and does `job` best: it
    /// keeps up at worst, or else typically, and then has the first board and the fewest LUTs. If
    /// none keeps up, it is the fastest single core.
    pub fn search(
        &self,
        designs: &[Design],
        fixed: &Settings,
        boards: &[Board],
        job: Job,
    ) -> Result<Option<Row>> {
        let candidates = candidates(designs, fixed, job)?;
        let (mut best, mut tried) = (None::<Row>, Vec::<(&Candidate, Option<Cost>, f64)>::new());
        for candidate in &candidates {
            // A wider design costs hardly less than a narrower one, and clocks hardly faster.
            let narrower = tried.iter().filter(|(other, ..)| candidate.is_widened_from(other));
            let least_cost =
                narrower.clone().try_fold((0, 0), |most, (_, cost, _)| Some((*cost)?.max(most)));
            let Some((board, luts)) = least_cost else { continue };
            let least_cost = (board, luts * LEAST_LUTS_PERCENT / 100);
            let most_mhz =
                narrower.map(|&(.., mhz)| CLOCK_MARGIN * mhz).fold(f64::INFINITY, f64::min);
            let hope = Intervals::of(&candidate.design, job).standing(most_mhz, least_cost, job);
            let is_copied = candidate.design.settings().copies > fixed.copies;
            let to_beat = best.as_ref().and_then(|best| best.standing);
            if to_beat.is_some_and(|to_beat| hope >= to_beat)
                || is_copied && hope.pace == KeepsUp::No
            {
                continue;
            }
            let row = self.place(&candidate.design, boards, job)?;
            // One that keeps up at worst was not tried on the faster boards after its own.
            let is_fastest = row.standing.is_some_and(|standing| standing.pace == KeepsUp::No);
            let mhz = if is_fastest { row.estimate.clock_mhz } else { f64::INFINITY };
            tried.push((candidate, row.least_cost, mhz));
            let is_better = row.standing.is_some_and(|own| to_beat.is_none_or(|other| own < other));
            if is_better && (row.suffices() || !is_copied) {
                best = Some(row);
            }
        }
        Ok(best)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::engines::KINDS;
    use crate::fpga::sizing::job::Task;
    use crate::fpga::sizing::survey::variants;
    use crate::geometry::Resolution;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(8))]

        /// Against trying every candidate, with no bound to skip any.
        #[test]
        fn whenever_a_design_fits_and_keeps_up_the_cheapest_is_recommended(
            task in prop::sample::select(vec![Task::Sets, Task::ChangingSet, Task::Frame, Task::Blobs]),
            side in 3..9u32,
            points in 3..24usize,
            clocks in 1.0..4.5f64,
            first_board in 0..3usize,
        ) {
            let grid = Resolution::new(2 << side, 1 << side).unwrap();
            let sizes = Settings { resolution: Some(grid), points: Some(points), ..Settings::default() };
            // Copies are the slowest to try, and are searched like any other flag.
            let fixed = Settings { copies: (task == Task::Sets).then_some(1), ..Settings::default() };
            let designs = KINDS.iter().flat_map(|&kind| variants(kind, &fixed, &sizes)).flatten();
            let designs = Vec::from_iter(designs.filter(|design| design.settings().directions.is_none()));
            let cycles = 10f64.powf(clocks) * if matches!(task, Task::Frame | Task::Blobs) { f64::from(1 << (2 * side)) / 500.0 } else { 1.0 };
            let job = Job { task, rate: Some(1e8 / cycles), ..Job::new(grid, points as u64, None).unwrap() };
            let (sizer, boards) = (Sizer::new().unwrap(), &Board::all().unwrap()[first_board..3]);

            let every = candidates(&designs, &fixed, job).unwrap().into_iter();
            let every = every.map(|candidate| sizer.place(&candidate.design, boards, job).unwrap());
            let cheapest = every.filter(Row::suffices).map(|row| row.standing).min();
            let found = sizer.search(&designs, &fixed, boards, job).unwrap().filter(Row::suffices);
            prop_assert!(found.iter().all(|row| job.is_done_by(&row.design) && row.estimate.fits));
            prop_assert_eq!(found.map(|row| row.standing), cheapest);
        }
    }
}
