//! `hullgen size`

mod build;
mod reason;
mod report;
mod text;

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::console;
use super::flags::{self, EngineFlags, engines};
use super::inputs::PlotFile;
use crate::design::Design;
use crate::engines::{KINDS, Kind, Settings};
use crate::error::{Error, Result};
use crate::fpga::Board;
use crate::fpga::sizing::Sizer;
use crate::fpga::sizing::job::{Job, Task};
use crate::fpga::sizing::survey::{Row, variants};
use crate::geometry::Resolution;
use report::{FRUGAL_BLOBS, Report};

/// The size of a set, if neither the flags nor a chosen engine's capacity give one.
const USUAL_POINTS: usize = 32;

/// Find the cheapest design and board for a job, with estimates of area, latency and clock
#[derive(Args)]
#[command(
    after_help = "Examples:\n  hullgen size --resolution 1280x720 --points 200 --board ulx3s-25f\n  hullgen size --job blobs --resolution 1920x1080 --fps 60"
)]
pub struct Size {
    /// Size only this engine, with its flags
    #[arg(value_parser = engines())]
    engine: Option<Kind>,
    /// What the core is to do [default: the engine's; blobs with --runs; frame with --fps; or sets]
    #[arg(long, value_parser = tasks())]
    job: Option<Task>,
    /// Show the designs for other jobs too
    #[arg(long)]
    all: bool,
    #[arg(long, help = format!("{} [default: the smallest that fits]", flags::board_help()))]
    board: Option<String>,
    /// Keep up with this many frames a second
    #[arg(long, value_name = "F", conflicts_with = "rate")]
    fps: Option<f64>,
    /// Keep up with this many point sets a second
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

fn tasks() -> impl TypedValueParser<Value = Task> {
    const TASKS: [(Task, &str); 4] = [
        (Task::Sets, "The hull of each set of points"),
        (Task::ChangingSet, "Points that are inserted, deleted and queried"),
        (Task::Frame, "One hull of each video frame"),
        (Task::Blobs, "A hull for every blob of each video frame"),
    ];
    let values = TASKS.map(|(task, help)| PossibleValue::new(task.name()).help(help));
    let named = |name: String| TASKS.iter().find(|(task, _)| task.name() == name).map(|row| row.0);
    PossibleValuesParser::new(values).map(move |name| named(name).unwrap_or(Task::Sets))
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
        let resolution = settings.grid();
        let hints_at_video = self.fps.is_some() && settings.points.is_none();
        let engine = self.engine.map(|kind| (kind.configure)(&settings));
        // The engine's own objection names its limit.
        let engine = if settings.points == Some(0) {
            engine.transpose()?
        } else {
            engine.and_then(Result::ok)
        };
        let points = settings
            .capacity(engine.and_then(|engine| engine.settings().points).unwrap_or(USUAL_POINTS))?;
        (settings.resolution, settings.points) = (None, None);
        let fallback =
            Settings { resolution: Some(resolution), points: Some(points), ..Settings::default() };

        let (rate, runs) = (self.rate()?, self.runs(resolution)?);
        let usual = Job::new(resolution, points as u64, self.vertices)?;
        let (mut designs, refusals) = self.designs(&settings, &fallback)?;
        let job = Job {
            task: self.task(&designs, hints_at_video)?,
            rate,
            runs: runs.unwrap_or(usual.runs),
            may_approximate: settings.directions.is_some(),
            ..usual
        };

        let (sizer, all_boards) = (Sizer::new()?, Board::all()?);
        let boards = board.as_ref().map_or(&all_boards[..], std::slice::from_ref);
        let best = sizer.search(&designs, &settings, boards, job)?;
        let elsewhere = match board {
            Some(_) if !best.as_ref().is_some_and(Row::suffices) => {
                sizer.search(&designs, &settings, &all_boards, job)?.filter(Row::suffices)
            }
            _ => None,
        };
        let frugal = match best {
            None if job.task == Task::Blobs && settings.labels.or(settings.pool).is_none() => {
                let smaller = Settings::from_flags(FRUGAL_BLOBS)?.or(&settings);
                let designs = KINDS.iter().flat_map(|&kind| variants(kind, &smaller, &fallback));
                sizer.search(&Vec::from_iter(designs.flatten()), &smaller, boards, job)?
            }
            _ => None,
        };
        let has_none = !designs.iter().any(|design| Task::of(design) == job.task);
        let refusal = refusals.into_iter().next().filter(|_| has_none);
        let is_listed =
            |row: &&Row| designs.iter().any(|known| known.settings() == row.design.settings());
        designs.extend(best.as_ref().filter(|row| !is_listed(row)).map(|row| row.design.clone()));
        let hides_rows = designs.iter().any(|design| Task::of(design) != job.task);
        designs.retain(|design| self.all || self.json || Task::of(design) == job.task);
        let rows = sizer.survey(&designs, boards, job)?;
        let report = Report {
            resolution,
            job,
            board,
            given: settings,
            best,
            elsewhere,
            frugal,
            refusal,
            rows,
            hides_rows,
        };
        if let Some(plot) = plot {
            plot.file.finish_with(&report.chart().render(plot.format)?)?;
        }
        console::print(if self.json { report.json().to_string() } else { report.text(self.all) })
    }

    /// The job that was named, or else the likeliest that one of `designs` does.
    fn task(&self, designs: &[Design], hints_at_video: bool) -> Result<Task> {
        let offered = Vec::from_iter(designs.iter().map(Task::of));
        let named = self.job.or(self.runs.map(|_| Task::Blobs));
        let hinted = if hints_at_video { Task::Frame } else { Task::Sets };
        match (named, self.engine) {
            (Some(task), Some(kind)) if !offered.contains(&task) => Err(Error::input(format!(
                "{} with these flags is not for --job {}; leave out one of them",
                kind.name,
                task.name()
            ))),
            (Some(task), _) => Ok(task),
            (None, Some(_)) if !offered.contains(&hinted) => {
                Ok(offered.first().copied().unwrap_or(hinted))
            }
            (None, _) => Ok(hinted),
        }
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

    /// The usual designs of each engine, and the objections of those that the sizes do not suit.
    fn designs(
        &self,
        settings: &Settings,
        fallback: &Settings,
    ) -> Result<(Vec<Design>, Vec<Error>)> {
        let kinds = self.engine.as_ref().map_or(KINDS, std::slice::from_ref);
        let lacks_hulls = |kind: &Kind| {
            (kind.configure)(fallback)
                .is_ok_and(|engine| engine.protocol().gives.hull_layout().is_none())
        };
        let needs_hulls = self.engine.is_none() && settings.measure.is_some();
        let each = kinds
            .iter()
            .filter(|kind| !(needs_hulls && lacks_hulls(kind)))
            .map(|&kind| variants(kind, settings, fallback));
        let (mut designs, mut refusals) = (Vec::new(), Vec::new());
        for variants in each {
            match variants {
                Ok(own) => designs.extend(own),
                Err(refusal) if self.engine.is_none() => refusals.push(refusal),
                Err(refusal) => return Err(refusal),
            }
        }
        Ok((designs, refusals))
    }
}
