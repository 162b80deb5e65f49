//! The estimate for one design on one board, and the searches that are built on it.

use super::mapper::{Census, Fabric};
use super::weights::{Weights, group};
use crate::design::Design;
use crate::engines::Settings;
use crate::error::Result;
use crate::fpga::{Board, Resources};
use crate::hdl::Circuit;

/// The share of a board's LUTs that a design may fill. The rest covers the estimate's error, and
/// the room that the placer needs.
pub const USABLE_PERCENT: u64 = 90;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    /// The bare core's.
    pub resources: Resources,
    pub clock_mhz: f64,
    /// Whether the core can be generated, and fits together with the serial link.
    pub fits: bool,
    /// The share that it takes of the resource that is scarcest for it.
    fill: f64,
}

pub struct Sizer(Weights);

/// A design's netlist, or that of its scale model.
pub(super) struct Specimen {
    group: String,
    circuit: Circuit,
    /// For many copies: the netlist of two, and how many follow the one in `circuit`.
    further_copies: Option<(Circuit, f64)>,
    /// For a design that is too large to generate: how many times the cells and points it has.
    scale: Option<(f64, f64)>,
    is_linked: bool,
}

impl Specimen {
    pub(super) fn of(design: &Design) -> Result<Self> {
        let (mut model, mut scale) = (design.clone(), None);
        if let Err(refusal) = design.engine.check_size() {
            let (settings, cells) = design.engine.scale_model().ok_or(refusal)?;
            let [own, modelled] =
                [&design.settings(), &settings].map(|settings| settings.points.unwrap_or(1) as f64);
            model = Design::new(design.kind, &settings, &Settings::default())?;
            scale = Some((cells, own / modelled));
        }
        let copied = |copies| {
            changed(&model, &Settings { copies: Some(copies), ..Settings::default() })?.circuit()
        };
        let (circuit, further_copies) = match model.settings().copies {
            Some(copies @ 4..) => (copied(1)?, Some((copied(2)?, copies as f64 - 1.0))),
            _ => (model.circuit()?, None),
        };
        let is_linked = design.protocol().resolution().is_some();
        Ok(Self { group: group(design), circuit, further_copies, scale, is_linked })
    }

    fn census(&self, fabric: Fabric) -> Census {
        let one = fabric.census(&self.circuit);
        let further = self.further_copies.as_ref();
        further.map_or(one, |(two, further)| one.toward(fabric.census(two), *further))
    }
}

/// `design` with the settings that `changes` has.
pub(super) fn changed(design: &Design, changes: &Settings) -> Result<Design> {
    Design::new(design.kind, &changes.or(&design.settings()), &Settings::default())
}

impl Sizer {
    pub fn new() -> Result<Self> {
        Weights::built_in().map(Self)
    }

    pub fn with(weights: Weights) -> Self {
        Self(weights)
    }

    pub fn estimate(&self, design: &Design, board: &Board) -> Result<Estimate> {
        let specimen = Specimen::of(design)?;
        Ok(self.on_board(&specimen, specimen.census(Fabric::of(board)), board))
    }

    /// The estimate on each of `boards` in turn. What cannot be generated fits nowhere, so it gets
    /// only the last.
    pub(super) fn on_each<'a, 'b: 'a>(
        &'a self,
        specimen: &'a Specimen,
        boards: &'b [Board],
    ) -> impl Iterator<Item = (&'b Board, Estimate)> + 'a {
        let skipped = specimen.scale.map_or(0, |_| boards.len().saturating_sub(1));
        let mut censuses = Vec::new();
        boards[skipped..].iter().map(move |board| {
            let fabric = Fabric::of(board);
            let known =
                censuses.iter().find(|&&(mapped, _)| mapped == fabric).map(|&(_, census)| census);
            let census = known.unwrap_or_else(|| specimen.census(fabric));
            censuses.push((fabric, census));
            (board, self.on_board(specimen, census, board))
        })
    }

    fn on_board(&self, specimen: &Specimen, census: Census, board: &Board) -> Estimate {
        let scaled = specimen.scale.map_or(census, |(cells, points)| census.scaled(cells, points));
        let resources = self.0.resources(&specimen.group, &scaled, board.family);
        let link = self.0.link.get(&board.family).filter(|_| specimen.is_linked);
        let fill =
            fill(resources.combined(link.copied().unwrap_or_default(), u64::saturating_add), board);
        let clock_mhz = (self.0.clock_mhz(&specimen.group, &census, board) * 10.0).round() / 10.0;
        Estimate { resources, clock_mhz, fits: fill <= 1.0 && specimen.scale.is_none(), fill }
    }

    /// The largest `--points` that fits `board`, within 1%, for a design that has that flag.
    pub fn most_points(&self, design: &Design, board: &Board) -> Result<Option<usize>> {
        if design.settings().points.is_none() {
            return Ok(None);
        }
        // Each bound is a capacity and the logarithm of its fill. Between them the fill is taken
        // to be a power of the capacity, which needs far fewer netlists than halving does.
        let probe = |points: usize| -> Result<(usize, f64)> {
            let resized =
                changed(design, &Settings { points: Some(points), ..Settings::default() })?;
            let can_be_built = resized.engine.check_size().is_ok();
            Ok((
                points,
                if can_be_built {
                    self.estimate(&resized, board)?.fill.ln()
                } else {
                    f64::INFINITY
                },
            ))
        };
        let (mut fitting, mut too_many) = (probe(1)?, None::<(usize, f64)>);
        if fitting.1 > 0.0 {
            return Ok(Some(0));
        }
        for round in 0.. {
            let (low, slack) = (fitting.0, -fitting.1);
            let guess = match too_many {
                None => (low as f64 * slack.exp().max(2.0)) as usize,
                Some((high, _)) if high - low <= (low / 100).max(1) => break,
                Some((high, excess)) => {
                    // Block RAM comes in steps, so every other guess is a plain halving.
                    let share = if round % 2 == 0 && excess.is_finite() {
                        slack / (slack + excess)
                    } else {
                        0.5
                    };
                    ((low as f64 * (high as f64 / low as f64).powf(share)) as usize)
                        .clamp(low + 1, high - 1)
                }
            };
            match probe(guess)? {
                bound if bound.1 <= 0.0 => fitting = bound,
                bound => too_many = Some(bound),
            }
        }
        Ok(Some(fitting.0))
    }
}

fn fill(needed: Resources, board: &Board) -> f64 {
    let usable = Resources {
        luts: board.resources.luts.saturating_mul(USABLE_PERCENT) / 100,
        ..board.resources
    };
    let shares = needed.counts().into_iter().zip(usable.counts()).filter(|&(needed, _)| needed > 0);
    shares.map(|(needed, there)| needed as f64 / there as f64).fold(0.0, f64::max)
}
