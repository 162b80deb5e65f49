//! Sizes several designs for one job, and recommends one of them.

use std::f64::consts::LN_2;
use std::thread;

use super::estimate::{Estimate, Sizer, Specimen};
use crate::design::Design;
use crate::engines::{Case, Cycles, Kind, Settings, Workload};
use crate::error::{Error, Result};
use crate::fpga::Board;
use crate::geometry::Resolution;
use crate::geometry::bound::most_vertices;

const EULER_GAMMA: f64 = 0.577_215_664_9;

/// About as many as a tray of coins or a slide of cells has.
const USUAL_RUNS: u64 = 12;

/// What the user has to do.
#[derive(Clone, Copy, Debug)]
pub struct Job {
    pub typical: Workload,
    pub worst: Workload,
    /// The sets or frames that arrive each second.
    pub rate: Option<f64>,
    pub is_video: bool,
    /// The runs of foreground in a line, if each blob is to get a hull of its own.
    pub runs: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum KeepsUp {
    Always,
    Typically,
    No,
}

pub struct Row {
    pub design: Design,
    /// The board that the figures are for.
    pub board: Board,
    pub estimate: Estimate,
    pub typical: Cycles,
    pub worst: Cycles,
    /// The cycles from one request to the next, typically and at worst.
    intervals: [u64; 2],
    /// For a design with a capacity: the largest that fits.
    pub most_points: Option<usize>,
}

impl Job {
    /// Unless `vertices` says otherwise, the typical hull is that of points spread evenly over a
    /// rectangle: the expectation of Rényi and Sulanke.
    pub fn new(resolution: Resolution, points: u64, vertices: Option<u64>) -> Result<Self> {
        let most = points.min(most_vertices(resolution) as u64);
        if let Some(given) = vertices.filter(|given| !(1..=most).contains(given)) {
            return Err(Error::input(format!(
                "--vertices is {given}; a hull of {points} points at {resolution} has 1 to {most}"
            )));
        }
        let expected = 8.0 / 3.0 * ((points as f64).ln() + EULER_GAMMA - LN_2);
        let vertices = vertices.unwrap_or((expected.round() as u64).max(3).min(most));
        let [typical, worst] = [vertices, most].map(|vertices| Workload { points, vertices });
        Ok(Self { typical, worst, rate: None, is_video: false, runs: None })
    }

    /// The runs in a line for which `blobs` is sized.
    pub fn runs_in_line(self) -> u64 {
        self.runs.unwrap_or(USUAL_RUNS)
    }

    /// What `design` is to do, typically and at worst.
    fn workloads(self, design: &Design) -> [(Workload, Case); 2] {
        let runs = design.protocol().blob_format().map(|_| self.runs_in_line());
        [(self.typical, Case::Typical), (self.worst, Case::Worst)]
            .map(|(own, case)| (Workload { points: runs.unwrap_or(own.points), ..own }, case))
    }
}

/// The variants of `kind` that take `settings`, with what else they need from `fallback`.
pub fn variants(kind: Kind, settings: &Settings, fallback: &Settings) -> Result<Vec<Design>> {
    let (mut designs, mut refusal) = (Vec::<Design>::new(), None);
    for variant in (kind.variants)() {
        match Design::new(kind, &settings.or(&variant), fallback) {
            Ok(design) if designs.iter().any(|known| known.settings() == design.settings()) => {}
            Ok(design) => designs.push(design),
            Err(error) => _ = refusal.get_or_insert(error),
        }
    }
    refusal.filter(|_| designs.is_empty()).map_or(Ok(designs), Err)
}

impl Sizer {
    /// Each design on the first of `boards` that it fits, or else on the last.
    pub fn survey(&self, designs: &[Design], boards: &[Board], job: Job) -> Result<Vec<Row>> {
        let (first, others) =
            boards.split_first().ok_or_else(|| Error::input("there is no board to size for"))?;
        let row = |design: &Design| {
            let (board, estimate) = self.first_fit(&Specimen::of(design)?, first, others);
            // The search is not exact, so it must not contradict the estimate beside it.
            let held = design.settings().points.unwrap_or(0);
            let agreed =
                |most: usize| if estimate.fits { most.max(held) } else { most.min(held - 1) };
            let workloads = job.workloads(design);
            let [typical, worst] =
                workloads.map(|(workload, case)| design.engine.estimate(workload, case));
            Ok(Row {
                design: design.clone(),
                board: board.clone(),
                estimate,
                typical,
                worst,
                intervals: workloads.map(|(workload, case)| design.engine.interval(workload, case)),
                most_points: self.most_points(design, board)?.map(agreed),
            })
        };
        thread::scope(|scope| {
            let workers: Vec<_> =
                designs.iter().map(|design| scope.spawn(move || row(design))).collect();
            let joined = workers.into_iter().map(|worker| worker.join());
            joined.map(|row| row.unwrap_or_else(|panic| std::panic::resume_unwind(panic))).collect()
        })
    }
}

impl Row {
    /// The requests a second at the estimated clock.
    pub fn rate(&self, case: Case) -> f64 {
        self.estimate.clock_mhz * 1e6 / self.intervals[usize::from(case == Case::Worst)] as f64
    }

    pub fn keeps_up(&self, rate: f64) -> KeepsUp {
        match [Case::Worst, Case::Typical].map(|case| self.rate(case) >= rate) {
            [true, _] => KeepsUp::Always,
            [_, true] => KeepsUp::Typically,
            _ => KeepsUp::No,
        }
    }

    /// The slowest clock at which it keeps up as well as it does at the estimated one, if it does.
    pub fn least_mhz(&self, rate: f64) -> Option<f64> {
        let case =
            [Case::Worst, Case::Typical].into_iter().find(|&case| self.rate(case) >= rate)?;
        Some((10.0 * self.estimate.clock_mhz * rate / self.rate(case)).ceil() / 10.0)
    }

    pub fn is_video(&self) -> bool {
        self.design.protocol().frame_beats().is_some()
    }

    pub fn finds_blobs(&self) -> bool {
        self.design.protocol().blob_format().is_some()
    }

    fn finds_exact_hulls(&self) -> bool {
        self.design.protocol().resolution().is_some() && self.design.engine.error_bound().is_none()
    }
}

/// The row to build, and why. Only rows that fit and that suit the job best take part: exact hulls
/// before other results, then one hull or a hull for each blob, and then the job's kind of input.
pub fn recommend(rows: &[Row], job: Job) -> Option<(&Row, String)> {
    let unsuited = |row: &Row| {
        (
            !row.finds_exact_hulls(),
            row.finds_blobs() != job.runs.is_some(),
            row.is_video() != job.is_video,
        )
    };
    let fitting = || rows.iter().filter(|row| row.estimate.fits);
    let best_suited = fitting().map(unsuited).min()?;
    let candidates = || fitting().filter(|row| unsuited(row) == best_suited);
    let board_rank = |row: &Row| Board::ids().position(|id| id == row.board.id);
    let slowness = |row: &Row| (1e15 / row.rate(Case::Typical)) as u128;
    let kind = match best_suited {
        _ if candidates().all(Row::finds_blobs) => "design for blobs",
        (false, ..) if candidates().all(Row::is_video) => "video design",
        (false, ..) => "exact design for point sets",
        (true, ..) => "design",
    };
    let Some(rate) = job.rate else {
        let row = candidates().min_by_key(|row| (board_rank(row), slowness(row)))?;
        return Some((row, format!("it is the fastest {kind} that fits {}", row.board.id)));
    };
    let best_pace = candidates().map(|row| row.keeps_up(rate)).min()?;
    let smallest = (candidates().filter(|row| row.keeps_up(rate) == best_pace))
        .min_by_key(|row| (board_rank(row), row.estimate.resources.luts))?;
    let keeping_up = |when| {
        let least_mhz = smallest.least_mhz(rate).unwrap_or(smallest.estimate.clock_mhz);
        let reason = format!(
            "it is the smallest {kind} that keeps up with {rate} a second {when}, given a clock of {least_mhz} MHz or more"
        );
        (smallest, reason)
    };
    Some(match best_pace {
        KeepsUp::Always => keeping_up("in the worst case"),
        KeepsUp::Typically => keeping_up("on typical input (none does at worst)"),
        KeepsUp::No => (
            candidates().min_by_key(|row| slowness(row))?,
            format!(
                "no {kind} that fits keeps up with {rate} a second, and this one comes closest"
            ),
        ),
    })
}
