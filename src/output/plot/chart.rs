//! Labelled marks on logarithmic axes.

use std::f64::consts::FRAC_PI_4;

use super::Format;
use super::canvas::{
    Anchor, BLUE, Canvas, FONT_SIZE, GRID, INK, MUTED, ORANGE, Rect, SHADE, Spot, shortened,
    text_width,
};
use super::labels::Labels;
use crate::error::{Error, Result};

const AREA: Rect = Rect { left: 96.0, top: 44.0, width: 760.0, height: 480.0 };
const RADIUS: f64 = 4.5;

pub struct Chart {
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    /// Where labels compete for room, earlier marks win.
    pub marks: Vec<Mark>,
    /// A labelled line at that y.
    pub limit: Option<(String, f64)>,
}

pub struct Mark {
    pub label: String,
    pub x: f64,
    pub y: f64,
    pub filled: bool,
}

impl Chart {
    pub fn render(&self, format: Format) -> Result<Vec<u8>> {
        let limit = self.limit.iter().map(|(_, y)| *y);
        let across = LogAxis::covering(self.marks.iter().map(|mark| mark.x))?;
        let up = LogAxis::covering(self.marks.iter().map(|mark| mark.y).chain(limit))?;
        let spot = |x, y| {
            (
                AREA.left + AREA.width * across.fraction(x),
                AREA.bottom() - AREA.height * up.fraction(y),
            )
        };
        let (width, height) = (AREA.right() + 36.0, AREA.bottom() + 52.0);
        let mut canvas = Canvas::new(width, height, &format.drawable(&self.title), AREA.left);
        for tick in across.ticks() {
            let x = spot(tick, 1.0).0;
            canvas.line((x, AREA.top), (x, AREA.bottom()), GRID);
            let below = (x, AREA.bottom() + 14.0);
            canvas.text(below, Anchor::Middle, MUTED, &tick_label(tick));
        }
        for tick in up.ticks() {
            let y = spot(1.0, tick).1;
            canvas.line((AREA.left, y), (AREA.right(), y), GRID);
            canvas.text((AREA.left - 8.0, y), Anchor::End, MUTED, &tick_label(tick));
        }
        canvas.frame(AREA);
        let (centre, middle) = (AREA.left + AREA.width / 2.0, AREA.top + AREA.height / 2.0);
        canvas.text((centre, height - 16.0), Anchor::Middle, INK, &self.x_label);
        canvas.upright_text((16.0, middle), INK, &self.y_label);

        let spots: Vec<Spot> = self.marks.iter().map(|mark| spot(mark.x, mark.y)).collect();
        let mut labels = Labels::new(AREA, &spots, RADIUS);
        if let Some((label, y)) = &self.limit {
            draw_limit(&mut canvas, &mut labels, spot(1.0, *y).1, label);
        }
        for (mark, &spot) in self.marks.iter().zip(&spots) {
            draw_label(&mut canvas, &mut labels, spot, mark);
        }
        for (mark, &spot) in self.marks.iter().zip(&spots) {
            canvas.dot(spot, RADIUS, if mark.filled { BLUE } else { "white" }, BLUE);
        }
        format.encode(canvas.finish())
    }
}

fn draw_limit(canvas: &mut Canvas, labels: &mut Labels, y: f64, label: &str) {
    canvas.add(format!(
        r#"<path d="M{} {y:.1}h{}" stroke="{ORANGE}" stroke-dasharray="6 4"/>"#,
        AREA.left, AREA.width
    ));
    let label = shortened(label, AREA.width / 2.0);
    let width = text_width(&label);
    let centre = (AREA.right() - 8.0 - width / 2.0, y - 10.0);
    canvas.text(centre, Anchor::Middle, ORANGE, &label);
    labels.avoid(Rect::around(centre, width, FONT_SIZE));
    labels.avoid(Rect::around((AREA.left + AREA.width / 2.0, y), AREA.width, 2.0));
}

/// Tries all round the mark, then further out at the end of a line.
fn draw_label(canvas: &mut Canvas, labels: &mut Labels, spot: Spot, mark: &Mark) {
    let label = shortened(&mark.label, AREA.width / 2.0);
    let colour = if mark.filled { INK } else { MUTED };
    let near = RADIUS + 3.0;
    for gap in [near, 22.0, 40.0, 60.0, 85.0] {
        for eighth in [0.0, 4.0, 7.0, 1.0, 5.0, 3.0, 6.0, 2.0] {
            let (sin, cos) = (eighth * FRAC_PI_4).sin_cos();
            if let Some(edge) = labels.try_place(canvas, (spot, (cos, sin), gap), colour, &label) {
                if gap > near {
                    canvas.line(spot, edge, SHADE);
                }
                return;
            }
        }
    }
}

/// The common logarithms of an axis's ends.
struct LogAxis {
    low: f64,
    high: f64,
}

impl LogAxis {
    fn covering(values: impl Iterator<Item = f64>) -> Result<Self> {
        let mut ends = None;
        for value in values {
            if !(value > 0.0 && value.is_finite()) {
                return Err(Error::input(format!("cannot chart {value} on a logarithmic axis")));
            }
            let (low, high) = ends.unwrap_or((value, value));
            ends = Some((value.min(low), value.max(high)));
        }
        let (low, high) = ends.map_or((0.0, 1.0), |(low, high)| (low.log10(), high.log10()));
        let margin = (0.08 * (high - low)).max(0.35);
        Ok(Self { low: low - margin, high: high + margin })
    }

    fn fraction(&self, value: f64) -> f64 {
        (value.log10() - self.low) / (self.high - self.low)
    }

    /// Powers of ten, with 2 and 5 between them where there is room.
    fn ticks(&self) -> Vec<f64> {
        let decades = self.high - self.low;
        let digits: &[f64] = if decades < 3.5 { &[1.0, 2.0, 5.0] } else { &[1.0] };
        (self.low.floor() as i32..=self.high.ceil() as i32)
            .step_by((decades / 10.0).ceil() as usize)
            .flat_map(|power| digits.iter().map(move |digit| digit * 10f64.powi(power)))
            .filter(|&tick| (0.0..=1.0).contains(&self.fraction(tick)))
            .collect()
    }
}

fn tick_label(tick: f64) -> String {
    match tick {
        1e12.. | ..1e-4 => format!("{tick:.0e}"),
        1e9.. => format!("{}G", tick / 1e9),
        1e6.. => format!("{}M", tick / 1e6),
        1e3.. => format!("{}k", tick / 1e3),
        _ => ((tick * 1e4).round() / 1e4).to_string(),
    }
}
