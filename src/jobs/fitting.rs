//! The design that settings ask for, as large as the inputs need where they leave that open.

use std::collections::BTreeSet;

use crate::design::Design;
use crate::engines::{Kind, Settings};
use crate::error::{Error, Result};
use crate::geometry::Resolution;
use crate::input::Input;
use crate::protocols::blobs::TALLEST_SLICE;
use crate::protocols::operations::Operation;

/// The design before the inputs have sized it. A usual grid suits any lanes.
pub fn unsized_design(kind: Kind, settings: &Settings) -> Result<Design> {
    Design::new(kind, settings, &Settings::default())
}

pub fn design_for_inputs(kind: Kind, settings: &Settings, inputs: &[Input]) -> Result<Design> {
    let protocol = unsized_design(kind, settings)?.protocol();
    // A line of video is a whole number of beats.
    let lanes = protocol.frame_beats().and(settings.lanes).unwrap_or(1);
    let corners = inputs.iter().map(|input| {
        let mut corner = input.grid().far_corner();
        corner.x |= lanes as u16 - 1;
        if protocol.takes.video().is_some_and(|video| video.is_belt) {
            corner.y = input.grid().height().next_power_of_two().min(TALLEST_SLICE) as u16 - 1;
        }
        corner
    });
    // A store holds a repeated point once.
    let load = |input: &Input| match protocol.takes_scripts() {
        true => BTreeSet::from_iter(input.candidates().iter()).len(),
        false => input.candidates().len(),
    };
    let points = inputs.iter().map(load).fold(1, usize::max);
    holding(kind, settings, Resolution::covering(corners), points)
}

pub fn design_for_script(kind: Kind, settings: &Settings, script: &[Operation]) -> Result<Design> {
    let (mut stored, mut most_stored) = (BTreeSet::new(), 1);
    for operation in script {
        match *operation {
            Operation::Insert(point) => _ = stored.insert(point),
            Operation::Delete(point) => _ = stored.remove(&point),
            Operation::Clear => stored.clear(),
            _ => {}
        }
        most_stored = stored.len().max(most_stored);
    }
    let grid = Resolution::covering(script.iter().filter_map(|operation| operation.point()));
    let design = holding(kind, settings, grid, most_stored)?;
    if design.protocol().takes_scripts() {
        return Ok(design);
    }
    Err(Error::input(format!(
        "{} takes no operations; use asc with --script, or give it a point file",
        kind.name
    )))
}

fn holding(kind: Kind, settings: &Settings, grid: Resolution, points: usize) -> Result<Design> {
    let needed = Settings { resolution: Some(grid), points: Some(points), ..Settings::default() };
    Design::new(kind, settings, &needed)
}
