//! The columns of the table that every blob has a cell in.

use std::fmt::Write;

use super::Item;
use crate::geometry::Point;
use crate::geometry::blobs::{FeatureSet, Outline};
use crate::input::Placement;
use crate::output::measures::{Figures, length_decimals, rounded};
use crate::protocols::blobs::packet;
use crate::protocols::schema::Column;

/// What decides which columns there are.
#[derive(Clone, Copy, Debug, Default)]
pub struct Columns {
    pub has_measures: bool,
    pub features: FeatureSet,
    /// Whether `--pixel-size` gives lengths a unit.
    pub has_unit: bool,
}

/// A figure of a blob's shape.
#[derive(Clone, Copy)]
pub enum Figure {
    Length(f64),
    Area(f64),
    Ratio(f64),
    Degrees(f64),
}

impl Columns {
    pub fn names(self) -> Vec<&'static str> {
        let cells = self.cells(&Item::example(self), Outline::Centres, &Placement::default());
        cells.into_iter().map(|(name, _)| name).collect()
    }

    /// The name and the text of each of `item`'s.
    pub fn cells(
        self,
        item: &Item,
        outline: Outline,
        placement: &Placement,
    ) -> Vec<(&'static str, String)> {
        let (blob, mut cells) = (&item.blob, Vec::new());
        let place_decimals = length_decimals(&placement.in_unit(None)) + 1;
        for field in packet::header(self.features).fields {
            match (field.column, (field.get)(blob)) {
                (None, _) => {}
                (Some(Column::Count(name)), count) => cells.push((name, count.to_string())),
                (Some(Column::Place(names)), word) => {
                    let place = placement.restore(Point::from_word(word as u32));
                    cells.extend(names.into_iter().zip(place.map(|at| at.to_string())));
                }
                (Some(Column::Mean(name, axis)), sum) => {
                    let mean = placement.restore_position([sum as f64 / blob.pixels as f64; 2]);
                    cells.push((name, rounded(mean[axis], place_decimals)));
                }
            }
        }
        cells.extend([
            ("solidity", rounded(blob.solidity(outline), 4)),
            ("vertices", blob.hull.len().to_string()),
        ]);
        let decimals = length_decimals(placement);
        let text = |(name, figure)| {
            let text = match figure {
                Figure::Length(length) => rounded(length, decimals),
                Figure::Area(area) => rounded(area, 2 * decimals + 2),
                Figure::Ratio(ratio) => rounded(ratio, 4),
                Figure::Degrees(angle) => rounded(angle, 3),
            };
            (name, text)
        };
        if let Some(measures) = &item.measures {
            let Figures { area, feret, width, rectangle: [along, across], angle, .. } =
                Figures::new(measures, &blob.hull, placement);
            let figures = [
                ("hull_area", Figure::Area(area)),
                ("feret", Figure::Length(feret)),
                ("width", Figure::Length(width)),
                ("rectangle_long", Figure::Length(along.max(across))),
                ("rectangle_short", Figure::Length(along.min(across))),
                ("angle", Figure::Degrees(angle)),
            ];
            cells.extend(figures.map(text));
        }
        cells.extend(self.derived(item, outline, placement).into_iter().map(text));
        // No spreadsheet takes `(3 4)` for a number or a date, as it might `3,4`.
        let mut hull = String::with_capacity(12 * blob.hull.len());
        for [x, y] in blob.hull.iter().map(|&vertex| placement.restore(vertex)) {
            _ = write!(hull, "({x} {y}) ");
        }
        hull.pop();
        cells.push(("hull", hull));
        cells
    }

    /// What follows from the features and the pixel size, as far as those are given.
    pub fn derived(
        self,
        item: &Item,
        outline: Outline,
        placement: &Placement,
    ) -> Vec<(&'static str, Figure)> {
        let (blob, length) =
            (&item.blob, |pixels| Figure::Length(placement.restore_length(pixels)));
        let figures = [
            (
                "area",
                self.has_unit.then(|| Figure::Area(placement.restore_area(blob.pixels as f64))),
            ),
            (
                "equivalent_diameter",
                self.features.any().then(|| length(blob.equivalent_diameter())),
            ),
            ("orientation", blob.orientation().map(Figure::Degrees)),
            ("major_axis", blob.axes().map(|[major, _]| length(major))),
            ("minor_axis", blob.axes().map(|[_, minor]| length(minor))),
            ("perimeter", blob.perimeter().map(length)),
            ("circularity", blob.circularity().map(Figure::Ratio)),
            ("convexity", item.measures.and(blob.convexity(outline)).map(Figure::Ratio)),
        ];
        figures.into_iter().filter_map(|(name, figure)| Some((name, figure?))).collect()
    }
}

impl Figure {
    pub fn value(self) -> f64 {
        let (Self::Length(value) | Self::Area(value) | Self::Ratio(value) | Self::Degrees(value)) =
            self;
        value
    }
}
