//! Puts labels next to their marks without covering anything else.

use super::canvas::{Anchor, Canvas, FONT_SIZE, Rect, Spot, text_width};

pub struct Labels {
    bounds: Rect,
    taken: Vec<Rect>,
}

impl Labels {
    /// Labels will stay within `bounds`, and off the `marks` of the given radius.
    pub fn new(bounds: Rect, marks: &[Spot], radius: f64) -> Self {
        let square = |&mark| Rect::around(mark, 2.0 * radius, 2.0 * radius);
        let taken = marks.iter().map(square).collect();
        Self { bounds, taken }
    }

    pub fn avoid(&mut self, area: Rect) {
        self.taken.push(area);
    }

    /// Where `text` lies with its edge `gap` from `mark`, towards the unit vector `(dx, dy)`.
    pub fn area((mark, (dx, dy), gap): (Spot, Spot, f64), text: &str) -> Rect {
        let (width, height) = (text_width(text) + 3.0, FONT_SIZE + 1.0);
        // Off the axes the label hangs by a corner, which keeps a long one clear of its mark.
        let centre =
            |mark: f64, d: f64, side: f64| mark + d * gap + (2.0 * d).clamp(-1.0, 1.0) / 2.0 * side;
        Rect::around((centre(mark.0, dx, width), centre(mark.1, dy, height)), width, height)
    }

    /// Writes `text` there, if that place is free. Returns the point of the edge that faces the mark.
    pub fn try_place(
        &mut self,
        canvas: &mut Canvas,
        place @ (mark, (dx, dy), gap): (Spot, Spot, f64),
        colour: &str,
        text: &str,
    ) -> Option<Spot> {
        let (area, edge) = (Self::area(place, text), (mark.0 + dx * gap, mark.1 + dy * gap));
        let centre = (area.left + area.width / 2.0, area.top + area.height / 2.0);
        if !self.bounds.encloses(area) || self.taken.iter().any(|other| other.overlaps(area)) {
            return None;
        }
        self.avoid(area);
        canvas.text(centre, Anchor::Middle, colour, text);
        Some(edge)
    }
}
