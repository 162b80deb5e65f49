//! The part of the grid that a plot shows, and where it lies on the canvas.

use super::canvas::{Anchor, Canvas, FONT_SIZE, MUTED, Rect, SHADE, Spot, text_width};
use crate::geometry::{Point, Resolution};
use crate::input::Placement;

const LARGEST: Spot = (720.0, 540.0);
/// A grid that would be thinner than this is stretched.
const THINNEST: f64 = 60.0;

pub struct View {
    /// The first column and row shown.
    pub origin: [u32; 2],
    /// The number of columns and rows shown.
    pub size: [u32; 2],
    pub area: Rect,
}

impl View {
    /// The whole `grid`, or the surroundings of `focus` if it would be a speck on it.
    pub fn new(
        grid: Resolution,
        focus: impl Iterator<Item = Point>,
        top: f64,
        placement: &Placement,
    ) -> Self {
        let (origin, size) = window(grid, focus);
        let [columns, rows] = size.map(f64::from);
        let zoom = (LARGEST.0 / columns).min(LARGEST.1 / rows);
        let area = Rect {
            left: 0.0,
            top,
            width: (columns * zoom).max(THINNEST),
            height: (rows * zoom).max(THINNEST),
        };
        let mut view = Self { origin, size, area };
        let ticks = view.ticks(1, placement);
        let widths = ticks.iter().map(|(_, label)| text_width(label));
        view.area.left = (widths.fold(0.0, f64::max) + 24.0).ceil();
        view
    }

    /// Canvas units to a pixel, across and down.
    pub fn zoom(&self) -> Spot {
        let [columns, rows] = self.size.map(f64::from);
        (self.area.width / columns, self.area.height / rows)
    }

    /// Where the centre of a pixel lies.
    pub fn spot(&self, point: Point) -> Spot {
        self.place([point.x, point.y].map(f64::from))
    }

    /// The same for a position between pixels.
    pub fn place(&self, [x, y]: [f64; 2]) -> Spot {
        let (across, down) = self.zoom();
        let offset = |at: f64, origin: u32| at - f64::from(origin) + 0.5;
        (
            self.area.left + offset(x, self.origin[0]) * across,
            self.area.top + offset(y, self.origin[1]) * down,
        )
    }

    /// Draws the frame, with ticks in the file's own units. Returns the areas of their labels.
    pub fn draw_axes(&self, canvas: &mut Canvas, placement: &Placement) -> Vec<Rect> {
        let (left, bottom) = (self.area.left, self.area.bottom());
        canvas.frame(self.area);
        let mut areas = Vec::new();
        for axis in 0..2 {
            for (point, label) in self.ticks(axis, placement) {
                let ((x, y), width) = (self.spot(point), text_width(&label));
                let (from, to, centre) = match axis {
                    0 => ((x, bottom), (x, bottom + 4.0), (x, bottom + 14.0)),
                    _ => ((left, y), (left - 4.0, y), (left - 8.0 - width / 2.0, y)),
                };
                canvas.line(from, to, SHADE);
                canvas.text(centre, Anchor::Middle, MUTED, &label);
                areas.push(Rect::around(centre, width, FONT_SIZE));
            }
        }
        areas
    }

    /// Pixels along `axis` that stand a round distance apart, and from the file's zero.
    fn ticks(&self, axis: usize, placement: &Placement) -> Vec<(Point, String)> {
        let (first, count) = (self.origin[axis], self.size[axis]);
        let tick = |at: u32| {
            let point = Point::new(at as u16, at as u16);
            (point, placement.restore(point)[axis].to_string())
        };
        let widest = [first, first + 1, first + count - 1].map(|at| text_width(&tick(at).1));
        let (zoom, room) = match axis {
            0 => (self.zoom().0, widest.into_iter().fold(30.0, f64::max) + 30.0),
            _ => (self.zoom().1, 45.0),
        };
        let mut steps = (0..5).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u32.pow(power)));
        let step = steps.find(|&step| f64::from(step) * zoom >= room);
        let step = i64::from(step.unwrap_or(Resolution::LONGEST_SIDE));
        let is_round = |&at: &u32| (i64::from(at) - placement.shift()[axis]) % step == 0;
        (first..first + count).filter(is_round).map(tick).collect()
    }
}

/// The origin and size of what to show.
fn window(grid: Resolution, focus: impl Iterator<Item = Point>) -> ([u32; 2], [u32; 2]) {
    let corners = focus.map(|point| [point.x, point.y].map(u32::from));
    let bounds = corners.map(|at| (at, at)).reduce(|(low, high), (at, _)| {
        ([0, 1].map(|i| low[i].min(at[i])), [0, 1].map(|i| high[i].max(at[i])))
    });
    let sides = [grid.width(), grid.height()];
    let Some((low, high)) = bounds else {
        return ([0, 0], sides);
    };
    let sides = [0, 1].map(|axis| sides[axis].max(high[axis] + 1));
    let span = (high[0] - low[0]).max(high[1] - low[1]);
    if 8 * span.max(8) >= sides[0].max(sides[1]) {
        return ([0, 0], sides);
    }
    let margin = span / 4 + 4;
    let origin = low.map(|at| at.saturating_sub(margin));
    let size = [0, 1].map(|axis| sides[axis].min(high[axis] + margin + 1) - origin[axis]);
    (origin, size)
}
