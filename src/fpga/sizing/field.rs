//! The designs that compete for a job, and what the search makes of them.

use super::estimate::{Sizer, changed};
use super::job::{Job, Task};
use super::survey::Row;
use crate::design::Design;
use crate::engines::{KINDS, Kind, Settings};
use crate::error::{Error, Result};
use crate::fpga::Board;

/// The size of a set, if neither the flags nor a chosen engine's capacity give one.
const USUAL_POINTS: usize = 32;

/// These need far less block RAM, and hold fewer blobs at once.
pub const FRUGAL_BLOBS: &str = "--labels 64 --pool 512";

/// The usual designs of one engine, or of all.
pub struct Field {
    pub designs: Vec<Design>,
    /// The flags that every design has. The sizes describe the job, so an engine need not use them.
    pub given: Settings,
    pub points: usize,
    /// The first objection of an engine that is left out.
    refusal: Option<Error>,
}

pub struct Findings {
    /// What does the job best, whether or not it keeps up.
    pub best: Option<Row>,
    /// If that does not suffice on the board asked for: one that does on another.
    pub elsewhere: Option<Row>,
    /// If nothing fits: what does with [`FRUGAL_BLOBS`].
    pub frugal: Option<Row>,
    /// If no engine for the job takes these sizes: why.
    pub refusal: Option<Error>,
}

impl Field {
    pub fn new(engine: Option<Kind>, settings: &Settings) -> Result<Self> {
        let capacity = engine.and_then(|kind| (kind.configure)(settings).ok()?.settings().points);
        let points = settings.points.or(capacity).unwrap_or(USUAL_POINTS);
        let (resolution, none) = (Some(settings.grid()), Settings::default());
        let sizes = Settings { resolution, points: Some(points), ..none };
        let given = Settings { resolution: None, points: None, ..settings.clone() };
        let (mut designs, mut refusal) = (Vec::new(), None);
        for &kind in engine.as_ref().map_or(KINDS, std::slice::from_ref) {
            match variants(kind, &given, &sizes) {
                Ok(own) => designs.extend(own),
                Err(objection) if engine.is_some() => return Err(objection),
                Err(objection) => _ = refusal.get_or_insert(objection),
            }
        }
        Ok(Self { designs, given, points: settings.capacity(points)?, refusal })
    }

    pub fn offers(&self, task: Task) -> bool {
        self.designs.iter().any(|design| Task::of(design) == task)
    }
}

/// The variants of `kind` that take `settings`, with what else they need from `fallback`.
fn variants(kind: Kind, settings: &Settings, fallback: &Settings) -> Result<Vec<Design>> {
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
    /// The best of `field` on `boards`, and what else would do if that is not enough.
    pub fn find(&self, field: &Field, boards: &[Board], job: Job) -> Result<Findings> {
        let search = |designs, boards| self.search(designs, &field.given, boards, job);
        let (best, all_boards) = (search(&field.designs, boards)?, Board::all()?);
        let tries_elsewhere = boards.len() == 1 && !best.as_ref().is_some_and(Row::suffices);
        let elsewhere = if tries_elsewhere { search(&field.designs, &all_boards)? } else { None };
        let less = Settings::from_flags(FRUGAL_BLOBS)?;
        let may_hold_less = best.is_none() && field.given.labels.or(field.given.pool).is_none();
        let smaller = field.designs.iter().filter(|_| may_hold_less);
        let smaller = Vec::from_iter(smaller.filter_map(|design| changed(design, &less).ok()));
        Ok(Findings {
            best,
            elsewhere: elsewhere.filter(Row::suffices),
            frugal: search(&smaller, boards)?,
            refusal: field.refusal.clone().filter(|_| !field.offers(job.task)),
        })
    }
}
