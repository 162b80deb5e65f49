//! What the commands ask of an input, whether it is points or a mask.

use std::borrow::Cow;

use super::{Content, Input};
use crate::geometry::{Point, Resolution};

impl Input {
    /// The points read, or the foreground pixels.
    pub fn count(&self) -> usize {
        match &self.content {
            Content::Points(points) => points.len(),
            Content::Mask(mask) => mask.count(),
        }
    }

    /// The points, or an image's row ends, which have the same hull.
    pub fn candidates(&self) -> Cow<'_, [Point]> {
        match &self.content {
            Content::Points(points) => points.into(),
            Content::Mask(mask) => mask.row_ends().into(),
        }
    }

    /// The smallest grid that holds it.
    pub fn grid(&self) -> Resolution {
        match &self.content {
            Content::Points(points) => Resolution::covering(points.iter().copied()),
            Content::Mask(mask) => mask.resolution(),
        }
    }
}
