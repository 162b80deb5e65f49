//! Draws the input under the hull, in a bounded number of shapes however large it is.

use std::ops::Range;

use super::canvas::{Canvas, MUTED};
use super::view::View;
use crate::geometry::Point;
use crate::input::Content;

const MOST_DOTS: usize = 5_000;
const MOST_RUNS: usize = 20_000;
/// Cells along the longer side, before the picture is coarsened to stay small.
const FINEST_SIDE: u32 = 1440;

pub fn draw(canvas: &mut Canvas, view: &View, content: &Content, colour: &str) {
    match content {
        Content::Points(points) if points.len() <= MOST_DOTS => draw_dots(canvas, view, points),
        Content::Points(points) => {
            Cells::of(view, points.iter().copied(), 2).draw(canvas, view, colour)
        }
        Content::Mask(mask) => Cells::of(view, mask.points(), 1).draw(canvas, view, colour),
    }
}

fn draw_dots(canvas: &mut Canvas, view: &View, points: &[Point]) {
    let diameter = if points.len() <= 500 { 5.0 } else { 2.5 };
    let dots: String = (points.iter().map(|&point| view.spot(point)))
        .map(|(x, y)| format!("M{x:.1} {y:.1}h.01"))
        .collect();
    canvas.add(format!(
        r#"<path id="input" d="{dots}" stroke="{MUTED}" stroke-width="{diameter}" stroke-linecap="round"/>"#
    ));
}

/// The view as a coarse grid. A cell is set if any point falls in it.
struct Cells {
    /// Grid pixels to a cell, across and down.
    pitch: [u32; 2],
    columns: usize,
    set: Vec<bool>,
}

impl Cells {
    /// Cells are `coarseness` times the finest size.
    fn of(view: &View, points: impl Iterator<Item = Point>, coarseness: u32) -> Self {
        let longest = view.area.width.max(view.area.height);
        let units = longest * f64::from(coarseness) / f64::from(FINEST_SIDE);
        let pitch = <[f64; 2]>::from(view.zoom()).map(|zoom| (units / zoom).ceil() as u32);
        let [columns, rows] = [0, 1].map(|axis| view.size[axis].div_ceil(pitch[axis]) as usize);
        let cell = |at: u16, axis: usize| {
            let offset = u32::from(at).checked_sub(view.origin[axis]);
            offset
                .filter(|&offset| offset < view.size[axis])
                .map(|offset| (offset / pitch[axis]) as usize)
        };
        let mut set = vec![false; columns * rows];
        points
            .filter_map(|point| cell(point.x, 0).zip(cell(point.y, 1)))
            .for_each(|(column, row)| set[row * columns + column] = true);
        let mut cells = Self { pitch, columns, set };
        while cells.runs().count() > MOST_RUNS {
            cells = cells.halved();
        }
        cells
    }

    /// Each row's stretches of set cells.
    fn runs(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        let rows = self.set.chunks(self.columns).enumerate();
        rows.flat_map(|(row, cells)| {
            let mut end = 0;
            cells.chunk_by(|a, b| a == b).filter_map(move |run| {
                end += run.len();
                run[0].then_some((row, end - run.len()..end))
            })
        })
    }

    fn halved(&self) -> Self {
        let (columns, rows) = (self.columns.div_ceil(2), self.set.len() / self.columns);
        let mut set = vec![false; columns * rows.div_ceil(2)];
        for (row, run) in self.runs() {
            set[row / 2 * columns..][run.start / 2..run.end.div_ceil(2)].fill(true);
        }
        Self { pitch: self.pitch.map(|pitch| 2 * pitch), columns, set }
    }

    fn draw(&self, canvas: &mut Canvas, view: &View, colour: &str) {
        // The last cell of a row or column may reach past the view.
        let edge = |cell: usize, axis: usize| (cell as u32 * self.pitch[axis]).min(view.size[axis]);
        let boxes: String = (self.runs())
            .map(|(row, run)| {
                let (left, top) = (edge(run.start, 0), edge(row, 1));
                let (width, height) = (edge(run.end, 0) - left, edge(row + 1, 1) - top);
                format!("M{left} {top}h{width}v{height}h-{width}z")
            })
            .collect();
        let ((across, down), area) = (view.zoom(), view.area);
        canvas.add(format!(
            r#"<path id="input" transform="translate({} {}) scale({across:.8} {down:.8})" d="{boxes}" fill="{colour}" shape-rendering="crispEdges"/>"#,
            area.left, area.top
        ));
    }
}
