//! `hullgen calibrate`

use std::fs;
use std::path::PathBuf;

use clap::Args;

use super::console;
use crate::error::{Error, Result};
use crate::fpga::flow::Measurement;
use crate::fpga::sizing::calibration::{
    Role, Trial, calibrate, measure_all, tool_versions, trials,
};
use crate::fpga::sizing::{Estimate, Sizer};
use crate::output::file::{Content, PendingFile};

const HEADER: &str =
    "# Fitted by `hullgen calibrate`. weights.rs says what the weights multiply.\n";

/// Fit the weights of `size` to real synthesis runs, and report the error on held-out designs
#[derive(Args)]
#[command(after_help = "Example, from the root of hullgen's source:\n  cargo run -- calibrate")]
pub struct Calibrate {
    /// The file to rewrite; hullgen takes it in when it is next compiled
    #[arg(long, value_name = "FILE", default_value = "src/fpga/sizing/weights.toml")]
    out: PathBuf,
    /// Where measurements are kept, so that only changed designs run again
    #[arg(long, value_name = "DIR", default_value = "target/calibration")]
    cache: PathBuf,
    /// Report the designs of the fit too
    #[arg(long)]
    all: bool,
}

impl Calibrate {
    pub fn run(self) -> Result<()> {
        let (out, tools) = (PendingFile::new(&self.out, Content::Weights)?, tool_versions()?);
        fs::create_dir_all(&self.cache)
            .map_err(|cause| Error::file("write to", &self.cache, &cause))?;
        let trials = trials()?;
        let progress = console::progress(trials.len(), "builds");
        let measured = measure_all(trials, &self.cache, &tools, &|| progress.inc(1))?;
        progress.finish_and_clear();

        let weights = calibrate(&measured, tools);
        let text = toml::to_string(&weights).map_err(|cause| Error::input(cause.to_string()))?;
        out.finish_with(format!("{HEADER}{text}").as_bytes())?;
        let sizer = Sizer::with(weights);
        if self.all {
            console::print(format!("In the fit:\n{}", report(&sizer, &measured, Role::Fit)?))?;
        }
        let held_out = report(&sizer, &measured, Role::HeldOut)?;
        console::print(format!("Held out:\n{held_out}\nWrote {}.", self.out.display()))
    }
}

/// Each estimate beside its measurement, and then the errors over them all.
fn report(sizer: &Sizer, measured: &[(Trial, Measurement)], role: Role) -> Result<String> {
    let heading = ["design (estimated/measured)", "board", "LUTs", "FFs", "BRAMs", "DSPs", "MHz"];
    let mut rows = vec![heading.map(String::from).to_vec()];
    let (mut percents, mut largest_miss) = ([const { Vec::new() }; 3], [0; 2]);
    for (trial, real) in measured.iter().filter(|(trial, _)| trial.role == role) {
        let Estimate { resources, clock_mhz, .. } =
            sizer.estimate(&trial.core.design, &trial.board)?;
        let mut relative = |kind: usize, estimated: f64, real: f64| {
            let percent = 100.0 * (estimated / real - 1.0);
            percents[kind].push(percent.abs());
            format!("{estimated:.0}/{real:.0} {percent:+.0}%")
        };
        let (estimated, counted) = (resources.counts(), real.resources.counts());
        let mut row = vec![trial.core.design.to_string(), trial.board.id.clone()];
        row.extend([0, 1].map(|kind| relative(kind, estimated[kind] as f64, counted[kind] as f64)));
        for (kind, miss) in (2..).zip(&mut largest_miss) {
            *miss = estimated[kind].abs_diff(counted[kind]).max(*miss);
            row.push(format!("{}/{}", estimated[kind], counted[kind]));
        }
        row.extend(real.fmax_mhz.map(|real| relative(2, clock_mhz, real)));
        rows.push(row);
    }
    let [luts, ffs, clock] = percents.map(|errors| {
        let mean = errors.iter().sum::<f64>() / errors.len() as f64;
        format!("{mean:.1}% on average and {:.1}% at most", errors.into_iter().fold(0.0, f64::max))
    });
    let [brams, dsps] = largest_miss;
    Ok(format!(
        "{}LUTs are off by {luts}, flip-flops by {ffs},\nand the clock by {clock}. Block RAMs are off by {brams} at most, and DSPs by {dsps}.",
        console::table(&rows)
    ))
}
