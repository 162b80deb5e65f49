//! A hull's smallest rectangle and its Feret line.

use super::canvas::{Anchor, Canvas, MUTED, Spot, text_width};
use super::view::View;
use crate::geometry::Point;
use crate::geometry::measures::Measures;
use crate::output::measures::Figures;

const RECTANGLE: &str = r##"fill="none" stroke="#2b8a3e" stroke-width="1.4""##;
const FERET: &str = r##"stroke="#9c36b5" stroke-width="1.4" stroke-dasharray="6 3""##;

/// `spot` says where a position in pixels lies on the canvas.
pub fn draw(
    canvas: &mut Canvas,
    spot: impl Fn([f64; 2]) -> Spot,
    measures: &Measures,
    hull: &[Point],
) {
    let pair = |(x, y): Spot| format!("{x:.1},{y:.1}");
    let corners = measures.rectangle(hull).corners.map(&spot).map(pair).join(" ");
    let ends = measures.feret_ends.map(|end| pair(spot([end.x, end.y].map(f64::from)))).join(" ");
    canvas.add(format!(r#"<polygon class="rectangle" points="{corners}" {RECTANGLE}/>"#));
    canvas.add(format!(r#"<polyline class="feret" points="{ends}" {FERET}/>"#));
}

/// Moves `view` right and down until the rectangles' `corners`, which may be off the grid, are on
/// the page. Returns the right and the bottom edge of it and them.
pub fn make_room(view: &mut View, corners: impl Iterator<Item = [f64; 2]>) -> Spot {
    let (area, spots) = (view.area, Vec::from_iter(corners.map(|corner| view.place(corner))));
    let most = |beyond: &dyn Fn(&Spot) -> f64| spots.iter().map(beyond).fold(0.0, f64::max).ceil();
    view.area.left += most(&|spot| area.left - spot.0);
    view.area.top += most(&|spot| area.top - spot.1);
    (
        view.area.right() + most(&|spot| spot.0 - area.right()),
        view.area.bottom() + most(&|spot| spot.1 - area.bottom()),
    )
}

/// One line that names both marks and gives their figures.
pub fn draw_legend(canvas: &mut Canvas, (mut x, y): Spot, figures: &Figures) {
    let feret = format!("Feret diameter {}", figures.length(figures.feret));
    for (style, text) in [(RECTANGLE, figures.rectangle_text()), (FERET, feret)] {
        canvas.add(format!(r#"<path d="M{x:.1} {y:.1}h24" {style}/>"#));
        canvas.text((x + 30.0, y), Anchor::Start, MUTED, &text);
        x += 50.0 + text_width(&text);
    }
}
