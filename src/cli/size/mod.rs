//! `hullgen size`

mod build;
mod report;
mod text;

use std::path::PathBuf;

use clap::Args;

use super::console;
use super::flags::{self, EngineFlags, engines};
use super::inputs::PlotFile;
use crate::design::Design;
use crate::engines::{KINDS, Kind, Settings};
use crate::error::{Error, Result};
use crate::fpga::Board;
use crate::fpga::sizing::Sizer;
use crate::fpga::sizing::survey::{Job, variants};
use crate::geometry::Resolution;
use report::Report;

/// The size of a set, if neither the flags nor a chosen engine's capacity give one.
const USUAL_POINTS: usize = 32;

/// Estimate area, latency and clock for every engine, and recommend one
#[derive(Args)]
#[command(
    after_help = "Examples:\n  hullgen size --resolution 1280x720 --points 200 --board ulx3s-25f\n  hullgen size scanline --video --resolution 1920x1080 --fps 60"
)]
pub struct Size {
    /// Size only this engine, with its flags
    #[arg(value_parser = engines())]
    engine: Option<Kind>,
    #[arg(long, help = format!("{} [default: the smallest that fits]", flags::board_help()))]
    board: Option<String>,
    /// Mark the designs that keep up with this many frames a second
    #[arg(long, value_name = "F", conflicts_with = "rate")]
    fps: Option<f64>,
    /// Mark the designs that keep up with this many point sets a second
    #[arg(long, value_name = "R")]
    rate: Option<f64>,
    /// The vertices of a typical hull [default: those of evenly spread points]
    #[arg(long, value_name = "H")]
    vertices: Option<u64>,
    /// blobs: the runs of foreground in a line, about one for each object that it crosses [default: 12]
    #[arg(long, value_name = "N")]
    runs: Option<u64>,
    /// Draw area against latency into an .svg or .png file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: EngineFlags,
}

impl Size {
    pub fn run(self) -> Result<()> {
        let board = self.board.as_deref().map(flags::board).transpose()?;
        let plot = self.plot.as_deref().map(PlotFile::new).transpose()?;
        let mut settings = match self.engine {
            Some(kind) => self.flags.settings(kind)?,
            None => self.flags.job_only()?,
        };
        // The resolution and the points describe the job, so an engine need not use them.
        let resolution = settings.board();
        let is_video =
            settings.video == Some(true) || self.fps.is_some() && settings.points.is_none();
        let engine = self.engine.and_then(|kind| (kind.configure)(&settings).ok());
        let points = settings
            .capacity(engine.and_then(|engine| engine.settings().points).unwrap_or(USUAL_POINTS))?;
        (settings.resolution, settings.points) = (None, None);
        let fallback =
            Settings { resolution: Some(resolution), points: Some(points), ..Settings::default() };

        let job = Job {
            rate: self.rate()?,
            is_video,
            runs: self.runs(resolution)?,
            ..Job::new(resolution, points as u64, self.vertices)?
        };
        let boards = board.clone().map_or_else(Board::all, |board| Ok(vec![board]))?;
        let rows = Sizer::new()?.survey(&self.designs(&settings, &fallback)?, &boards, job)?;
        let report = Report { resolution, job, board, rows };
        if let Some(plot) = plot {
            plot.file.finish_with(&report.chart().render(plot.format)?)?;
        }
        console::print(if self.json { report.json().to_string() } else { report.text() })
    }

    fn rate(&self) -> Result<Option<f64>> {
        match self.fps.or(self.rate) {
            Some(rate) if !(rate.is_finite() && rate > 0.0) => {
                let flag = if self.fps.is_some() { "--fps" } else { "--rate" };
                Err(Error::input(format!("{flag} is {rate}; it must be a number above 0")))
            }
            rate => Ok(rate),
        }
    }

    fn runs(&self, resolution: Resolution) -> Result<Option<u64>> {
        let most = u64::from(resolution.width().div_ceil(2));
        match (self.runs, self.engine) {
            (Some(_), Some(kind)) if kind.name != "blobs" => {
                Err(Error::input("--runs is only for the blobs engine; leave it out"))
            }
            (Some(runs), _) if runs > most => Err(Error::input(format!(
                "--runs is {runs}; a line at {resolution} has at most {most}"
            ))),
            (runs, _) => Ok(runs),
        }
    }

    fn designs(&self, settings: &Settings, fallback: &Settings) -> Result<Vec<Design>> {
        let kinds = self.engine.as_ref().map_or(KINDS, std::slice::from_ref);
        let lacks_hulls = |kind: &Kind| {
            (kind.configure)(fallback).is_ok_and(|engine| engine.protocol().hull_layout().is_none())
        };
        let needs_hulls = self.engine.is_none() && settings.measure.is_some();
        let each = kinds
            .iter()
            .filter(|kind| !(needs_hulls && lacks_hulls(kind)))
            .map(|&kind| variants(kind, settings, fallback));
        // An engine that nobody named may not suit the resolution.
        let each = each.filter(|designs| self.engine.is_some() || designs.is_ok());
        Ok(each.collect::<Result<Vec<_>>>()?.concat())
    }
}
