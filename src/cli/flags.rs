//! The flags that choose a design.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::cosim::Backend;
use crate::engines::{Core, Design, KINDS, Kind, Settings};
use crate::error::{Error, Result};
use crate::fpga::Board;
use crate::geometry::Resolution;
use crate::hdl::ResetStyle;
use crate::input::read_text;
use crate::output::config;

pub fn engines() -> impl TypedValueParser<Value = Kind> {
    let values = KINDS.iter().map(|kind| PossibleValue::new(kind.name).help(kind.summary));
    PossibleValuesParser::new(values).try_map(|name| Kind::named(&name))
}

pub fn backends() -> impl TypedValueParser<Value = Backend> {
    PossibleValuesParser::new(["builtin", "icarus", "verilator"])
        .try_map(|name| name.parse::<Backend>())
}

pub fn board_help() -> String {
    format!("{}, or the path of a board's .toml file", Board::ids().collect::<Vec<_>>().join(", "))
}

/// A built-in board, or the one that a file describes.
pub fn board(name: &str) -> Result<Board> {
    let path = Path::new(name);
    let looks_like_path = path.extension().is_some() || path.components().count() > 1;
    if Board::ids().any(|id| id == name) || !looks_like_path && !path.is_file() {
        return Board::named(name);
    }
    Board::parse(name, &read_text(path)?)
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

    /// The settings for all engines at once, which leaves no place for any one engine's flags.
    pub fn job_only(&self) -> Result<Settings> {
        let given = self.given();
        let own =
            Settings { resolution: None, points: None, name: None, reset: None, ..given.clone() };
        let config = self.config.as_ref().map(|_| "--config".to_owned());
        match own.flags().into_iter().chain(config).next() {
            Some(flag) => Err(Error::input(format!(
                "{flag} is for one engine; name that engine after the command"
            ))),
            None => Ok(given),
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

/// `text` as one word of a shell command.
pub fn shell_word(text: &str) -> String {
    shlex::try_quote(text).map_or_else(|_| format!("{text:?}"), Into::into)
}
