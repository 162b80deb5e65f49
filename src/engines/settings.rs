//! What a user can choose about a core.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::geometry::Resolution;
use crate::hdl::ResetStyle;

macro_rules! settings {
    ($($(#[$doc:meta])* $field:ident: $type:ty,)*) => {
        /// The choices about a core. Each field is the command-line flag of the same name; `None`
        /// takes the default, and setting one that the engine does not use is an error.
        #[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
        #[non_exhaustive]
        pub struct Settings {
            $($(#[$doc])* pub $field: Option<$type>,)*
        }

        impl Settings {
            /// These settings, with the gaps filled from `fallback`.
            pub(crate) fn or(&self, fallback: &Self) -> Self {
                Self { $($field: self.$field.clone().or_else(|| fallback.$field.clone()),)* }
            }

            /// These settings, without those that are set in `before` and not in `after`.
            pub(crate) fn without_retired(self, before: &Self, after: &Self) -> Self {
                Self { $($field: self.$field.filter(|_| before.$field.is_none() || after.$field.is_some()),)* }
            }

            /// Every key, with its value if it is set.
            pub(crate) fn entries(&self) -> Vec<(&'static str, Option<String>)> {
                vec![$((stringify!($field), self.$field.as_ref().map(ToString::to_string)),)*]
            }
        }
    };
}

settings! {
    /// `scanline`: take video frames instead of point sets.
    video: bool,
    /// `slope`: `adaptive`, `exact`, or a step such as `0.5deg`.
    directions: String,
    /// The image board. The default is 640x480.
    resolution: Resolution,
    /// The most points that the core holds.
    points: usize,
    /// The angle-key bits settled in each cycle.
    digits: usize,
    /// `slope`, adaptive: the number of programmable banks.
    banks: usize,
    /// The points or pixels in each beat.
    lanes: usize,
    /// `ranknet`: the number of values.
    inputs: usize,
    /// `ranknet`: the bits of each value.
    bits: usize,
    /// The top module's name, and the prefix of the others. The default is `hull_<engine>`.
    name: String,
    /// The reset style.
    reset: ResetStyle,
}

impl Settings {
    /// The command-line arguments that give these settings.
    pub(crate) fn flags(&self) -> Vec<String> {
        let flag = |(key, value): (&str, Option<String>)| match value {
            Some(_) if key == "video" => {
                Vec::from_iter((self.video == Some(true)).then(|| format!("--{key}")))
            }
            Some(value) => vec![format!("--{key}"), value],
            None => Vec::new(),
        };
        self.entries().into_iter().flat_map(flag).collect()
    }

    pub(crate) fn board(&self) -> Resolution {
        self.resolution.unwrap_or(Resolution::VGA)
    }

    /// `points`, or `default`. The upper limit is each engine's own.
    pub(crate) fn capacity(&self, default: usize) -> Result<usize> {
        in_range("points", self.points.unwrap_or(default), 1..=u32::MAX as usize)
    }
}

/// `value`, if `--flag` may have it.
pub fn in_range(flag: &str, value: usize, range: RangeInclusive<usize>) -> Result<usize> {
    if range.contains(&value) {
        return Ok(value);
    }
    Err(Error::input(format!(
        "--{flag} is {value}; it must be {} to {}",
        range.start(),
        range.end()
    )))
}
