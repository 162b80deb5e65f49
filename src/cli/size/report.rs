//! The answer of `size`, as JSON and as a chart.

use serde::Serialize;
use serde_json::{Value, json};

use super::build::BuildCommand;
use crate::circuits::angle::AngleKey;
use crate::engines::{Case, Settings};
use crate::fpga::Board;
use crate::fpga::sizing::survey::{Job, KeepsUp, Row, recommend};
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
    pub rows: Vec<Row>,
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

/// The engine and the flags that tell a row from the others.
pub fn label(row: &Row) -> String {
    let mut settings = Settings { resolution: None, points: None, ..row.design.engine.settings() };
    settings.digits.take_if(|digits| *digits == 1);
    settings.lanes.take_if(|lanes| *lanes == 1);
    settings.connectivity.take_if(|neighbours| *neighbours == 8);
    settings.outline.take_if(|outline| outline == "centres");
    (settings.labels, settings.pool) = (None, None);
    settings.directions.take_if(|mode| mode == "adaptive");
    [vec![row.design.kind.name.to_owned()], settings.flags()].concat().join(" ")
}

pub fn generate_command(row: &Row) -> String {
    format!("hullgen generate {} --out hull_core", row.design)
}

impl Report {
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
        let recommendation = recommend(&self.rows, self.job).map(|(row, reason)| {
            json!({
                "engine": row.design.kind.name, "flags": row.design.flags(), "board": row.board.id,
                "reason": reason, "command": generate_command(row),
                "least_mhz": self.job.rate.and_then(|rate| row.least_mhz(rate)),
                "build_command": BuildCommand::new(row, self.job).line,
            })
        });
        json!({
            "resolution": self.resolution, "implied": self.implied(), "points": self.job.typical.points,
            "vertices": self.job.typical.vertices, "worst_vertices": self.job.worst.vertices,
            "runs": self.job.runs_in_line(),
            "board": self.board.as_ref().map(|board| &board.id),
            "designs": self.rows.iter().map(design).collect::<Vec<_>>(),
            "recommendation": recommendation,
        })
    }

    pub fn chart(&self) -> Chart {
        let mark = |row: &Row| Mark {
            label: match self.board {
                Some(_) => label(row),
                None => format!("{} ({})", label(row), row.board.id),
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
