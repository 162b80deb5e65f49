//! The answer of `size`, as JSON and as a chart.

use serde::Serialize;
use serde_json::{Value, json};

use super::build::BuildCommand;
use crate::circuits::angle::AngleKey;
use crate::engines::{Case, Settings};
use crate::fpga::Board;
use crate::fpga::sizing::job::{Job, Task};
use crate::fpga::sizing::survey::{DEPENDABLE_CLOCK, KeepsUp, Row};
use crate::geometry::Resolution;
use crate::geometry::bound::most_vertices;
use crate::geometry::directions::{
    even_bank_count, fewest_exact_slope_count, smallest_turn_degrees,
};
use crate::output::plot::{Chart, Mark};

pub struct Report {
    pub resolution: Resolution,
    pub job: Job,
    /// The board that was asked for. Without one, each row is on the smallest that it fits.
    pub board: Option<Board>,
    /// The flags that the user gave, which every row has.
    pub given: Settings,
    /// What does the job best, whether or not it keeps up.
    pub best: Option<Row>,
    /// If that does not suffice on the board asked for: one that does on another.
    pub elsewhere: Option<Row>,
    pub rows: Vec<Row>,
    /// Whether some designs are for other jobs.
    pub hides_rows: bool,
}

/// What a resolution implies, whatever the engine.
#[derive(Serialize)]
pub struct Implied {
    pub x_bits: usize,
    pub y_bits: usize,
    pub key_bits: usize,
    pub smallest_turn_degrees: f64,
    pub even_banks: u64,
    pub exact_banks: u64,
    pub most_vertices: usize,
}

/// `rate` to three figures, and never more than it is.
fn rounded_down(rate: f64) -> f64 {
    let digits = 2 - rate.log10().floor() as i32;
    let scale = 10f64.powi(digits.abs());
    if digits < 0 { (rate / scale).floor() * scale } else { (rate * scale).floor() / scale }
}

pub fn generate_command(row: &Row) -> String {
    format!("hullgen generate {} --out hull_core", row.design)
}

impl Report {
    pub fn recommended(&self) -> Option<&Row> {
        self.best.as_ref().filter(|best| best.suffices())
    }

    pub fn is_best(&self, row: &Row) -> bool {
        self.best.as_ref().is_some_and(|best| best.design.to_string() == row.design.to_string())
    }

    pub fn is_for_job(&self, row: &Row) -> bool {
        Task::of(&row.design) == self.job.task
    }

    /// The engine and the flags that tell a row from the others.
    pub fn label(&self, row: &Row) -> String {
        let given = Settings { video: None, ..self.given.clone() };
        let own = row.design.engine.settings().without_retired(&given, &Settings::default());
        let mut settings = Settings {
            resolution: None,
            points: None,
            labels: None,
            pool: None,
            inputs: None,
            bits: None,
            ..own
        };
        settings.digits.take_if(|digits| *digits == 1);
        settings.lanes.take_if(|lanes| *lanes == 1);
        settings.directions.take_if(|mode| mode == "adaptive");
        settings.connectivity.take_if(|neighbours| *neighbours == 8);
        settings.outline.take_if(|outline| outline == "centres");
        [vec![row.design.kind.name.to_owned()], settings.flags()].concat().join(" ")
    }

    /// Why the recommendation is that one, or why there is none and what would do.
    pub fn reason(&self) -> String {
        let (grid, points) = (self.resolution, self.job.typical.points);
        let (job, requests) = match self.job.task {
            Task::Sets => (format!("sets of {points} points at {grid}"), "sets"),
            Task::ChangingSet => {
                (format!("a changing set of {points} points at {grid}"), "fillings")
            }
            Task::Frame => (format!("one hull of each {grid} frame"), "frames"),
            Task::Blobs => (format!("every blob of {grid} video"), "frames"),
            Task::Ranks => ("ranking values".to_owned(), "vectors"),
        };
        let pace = self.job.rate.map(|rate| format!("keeps up with {rate} {requests} a second"));
        if let Some(row) = self.recommended() {
            let pace = pace.zip(self.job.rate).map(|(pace, rate)| {
                let case = match row.keeps_up(rate) {
                    KeepsUp::Always => "in the worst case",
                    _ => "on typical input (none does at worst)",
                };
                let mhz = row.least_mhz(rate).unwrap_or(row.estimate.clock_mhz);
                format!(" that {pace} {case}, given a clock of {mhz} MHz or more")
            });
            return format!("It is the cheapest design for {job}{}.", pace.unwrap_or_default());
        }
        let place = self.board.as_ref().map_or("any board", |board| &board.id);
        let pace = pace.filter(|_| self.best.is_some()).map(|pace| format!(" and {pace}"));
        let mut text = format!("No design for {job} fits {place}{}.", pace.unwrap_or_default());
        let described = |row: &Row| format!("{} on {}", self.label(row), row.board.id);
        text.extend(self.elsewhere.iter().map(|row| format!(" {} would.", described(row))));
        text.extend(self.best.iter().map(|row| {
            let most = rounded_down(DEPENDABLE_CLOCK * row.rate(Case::Typical));
            format!(" The fastest single core is {}, good for {most} a second.", described(row))
        }));
        if self.best.is_none() && self.job.task == Task::Blobs {
            text += " A smaller --labels and --pool, such as 64 and 512, need less block RAM.";
        }
        if self.best.is_none() && self.elsewhere.is_none() {
            let held = self.rows.iter().filter(|row| self.job.is_done_by(&row.design));
            text += &match held.filter_map(|row| row.most_points).max().filter(|&most| most > 0) {
                Some(most) => format!(" With --points {most}, one would."),
                None => " Try a smaller --resolution, or another engine.".to_owned(),
            };
        }
        text
    }

    pub fn implied(&self) -> Implied {
        let resolution = self.resolution;
        Implied {
            x_bits: resolution.x_bits(),
            y_bits: resolution.y_bits(),
            key_bits: AngleKey::new(resolution, 1).bits,
            smallest_turn_degrees: smallest_turn_degrees(resolution),
            even_banks: even_bank_count(resolution),
            exact_banks: fewest_exact_slope_count(resolution),
            most_vertices: most_vertices(resolution),
        }
    }

    pub fn json(&self) -> Value {
        let design = |row: &Row| {
            let (resources, pace) =
                (row.estimate.resources, self.job.rate.map(|rate| row.keeps_up(rate)));
            json!({
                "engine": row.design.kind.name, "flags": row.design.flags(), "board": row.board.id,
                "luts": resources.luts, "ffs": resources.ffs, "brams": resources.brams, "dsps": resources.dsps,
                "latency": row.typical.latency, "worst_latency": row.worst.latency,
                "total": row.typical.total, "worst_total": row.worst.total,
                "fmax_mhz": row.estimate.clock_mhz,
                "per_second": row.rate(Case::Typical), "worst_per_second": row.rate(Case::Worst),
                "keeps_up": pace.map(|pace| pace == KeepsUp::Always),
                "fits": row.estimate.fits, "most_points": row.most_points,
                "error_bound": row.design.engine.error_bound(),
            })
        };
        let recommendation = self.recommended().map(|row| {
            json!({
                "engine": row.design.kind.name, "flags": row.design.flags(), "board": row.board.id,
                "reason": self.reason(), "command": generate_command(row),
                "least_mhz": self.job.rate.and_then(|rate| row.least_mhz(rate)),
                "build_command": BuildCommand::new(row, self.job).line,
            })
        });
        json!({
            "resolution": self.resolution, "implied": self.implied(), "points": self.job.typical.points,
            "vertices": self.job.typical.vertices, "worst_vertices": self.job.worst.vertices,
            "runs": self.job.runs, "job": self.job.task.name(),
            "board": self.board.as_ref().map(|board| &board.id),
            "designs": self.rows.iter().map(design).collect::<Vec<_>>(),
            "recommendation": recommendation, "reason": self.reason(),
        })
    }

    pub fn chart(&self) -> Chart {
        let mark = |row: &Row| Mark {
            label: match self.board {
                Some(_) => self.label(row),
                None => format!("{} ({})", self.label(row), row.board.id),
            },
            x: row.typical.latency.max(1) as f64,
            y: row.estimate.resources.luts.max(1) as f64,
            filled: row.estimate.fits,
        };
        let Job { typical, .. } = self.job;
        Chart {
            title: format!(
                "{} points at {}; hollow marks do not fit",
                typical.points, self.resolution
            ),
            x_label: format!("latency in cycles, for a hull of {} vertices", typical.vertices),
            y_label: "estimated LUTs".to_owned(),
            marks: self.rows.iter().map(mark).collect(),
            limit: self
                .board
                .as_ref()
                .map(|board| (board.name.clone(), board.resources.luts as f64)),
        }
    }
}
