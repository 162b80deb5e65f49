//! `hullgen verify`

use clap::Args;
use serde_json::json;

use super::console;
use super::flags::{EngineFlags, backends, engines};
use super::meter::metered;
use crate::cosim::search::Report;
use crate::cosim::verify::verify;
use crate::cosim::{Backend, Plan, stimulus};
use crate::design::Core;
use crate::engines::Kind;
use crate::error::{Error, Result};
use crate::input::counted;

const EXAMPLES: &str = "Examples:
  hullgen verify wrap --resolution 640x480 --points 16 --sets 1000 --simulator icarus
  hullgen verify quadwrap --resolution 4x4 --points 16 --exhaustive";

/// Check a circuit against its model on seeded awkward sets, with stalls and resets
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Verify {
    #[arg(value_parser = engines())]
    engine: Kind,
    /// How many sets, frames, vectors or short scripts to send [default: 200; up to 2000 on a small core, and fewer large frames]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    sets: Option<u32>,
    /// The same seed gives the same sets and stalls
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// The built-in simulator needs no other tool; the others run the emitted Verilog
    #[arg(long, default_value = "builtin", value_parser = backends())]
    simulator: Backend,
    /// Send every non-empty subset of the grid, which must be small
    #[arg(long)]
    exhaustive: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: EngineFlags,
}

impl Verify {
    pub fn run(self) -> Result<()> {
        let core = self.flags.core(self.engine)?;
        let protocol = core.design.protocol();
        let most = if self.exhaustive { Some(stimulus::subset_count(&protocol)?) } else { None };
        let sets = self
            .sets
            .map(|sets| sets as usize)
            .into_iter()
            .chain(most)
            .min()
            .unwrap_or(Plan::default_sets(&core, self.simulator));
        let plan =
            Plan { sets, seed: self.seed, backend: self.simulator, exhaustive: self.exhaustive };

        let report = metered(|progress| verify(&core, plan, progress))?;
        let mismatches = usize::from(report.failure.is_some());
        console::print(if self.json {
            let keys = json!({"engine": self.engine.name, "flags": core.design.flags(), "simulator": plan.backend.to_string(), "sets": report.sets, "mismatches": mismatches, "seed": plan.seed});
            keys.to_string()
        } else {
            let verdict = console::verdict(
                mismatches == 0,
                if mismatches == 0 { "no mismatch" } else { "a mismatch" },
            );
            format!(
                "{}: {verdict} in {} (seed {}, {} simulator)",
                core.design,
                counted(report.sets, "set"),
                plan.seed,
                plan.backend
            )
        })?;
        explain(&core, plan, &report).map_or(Ok(()), |text| Err(Error::design(text)))
    }
}

/// The shrunk input of a failure, and the command that finds it again.
fn explain(core: &Core, plan: Plan, report: &Report) -> Option<String> {
    let failure = report.failure.as_ref()?;
    let mut lines = vec![failure.mismatch.what.clone(), "The smallest input found:".to_owned()];
    for (index, trial) in failure.trials.iter().enumerate() {
        let is_culprit =
            |request| index + 1 == failure.trials.len() && request == failure.mismatch.request;
        lines.push(format!("  reset, then {trial}:"));
        lines.extend(trial.requests.iter().enumerate().map(|(number, request)| {
            format!("  {} {request}", if is_culprit(number) { '>' } else { ' ' })
        }));
    }
    let exhaustive = if plan.exhaustive { " --exhaustive" } else { "" };
    lines.push(format!(
        "To repeat it:\n  hullgen verify {} --sets {} --seed {} --simulator {}{exhaustive}",
        core.design, report.sets, plan.seed, plan.backend
    ));
    Some(lines.join("\n"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::testing::{core, sabotaged};
    use crate::protocols::sets::PointSet;

    #[test]
    fn a_sabotaged_circuit_fails_with_a_shrunk_input_and_a_command_that_repeats_it() {
        let broken = sabotaged(
            &core("wrap --resolution 64x48 --points 12"),
            "angle_unit: `trial` (8 bits): carry into bit 3 dropped",
        );
        for backend in [Backend::Builtin, Backend::Icarus] {
            let plan = Plan { sets: 200, seed: 7, backend, exhaustive: false };
            let report = verify(&broken, plan, |_| {}).unwrap();
            let [trial] = &report.failure.as_ref().unwrap().trials[..] else {
                panic!("{report:?}")
            };
            assert!(
                trial.requests.len() == 1
                    && trial.requests[0].content::<PointSet>().points().len() <= 4,
                "{trial:?}"
            );

            let text = explain(&broken, plan, &report).unwrap();
            assert!(text.contains(&format!("> {}", trial.requests[0])), "{text}");
            assert!(text.ends_with(&format!("hullgen verify wrap --resolution 64x48 --points 12 --digits 1 --sets {} --seed 7 --simulator {backend}", report.sets)), "{text}");
            let again = verify(&broken, Plan { sets: report.sets, ..plan }, |_| {}).unwrap();
            assert_eq!(explain(&broken, plan, &again).unwrap(), text);
        }
    }
}
