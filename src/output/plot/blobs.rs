//! The picture of an input with each blob's hull and number.

use super::canvas::{Anchor, Canvas, FONT_SIZE, MUTED, Rect, SHADE, Spot, text_width};
use super::labels::Labels;
use super::view::View;
use super::{Format, cover, measures, photo};
use crate::error::Result;
use crate::geometry::blobs::{Blob, Outline};
use crate::geometry::measures::Measures;
use crate::input::counted;
use crate::output::blobs::Inventory;

const TOP: f64 = 76.0;
const MARGIN: f64 = 36.0;
const NARROWEST: f64 = 620.0;

/// Blobs with successive numbers are often neighbours, so they take these in turn.
const COLOURS: [&str; 6] = ["#1565c0", "#d9480f", "#0b7285", "#c2255c", "#5f3dc4", "#a86b00"];

/// It shows on light and on dark, and under each of those.
const OVER_PHOTOGRAPH: &str = "#ffe066";

const ELLIPSE: &str = "#e03131";

/// More would hide each other, and make the file slow to open.
const MOST_HULLS: usize = 20_000;
const MOST_NUMBERS: usize = 1_000;

pub struct BlobPlot<'a> {
    pub title: String,
    pub inventory: &'a Inventory<'a>,
    /// Whether to draw each blob's smallest rectangle and Feret line.
    pub shows_measures: bool,
}

impl BlobPlot<'_> {
    pub fn render(&self, format: Format) -> Result<Vec<u8>> {
        let input = self.inventory.input;
        let mut view =
            View::new(input.grid(), input.candidates().iter().copied(), TOP, &input.placement);
        let (indent, drawn) = (view.area.left, self.largest_first());
        // A corner lies half a pixel before the centre that has its coordinates.
        let shift = if self.inventory.outline == Outline::Corners { 0.5 } else { 0.0 };
        let shifted = |at: [f64; 2]| at.map(|own| own - shift);
        let measured = (drawn.iter().filter(|_| self.shows_measures))
            .filter_map(|&(_, blob, own)| Some((own?, &blob.hull)));
        let corners = measured.clone().flat_map(|(own, hull)| own.rectangle(hull).corners);
        let (right, bottom) = measures::make_room(&mut view, corners.map(shifted));
        let (width, height) = ((right + MARGIN).max(NARROWEST), bottom + MARGIN);
        let mut canvas = Canvas::new(width, height, &format.drawable(&self.title), indent);
        canvas.text((indent, 44.0), Anchor::Start, MUTED, &self.summary());
        input.photograph().map_or(Ok(()), |own| photo::draw(&mut canvas, &view, own))?;
        canvas.add(r#"<g opacity="0.55">"#);
        let colour_of_mask = if input.photograph().is_some() { OVER_PHOTOGRAPH } else { SHADE };
        cover::draw(&mut canvas, &view, &input.content, colour_of_mask);
        canvas.add("</g>");
        let mut labels =
            Labels::new(Rect { left: 0.0, top: TOP - 20.0, width, height: height - TOP }, &[], 0.0);
        view.draw_axes(&mut canvas, &input.placement)
            .into_iter()
            .for_each(|tick| labels.avoid(tick));

        let spot = |at: [f64; 2]| view.place(shifted(at));
        canvas.add(
            r#"<g id="hulls" fill-opacity="0.12" stroke-width="1.5" stroke-linejoin="round">"#,
        );
        drawn
            .iter()
            .for_each(|&(index, blob, _)| draw_hull(&mut canvas, spot, blob, colour(index)));
        canvas.add("</g>");
        measured.for_each(|(own, hull)| measures::draw(&mut canvas, spot, own, hull));
        drawn.iter().for_each(|(_, blob, _)| draw_ellipse(&mut canvas, &view, blob));
        canvas.add(r#"<g id="numbers" stroke="white" stroke-width="2.5" paint-order="stroke">"#);
        let boxes = Vec::from_iter(drawn.iter().map(|(_, blob, _)| area(&view, blob)));
        let numbered = &drawn[..drawn.len().min(MOST_NUMBERS)];
        for (rank, &(index, blob, _)) in numbered.iter().enumerate() {
            let surrounds =
                numbered[rank + 1..].iter().any(|(_, smaller, _)| covers(smaller, blob.centroid()));
            let places = places(&view, blob, index).into_iter().skip(usize::from(surrounds));
            let number = (index + 1).to_string();
            // A number that lay on another blob would be taken for that one's.
            let is_clear = |place: &_| {
                let label = Labels::area(*place, &number);
                !boxes.iter().any(|other| other.overlaps(label) && !other.encloses(boxes[rank]))
            };
            places
                .flatten()
                .filter(is_clear)
                .find_map(|place| labels.try_place(&mut canvas, place, colour(index), &number));
        }
        canvas.add("</g>");
        format.encode(canvas.finish())
    }

    /// Each with its place in the table. The largest get the first choice of a place for their number.
    fn largest_first(&self) -> Vec<(usize, &Blob, Option<&Measures>)> {
        let blobs = self.inventory.blobs.iter().enumerate();
        let mut blobs: Vec<_> =
            blobs.map(|(index, item)| (index, &item.blob, item.measures.as_ref())).collect();
        blobs.sort_by_key(|(_, blob, _)| std::cmp::Reverse(blob.pixels));
        blobs.truncate(MOST_HULLS);
        blobs
    }

    fn summary(&self) -> String {
        let Inventory { input, outline, blobs, .. } = self.inventory;
        let tint = if input.photograph().is_some() { "; foreground is yellow" } else { "" };
        let count = counted(blobs.len(), "blob");
        let cut =
            (blobs.len() > MOST_HULLS).then(|| format!("; the largest {MOST_HULLS} are drawn"));
        format!(
            "{count} in {}, with the hulls of their pixels' {outline}{tint}{}",
            input.grid(),
            cut.unwrap_or_default()
        )
    }
}

fn colour(index: usize) -> &'static str {
    COLOURS[index % COLOURS.len()]
}

fn draw_hull(canvas: &mut Canvas, spot: impl Fn([f64; 2]) -> Spot, blob: &Blob, colour: &str) {
    let spots: Vec<_> =
        blob.hull.iter().map(|vertex| spot([vertex.x, vertex.y].map(f64::from))).collect();
    if let [only] = spots[..] {
        return canvas.dot(only, 0.75, colour, colour);
    }
    let corners = Vec::from_iter(spots.iter().map(|(x, y)| format!("{x:.1},{y:.1}"))).join(" ");
    canvas.add(format!(r#"<polygon points="{corners}" fill="{colour}" stroke="{colour}"/>"#));
}

/// That of its moments, if it has them.
fn draw_ellipse(canvas: &mut Canvas, view: &View, blob: &Blob) {
    let Some((axes, angle)) = blob.axes().zip(blob.orientation()) else { return };
    let ((x, y), (across, down), [major, minor]) =
        (view.place(blob.centroid()), view.zoom(), axes.map(|axis| axis / 2.0));
    canvas.add(format!(
        r#"<ellipse rx="{major:.2}" ry="{minor:.2}" transform="translate({x:.1} {y:.1}) scale({across:.5} {down:.5}) rotate({angle:.2})" fill="none" stroke="{ELLIPSE}" stroke-width="{:.4}"/>"#,
        1.2 / across.max(down)
    ));
}

/// The box of its pixels.
fn area(view: &View, blob: &Blob) -> Rect {
    let ([(left, top), (right, bottom)], (across, down)) =
        (blob.bounds.map(|at| view.spot(at)), view.zoom());
    Rect::around(
        ((left + right) / 2.0, (top + bottom) / 2.0),
        right - left + across,
        bottom - top + down,
    )
}

fn covers(blob: &Blob, [x, y]: [f64; 2]) -> bool {
    let [low, high] = blob.bounds;
    (f64::from(low.x)..=f64::from(high.x)).contains(&x)
        && (f64::from(low.y)..=f64::from(high.y)).contains(&y)
}

/// For a number: the centroid if the blob has room there, and then each side of its box.
fn places(view: &View, blob: &Blob, index: usize) -> [Option<(Spot, Spot, f64)>; 5] {
    let centre = view.place(blob.centroid());
    let own = area(view, blob);
    let (left, top, right, bottom) = (own.left, own.top, own.right(), own.bottom());
    let is_roomy =
        right - left > text_width(&(index + 1).to_string()) + 8.0 && bottom - top > FONT_SIZE + 6.0;
    let beside = |mark, direction| Some((mark, direction, 3.0));
    [
        is_roomy.then_some((centre, (0.0, 0.0), 0.0)),
        beside((right, centre.1), (1.0, 0.0)),
        beside((left, centre.1), (-1.0, 0.0)),
        beside((centre.0, top), (0.0, -1.0)),
        beside((centre.0, bottom), (0.0, 1.0)),
    ]
}
