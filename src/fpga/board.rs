//! FPGA boards. Each is one file like those in `constraints/`.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Resources;
use crate::error::{Error, Result};
use crate::hdl::identifier;

macro_rules! boards {
    ($($id:literal),*) => {
        /// The name and description of each board, in the order of [`Board::ids`].
        const BUILT_IN: &[(&str, &str)] =
            &[$(($id, include_str!(concat!("../../constraints/", $id, ".toml")))),*];
    };
}

boards!(
    "icebreaker",
    "hx8k-breakout",
    "ulx3s-25f",
    "ulx3s-45f",
    "ulx3s-85f",
    "arty-a7-35t",
    "arty-a7-100t"
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Family {
    Ice40,
    Ecp5,
    Artix7,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Board {
    /// What `--board` calls it: a built-in name or a path.
    #[serde(skip)]
    pub id: String,
    pub name: String,
    pub family: Family,
    /// nextpnr's device flag without its dashes, or Vivado's part.
    pub device: String,
    pub package: Option<String>,
    pub speed_grade: Option<u8>,
    pub clock_mhz: f64,
    /// The command that loads a bitstream. It is shown and never run.
    pub loader: Option<String>,
    pub resources: Resources,
    pub pins: Pins,
    pub reset_button: Option<Button>,
    /// Outputs that hold one level, by their ports' names.
    #[serde(default)]
    pub constant_pins: BTreeMap<String, ConstantPin>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pins {
    pub clk: String,
    pub uart_rx: String,
    pub uart_tx: String,
    pub led: String,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Button {
    pub pin: String,
    /// The level of its pin while it is pressed.
    pub pressed: Level,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ConstantPin {
    pub pin: String,
    pub level: Level,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    High,
    Low,
}

/// The names that a bitstream's top module uses, so that no constant pin can have them.
const RESERVED_NAMES: [&str; 10] = [
    "clk",
    "uart_rx",
    "uart_tx",
    "led",
    "reset_button",
    "link",
    "pll",
    "pll_clk",
    "pll_feedback",
    "pll_locked",
];

impl Family {
    fn devices(self) -> Option<&'static [&'static str]> {
        match self {
            Self::Ice40 => Some(&["lp1k", "lp4k", "lp8k", "hx1k", "hx4k", "hx8k", "up3k", "up5k"]),
            Self::Ecp5 => Some(&[
                "12k", "25k", "45k", "85k", "um-25k", "um-45k", "um-85k", "um5g-25k", "um5g-45k",
                "um5g-85k",
            ]),
            Self::Artix7 => None,
        }
    }
}

impl Board {
    /// The names of the built-in boards: those that get a bitstream first, and then the smallest.
    pub fn ids() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|&(id, _)| id)
    }

    pub fn all() -> Result<Vec<Self>> {
        Self::ids().map(Self::named).collect()
    }

    pub fn named(id: &str) -> Result<Self> {
        let (_, text) = BUILT_IN.iter().find(|&&(known, _)| known == id).ok_or_else(|| {
            Error::input(format!(
                "there is no board {id:?}; choose from {}, or give the path of a board's .toml file",
                Self::ids().collect::<Vec<_>>().join(", ")
            ))
        })?;
        Self::parse(id, text)
    }

    pub fn parse(id: &str, text: &str) -> Result<Self> {
        let parsed = toml::from_str(text).map_err(|cause| cause.to_string().trim_end().to_owned());
        let checked = parsed.and_then(|board: Self| board.check().map(|()| board));
        let board = checked.map_err(|objection| Error::input(objection).within(id))?;
        Ok(Self { id: id.to_owned(), ..board })
    }

    /// Each port of the board's top module with its pin.
    pub fn ports(&self) -> Vec<(&str, &str)> {
        let Pins { clk, uart_rx, uart_tx, led } = &self.pins;
        let button = self.reset_button.as_ref().map(|button| ("reset_button", &button.pin));
        let fixed = [("clk", clk), ("uart_rx", uart_rx), ("uart_tx", uart_tx), ("led", led)];
        let constants = self.constant_pins.iter().map(|(port, held)| (port.as_str(), &held.pin));
        let ports = fixed.into_iter().chain(button).chain(constants);
        ports.map(|(port, pin)| (port, pin.as_str())).collect()
    }

    /// Whether nextpnr's clock figure leaves out paths of a design that uses `resources`. It takes
    /// every port of an iCE40's DSP for a register.
    pub fn has_untimed_dsps(&self, resources: Resources) -> bool {
        self.family == Family::Ice40 && resources.dsps > 0
    }

    /// These values go into scripts and constraints, so each must be a plain word.
    fn check(&self) -> std::result::Result<(), String> {
        for port in self.constant_pins.keys() {
            let is_taken = RESERVED_NAMES.contains(&port.as_str());
            let taken = is_taken.then_some("has a name that the top module already uses");
            if let Some(objection) = identifier::objection(port).or(taken) {
                return Err(format!("the constant pin {port:?} {objection}; rename it"));
            }
        }
        let ports = self.ports();
        let words = [("device", self.device.as_str())]
            .into_iter()
            .chain(self.package.as_deref().map(|package| ("package", package)))
            .chain(ports.iter().copied());
        for (key, word) in words {
            let is_plain = word.starts_with(|c: char| c.is_ascii_alphanumeric())
                && word.chars().all(|c| c.is_ascii_alphanumeric() || "-:".contains(c));
            if !is_plain {
                return Err(format!("`{key}` is {word:?}; use only letters, digits and dashes"));
            }
        }
        for (index, (port, pin)) in ports.iter().enumerate() {
            if let Some((other, _)) = ports[..index].iter().find(|(_, taken)| taken == pin) {
                return Err(format!(
                    "`{other}` and `{port}` are both on pin {pin}; give each its own"
                ));
            }
        }
        if self
            .name
            .chars()
            .chain(self.loader.iter().flat_map(|text| text.chars()))
            .any(char::is_control)
        {
            return Err("`name` and `loader` must each be one line of text".to_owned());
        }
        if let Some(devices) = self.family.devices() {
            if !devices.contains(&self.device.as_str()) {
                return Err(format!(
                    "`device` is {:?}; choose from {}",
                    self.device,
                    devices.join(", ")
                ));
            }
            if self.package.is_none() {
                return Err(
                    "`package` is missing; give it as nextpnr's --package takes it".to_owned()
                );
            }
        }
        if self
            .speed_grade
            .is_some_and(|grade| self.family != Family::Ecp5 || !(6..=8).contains(&grade))
        {
            return Err("`speed_grade` is for ecp5 alone, and must be 6, 7 or 8".to_owned());
        }
        if !(1.0..=1000.0).contains(&self.clock_mhz) {
            return Err(format!("`clock_mhz` is {}; it must be 1 to 1000", self.clock_mhz));
        }
        if self.resources.luts == 0 || self.resources.ffs == 0 {
            return Err("`luts` and `ffs` must be above 0".to_owned());
        }
        Ok(())
    }
}
