//! The picture of an input, its hull, and the order in which the vertices were found.

use super::canvas::{Anchor, BLUE, Canvas, INK, MUTED, ORANGE, Rect, SHADE, Spot, text_width};
use super::labels::Labels;
use super::view::View;
use super::{Format, cover, measures};
use crate::error::Result;
use crate::geometry::measures::Measures;
use crate::geometry::{Point, Resolution};
use crate::input::{Content, Input, counted};
use crate::output::measures::Figures;

const TOP: f64 = 76.0;
const MARGIN: f64 = 36.0;
const NARROWEST: f64 = 620.0;
/// The colours of the first and of the last vertex found.
const RAMP: [[f64; 3]; 2] = [[255.0, 200.0, 40.0], [140.0, 10.0, 60.0]];

pub struct Plot<'a> {
    pub title: String,
    pub input: &'a Input,
    pub resolution: Resolution,
    pub hull: &'a [Point],
    /// The vertices in the order that the engine found them; empty if no engine ran.
    pub found: &'a [Point],
    pub measures: Option<Measures>,
}

impl Plot<'_> {
    pub fn render(&self, format: Format) -> Result<Vec<u8>> {
        let mut view = self.view();
        let corners = self.measures.iter().flat_map(|each| each.rectangle(self.hull).corners);
        let (indent, summary) = (view.area.left, self.summary());
        let (right, bottom) = measures::make_room(&mut view, corners);
        let page = Rect {
            left: 0.0,
            top: TOP - 20.0,
            width: (right + MARGIN).max(NARROWEST),
            height: bottom - TOP + 20.0 + MARGIN,
        };
        let legend_height = if self.found.is_empty() { 0.0 } else { 24.0 };
        let height = page.bottom() + legend_height + self.measures.map_or(0.0, |_| 24.0);
        let mut canvas = Canvas::new(page.width, height, &format.drawable(&self.title), indent);
        canvas.text((indent, 44.0), Anchor::Start, MUTED, &summary);
        cover::draw(&mut canvas, &view, &self.input.content, SHADE);
        let tick_labels = view.draw_axes(&mut canvas, &self.input.placement);
        self.draw_hull(&mut canvas, &view);
        // Over the hull, because the Feret line is often one of its edges.
        if let Some(measured) = &self.measures {
            measures::draw(&mut canvas, |at| view.place(at), measured, self.hull);
            let figures = Figures::new(measured, self.hull, &self.input.placement);
            measures::draw_legend(&mut canvas, (indent, height - 18.0), &figures);
        }
        if !self.found.is_empty() {
            self.draw_order(&mut canvas, &view, page, tick_labels);
            draw_legend(&mut canvas, (indent, page.bottom() + 6.0));
        }
        format.encode(canvas.finish())
    }

    fn view(&self) -> View {
        // An approximate hull may leave points outside, so the input itself sets the focus.
        let row_ends;
        let points = match &self.input.content {
            Content::Points(points) => points,
            Content::Mask(mask) => {
                row_ends = mask.row_ends();
                &row_ends
            }
        };
        let everything = points.iter().chain(self.hull).chain(self.found).copied();
        View::new(self.resolution, everything, TOP, &self.input.placement)
    }

    fn summary(&self) -> String {
        let input = match &self.input.content {
            Content::Points(points) => counted(points.len(), "point"),
            Content::Mask(mask) => counted(mask.count(), "foreground pixel"),
        };
        let vertices = match self.hull.len() {
            1 => "1 vertex".to_owned(),
            count => format!("{count} vertices"),
        };
        format!("{input} on a {} grid, {vertices}", self.resolution)
    }

    fn vertex_radius(&self) -> f64 {
        match self.hull.len() {
            ..=40 => 4.5,
            41..=200 => 3.0,
            _ => 1.5,
        }
    }

    fn draw_hull(&self, canvas: &mut Canvas, view: &View) {
        let spots = || self.hull.iter().map(|&vertex| view.spot(vertex));
        let corners: Vec<_> = spots().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        canvas.add(format!(
            r#"<polygon id="hull" points="{}" fill="{BLUE}" fill-opacity="0.08" stroke="{BLUE}" stroke-width="1.8" stroke-linejoin="round"/>"#,
            corners.join(" ")
        ));
        spots().for_each(|spot| canvas.dot(spot, self.vertex_radius(), BLUE, "none"));
    }

    /// Every vertex gets its colour, and its number where there is room for one.
    fn draw_order(&self, canvas: &mut Canvas, view: &View, page: Rect, tick_labels: Vec<Rect>) {
        let radius = self.vertex_radius();
        let spots: Vec<Spot> = self.found.iter().map(|&point| view.spot(point)).collect();
        let outline = if radius > 2.0 { INK } else { "none" };
        for (index, &spot) in spots.iter().enumerate() {
            let progress = index as f64 / (spots.len() - 1).max(1) as f64;
            canvas.dot(spot, radius, &ramp(progress), outline);
        }
        let mut labels = Labels::new(page, &spots, radius);
        tick_labels.into_iter().for_each(|area| labels.avoid(area));
        canvas.add(r#"<g id="order">"#);
        for (index, (&point, &spot)) in self.found.iter().zip(&spots).enumerate() {
            let (number, outward) = ((index + 1).to_string(), self.outward(view, point));
            // Inside the hull only where the outside belongs to an axis.
            let on_border = !view.area.encloses(Rect::around(spot, 40.0, 40.0));
            let turns = [0.0, 0.6, -0.6, 1.2, -1.2, std::f64::consts::PI];
            let mut tries = turns.into_iter().take(if on_border { 6 } else { 3 });
            tries.find_map(|turn| {
                let (sin, cos) = (outward + turn).sin_cos();
                labels.try_place(canvas, (spot, (cos, sin), radius + 3.0), ORANGE, &number)
            });
        }
        canvas.add("</g>");
    }

    /// The angle on the canvas that leads away from the hull at `vertex`.
    fn outward(&self, view: &View, vertex: Point) -> f64 {
        let count = self.hull.len();
        let position = self.hull.iter().position(|&corner| corner == vertex);
        let Some(index) = position.filter(|_| count > 1) else {
            return -std::f64::consts::FRAC_PI_2;
        };
        let heading = |from: usize| {
            let [a, b] = [from, from + 1].map(|at| view.spot(self.hull[at % count]));
            (b.1 - a.1).atan2(b.0 - a.0)
        };
        let (arriving, leaving) = (heading(index + count - 1), heading(index));
        let turn = (leaving - arriving).rem_euclid(std::f64::consts::TAU);
        arriving + turn / 2.0 - std::f64::consts::FRAC_PI_2
    }
}

fn draw_legend(canvas: &mut Canvas, (left, y): Spot) {
    let lead = "order found: first";
    canvas.text((left, y), Anchor::Start, MUTED, lead);
    let x = |step: u8| left + text_width(lead) + 10.0 + 13.0 * f64::from(step);
    for step in 0..5 {
        canvas.dot((x(step), y), 4.5, &ramp(f64::from(step) / 4.0), INK);
    }
    canvas.text((x(5) - 2.0, y), Anchor::Start, MUTED, "last");
}

fn ramp(progress: f64) -> String {
    let [first, last] = RAMP;
    let [red, green, blue] = [0, 1, 2].map(|i| (first[i] + (last[i] - first[i]) * progress) as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}
