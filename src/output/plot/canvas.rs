//! An SVG document under construction, and the look that all pictures share.

use super::SIGNATURE;

pub const INK: &str = "#1f2933";
pub const MUTED: &str = "#616e7c";
pub const GRID: &str = "#e4e7eb";
pub const SHADE: &str = "#9aa5b1";
pub const BLUE: &str = "#1565c0";
pub const ORANGE: &str = "#d9480f";

pub const FONT_SIZE: f64 = 12.0;
const TITLE_SIZE: f64 = 15.0;

/// A position on the canvas, with y down.
pub type Spot = (f64, f64);

#[derive(Clone, Copy, Debug)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Rect {
    pub fn around((x, y): Spot, width: f64, height: f64) -> Self {
        Self { left: x - width / 2.0, top: y - height / 2.0, width, height }
    }

    pub fn right(self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(self) -> f64 {
        self.top + self.height
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.left < other.right()
            && other.left < self.right()
            && self.top < other.bottom()
            && other.top < self.bottom()
    }

    pub fn encloses(self, other: Self) -> bool {
        self.left <= other.left
            && other.right() <= self.right()
            && self.top <= other.top
            && other.bottom() <= self.bottom()
    }
}

/// Which part of a text stands at its position.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

pub struct Canvas {
    svg: String,
}

impl Canvas {
    /// A white page with `title` at `left`, cut to fit.
    pub fn new(width: f64, height: f64, title: &str, left: f64) -> Self {
        let (width, height) = (width.ceil(), height.ceil());
        let mut canvas = Self { svg: String::new() };
        canvas.add(format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="DejaVu Sans, Verdana, sans-serif" font-size="{FONT_SIZE}">"#
        ));
        canvas.add(format!("<!-- {SIGNATURE} -->"));
        canvas.add(format!("<title>{}</title>", escaped(title)));
        canvas.add(r#"<rect width="100%" height="100%" fill="white"/>"#);
        let room = (width - left - 8.0) * FONT_SIZE / TITLE_SIZE;
        canvas.add(format!(
            r#"<text x="{left:.1}" y="26" font-size="{TITLE_SIZE}" fill="{INK}">{}</text>"#,
            escaped(&shortened(title, room))
        ));
        canvas
    }

    /// Appends an element. It must hold none of the user's text.
    pub fn add(&mut self, element: impl AsRef<str>) {
        self.svg.extend([element.as_ref(), "\n"]);
    }

    pub fn line(&mut self, (x1, y1): Spot, (x2, y2): Spot, colour: &str) {
        self.add(format!(r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" stroke="{colour}"/>"#));
    }

    pub fn frame(&mut self, rect: Rect) {
        self.add(format!(
            r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" fill="none" stroke="{SHADE}"/>"#,
            rect.left, rect.top, rect.width, rect.height
        ));
    }

    pub fn dot(&mut self, (x, y): Spot, radius: f64, fill: &str, stroke: &str) {
        self.add(format!(
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{fill}" stroke="{stroke}"/>"#
        ));
    }

    /// One line of text, centred vertically on `y`.
    pub fn text(&mut self, (x, y): Spot, anchor: Anchor, colour: &str, text: &str) {
        let anchor = match anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        self.add(format!(
            r#"<text x="{x:.1}" y="{:.1}" text-anchor="{anchor}" fill="{colour}">{}</text>"#,
            y + 0.36 * FONT_SIZE,
            escaped(text)
        ));
    }

    /// Text that reads upwards, centred on its position.
    pub fn upright_text(&mut self, (x, y): Spot, colour: &str, text: &str) {
        self.add(format!(r#"<g transform="rotate(-90 {x:.1} {y:.1})">"#));
        self.text((x, y), Anchor::Middle, colour, text);
        self.add("</g>");
    }

    pub fn finish(mut self) -> String {
        self.add("</svg>");
        self.svg
    }
}

/// An estimate, since the viewer of an SVG picks the font.
pub fn text_width(text: &str) -> f64 {
    let ems = text.chars().map(|c| match c {
        ' ' | '.' | ',' | ':' | '-' | '/' | 'f' | 'i' | 'j' | 'l' | 'r' | 't' => 0.37,
        'm' | 'w' | 'M' | 'W' | '\u{2026}'.. => 1.0,
        'A'..='Z' => 0.72,
        _ => 0.64,
    });
    ems.sum::<f64>() * FONT_SIZE
}

/// `text` with its middle left out if it is wider than `room`.
pub fn shortened(text: &str, room: f64) -> String {
    if text_width(text) <= room {
        return text.to_owned();
    }
    let half_of = |chars: &mut dyn Iterator<Item = char>| -> Vec<char> {
        let mut width = FONT_SIZE / 2.0;
        let fits = |c: &char| {
            width += text_width(&c.to_string());
            width <= room / 2.0
        };
        chars.take_while(fits).collect()
    };
    let (head, tail) = (half_of(&mut text.chars()), half_of(&mut text.chars().rev()));
    let ends = head.iter().chain(&['\u{2026}']).chain(tail.iter().rev());
    ends.collect()
}

fn escaped(text: &str) -> String {
    // XML has no way to write these at all.
    let forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace(forbidden, "\u{fffd}")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
