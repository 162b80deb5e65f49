//! The flags that choose a design.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::cosim::Backend;
use crate::engines::{Core, Design, KINDS, Kind, Settings};
use crate::error::Result;
use crate::geometry::Resolution;
use crate::hdl::ResetStyle;
use crate::output::config;

pub fn engines() -> impl TypedValueParser<Value = Kind> {
    let values = KINDS.iter().map(|kind| PossibleValue::new(kind.name).help(kind.summary));
    PossibleValuesParser::new(values).try_map(|name| Kind::named(&name))
}

pub fn backends() -> impl TypedValueParser<Value = Backend> {
    PossibleValuesParser::new(["builtin", "icarus", "verilator"])
        .try_map(|name| name.parse::<Backend>())
}

fn reset_styles() -> impl TypedValueParser<Value = ResetStyle> {
    PossibleValuesParser::new(["sync-high", "sync-low", "async-low"])
        .try_map(|name| name.parse::<ResetStyle>())
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Engine")]
pub struct EngineFlags {
    /// The image board [default: 640x480, or what the input needs]
    #[arg(long, value_name = "WxH")]
    resolution: Option<Resolution>,
    /// wrap, quadwrap, asc, adaptive slope: the most points that the core holds
    #[arg(long, value_name = "N")]
    points: Option<usize>,
    /// wrap, quadwrap, asc: the angle-key bits settled in each cycle, 1 to 8 [default: 1]
    #[arg(long, value_name = "D")]
    digits: Option<usize>,
    /// slope: adaptive, exact, or a step such as 0.5deg [default: adaptive]
    #[arg(long, value_name = "MODE")]
    directions: Option<String>,
    /// adaptive slope: the number of programmable banks [default: 4]
    #[arg(long, value_name = "K")]
    banks: Option<usize>,
    /// slope, scanline: the points or pixels in each beat [default: 1]
    #[arg(long, value_name = "L")]
    lanes: Option<usize>,
    /// scanline: take video frames instead of point sets
    #[arg(long)]
    video: bool,
    /// ranknet: the number of values [default: 8]
    #[arg(long, value_name = "N")]
    inputs: Option<usize>,
    /// ranknet: the bits of each value [default: 8]
    #[arg(long, value_name = "K")]
    bits: Option<usize>,
    /// The top module's name, and the prefix of the others [default: hull_ENGINE]
    #[arg(long)]
    name: Option<String>,
    /// The low styles name the port rst_n [default: sync-high]
    #[arg(long, value_name = "STYLE", value_parser = reset_styles())]
    reset: Option<ResetStyle>,
    /// A hullgen.toml with these settings; flags win over it
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

impl EngineFlags {
    /// The settings on the command line itself.
    pub fn given(&self) -> Settings {
        let Self {
            resolution,
            points,
            digits,
            directions,
            banks,
            lanes,
            video,
            inputs,
            bits,
            name,
            reset,
            config: _,
        } = self.clone();
        Settings {
            video: video.then_some(true),
            directions,
            resolution,
            points,
            digits,
            banks,
            lanes,
            inputs,
            bits,
            name,
            reset,
        }
    }

    /// The flags over the settings file, if there is one.
    pub fn settings(&self, kind: Kind) -> Result<Settings> {
        let Some(path) = &self.config else {
            return Ok(self.given());
        };
        let (given, mut stored) = (self.given(), config::read(path, kind)?);
        // A flag that switches the engine's mode retires the file's settings for the other mode.
        if let (Ok(before), Ok(after)) =
            ((kind.configure)(&stored), (kind.configure)(&given.or(&stored)))
        {
            stored = stored.without_retired(&before.settings(), &after.settings());
        }
        Ok(given.or(&stored))
    }

    pub fn design(&self, kind: Kind) -> Result<Design> {
        Design::new(kind, &self.settings(kind)?, &Settings::default())
    }

    pub fn core(&self, kind: Kind) -> Result<Core> {
        Core::build(self.design(kind)?)
    }
}
