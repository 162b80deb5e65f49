//! The sizes of an engine that computes an angle key for each point: `wrap`, `quadwrap` and `asc`.

use super::{Settings, in_range};
use crate::circuits::angle::AngleKey;
use crate::error::{Error, Result};
use crate::geometry::Resolution;
use crate::protocols::sets::SetFormat;

const DEFAULT_POINTS: usize = 32;

/// A processor for each of `points` points.
#[derive(Clone, Copy, Debug)]
pub struct Processors {
    pub grid: Resolution,
    pub points: usize,
    pub key: AngleKey,
}

impl Processors {
    pub fn new(settings: &Settings, most: usize) -> Result<Self> {
        let digits = in_range("digits", settings.digits.unwrap_or(1), 1..=AngleKey::MOST_DIGITS)?;
        let grid = settings.grid();
        Ok(Self {
            grid,
            points: settings.capacity_of(DEFAULT_POINTS, most)?,
            key: AngleKey::new(grid, digits),
        })
    }

    pub fn variants() -> Vec<Settings> {
        [1, 4].map(|digits| Settings { digits: Some(digits), ..Settings::default() }).to_vec()
    }

    pub fn settings(self) -> Settings {
        Settings {
            resolution: Some(self.grid),
            points: Some(self.points),
            digits: Some(self.key.digits),
            ..Settings::default()
        }
    }

    pub fn format(self) -> SetFormat {
        SetFormat { resolution: self.grid, capacity: Some(self.points), lanes: 1, skips_gaps: true }
    }

    pub fn check_size(self, engine: &str, most: usize) -> Result<()> {
        if self.points <= most {
            return Ok(());
        }
        Err(Error::input(format!(
            "{engine} holds at most {most} points, not {}; use slope for a larger set, or scanline for any number",
            self.points
        )))
    }
}
