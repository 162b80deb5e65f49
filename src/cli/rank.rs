//! `hullgen rank`

use clap::Args;
use serde_json::json;

use super::console;
use super::flags::backends;
use super::meter::metered;
use crate::cosim::Backend;
use crate::design::Core;
use crate::engines::Settings;
use crate::error::{Error, Result};
use crate::geometry::bits_for;
use crate::protocols::Request;
use crate::protocols::ranks::{RankFormat, Values};

/// Rank whole numbers in a simulated RANKNET; a rank counts the values at least as large
#[derive(Args)]
#[command(after_help = "Example:\n  hullgen rank 5 7 2 17 9 15")]
pub struct Rank {
    /// Up to 256 whole numbers
    #[arg(
        value_name = "VALUE",
        required = true,
        allow_negative_numbers = true,
        value_delimiter = ','
    )]
    values: Vec<i128>,
    /// The built-in simulator needs no other tool; the others run the emitted Verilog
    #[arg(long, default_value = "builtin", value_parser = backends())]
    simulator: Backend,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Rank {
    pub fn run(self) -> Result<()> {
        // The circuit is unsigned, and a shift changes no rank.
        let lowest = self.values.iter().fold(0, |lowest, &value| value.min(lowest));
        let shifted = self.values.iter().map(|value| u64::try_from(value.abs_diff(lowest)).ok());
        let values: Vec<u64> = shifted
            .collect::<Option<_>>()
            .ok_or_else(|| Error::input("the values span more than 64 bits; scale them down"))?;
        let bits = bits_for(values.iter().copied().max().unwrap_or(0));
        let format = RankFormat { inputs: values.len(), bits };
        let settings =
            Settings { inputs: Some(values.len()), bits: Some(bits), ..Settings::default() };
        let core = Core::new("ranknet", &settings).map_err(|error| {
            error.within(format!("{} values need a ranknet of as many inputs", values.len()))
        })?;

        let requests = vec![Request::new(Values(values))];
        let outcome =
            metered(|progress| core.run_watched(requests, self.simulator, None, progress))?;
        if let Some(mismatch) = outcome.mismatch {
            return Err(Error::design(mismatch));
        }
        let ranks = Vec::from_iter(outcome.answers.iter().flat_map(|answer| format.ranks(answer)));
        if self.json {
            return console::print(json!({"ranks": ranks, "cycles": outcome.cycles()}));
        }
        console::print(Vec::from_iter(ranks.iter().map(u64::to_string)).join(" "))
    }
}
