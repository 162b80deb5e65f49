//! Fits the weights to real synthesis runs, and tests them on designs that took no part.

mod fit;
mod measure;

use std::collections::BTreeMap;

pub use measure::{Role, Trial, tool_versions, trials};

use super::mapper::Fabric;
use super::weights::{Weights, group, lut_terms, period_terms};
use crate::fpga::flow::Measurement;
use crate::fpga::{Family, Resources};
use fit::{Example, fit};

/// The weights that best explain the `measured` trials that are not held out.
pub fn calibrate(measured: &[(Trial, Measurement)], tools: String) -> Weights {
    let (mut luts, mut periods) = (BTreeMap::<Family, Vec<Example>>::new(), Vec::new());
    let with_role = |role| measured.iter().filter(move |(trial, _)| trial.role == role);
    for (Trial { core, board, .. }, measurement) in with_role(Role::Fit) {
        let census = Fabric::of(board).census(&core.circuit);
        let example = |terms, measured| Example { group: group(&core.design), terms, measured };
        let area = example(lut_terms(&census, board.family), measurement.resources.luts as f64);
        luts.entry(board.family).or_default().push(area);
        periods.extend(
            measurement.fmax_mhz.map(|mhz| example(period_terms(&census, board), 1000.0 / mhz)),
        );
    }
    let link = with_role(Role::Link).filter_map(|(linked, whole)| {
        let (_, bare) = with_role(Role::Fit).find(|(bare, _)| {
            bare.board == linked.board && bare.core.settings() == linked.core.settings()
        })?;
        let added: Resources = whole.resources.combined(bare.resources, u64::saturating_sub);
        Some((linked.board.family, added))
    });
    Weights {
        tools,
        luts: luts.into_iter().map(|(family, examples)| (family, fit(&examples))).collect(),
        period: fit(&periods),
        link: link.collect(),
    }
}
