//! What the two wrapping networks, `wrap` and `quadwrap`, have in common outside their circuits.

use super::protocol::SetFormat;
use super::{Settings, in_range};
use crate::blocks::angle::AngleKey;
use crate::error::{Error, Result};
use crate::geometry::{Point, Resolution, turn};

const DEFAULT_POINTS: usize = 32;

/// The checked parameters of a network with processors for each point.
#[derive(Clone, Copy, Debug)]
pub struct Network {
    pub board: Resolution,
    pub points: usize,
    pub key: AngleKey,
}

impl Network {
    pub fn new(settings: &Settings) -> Result<Self> {
        let digits = in_range("digits", settings.digits.unwrap_or(1), 1..=AngleKey::MOST_DIGITS)?;
        let board = settings.board();
        Ok(Self {
            board,
            points: settings.capacity(DEFAULT_POINTS)?,
            key: AngleKey::new(board, digits),
        })
    }

    pub fn variants() -> Vec<Settings> {
        [1, 4].map(|digits| Settings { digits: Some(digits), ..Settings::default() }).to_vec()
    }

    pub fn settings(self) -> Settings {
        Settings {
            resolution: Some(self.board),
            points: Some(self.points),
            digits: Some(self.key.digits),
            ..Settings::default()
        }
    }

    pub fn format(self) -> SetFormat {
        SetFormat { resolution: self.board, capacity: Some(self.points), lanes: 1 }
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

/// The point that the hull reaches next from its vertex `mother`: the smallest turn, and of points
/// in line the farthest.
pub fn daughter(mother: Point, points: &[Point]) -> Option<Point> {
    let others = points.iter().copied().filter(|&point| point != mother);
    others.max_by(|&a, &b| {
        turn(mother, a, b).cmp(&0).then(mother.squared_distance(a).cmp(&mother.squared_distance(b)))
    })
}
