//! Hulls as the commands print them, in text and in JSON.

use serde_json::{Map, Value, json};

use super::{Played, Report, Shown, cycles_json};
use crate::cosim::Outcome;
use crate::error::Result;
use crate::geometry::{Point, convex_hull, distance_outside};
use crate::input::{Input, counted};
use crate::output::measures::Figures;
use crate::output::plot::{Format, Plot};
use crate::protocols::hulls::HullFormat;

impl Input {
    /// The keys that describe this input and its hull, in the file's own units.
    pub fn hull_json(&self, hull: &[Point]) -> Map<String, Value> {
        let vertices: Vec<_> = hull.iter().map(|&vertex| self.placement.restore(vertex)).collect();
        self.json([("points", json!(self.count())), ("hull", json!(vertices))])
    }

    /// `x,y` for each vertex, in the file's own units.
    pub fn vertex_lines(&self, hull: &[Point]) -> Vec<String> {
        hull.iter()
            .map(|&vertex| self.placement.restore(vertex))
            .map(|[x, y]| format!("{x},{y}"))
            .collect()
    }

    /// A line such as `points.csv: 24 points, 7 vertices`.
    pub fn headline(&self, hull: &[Point]) -> String {
        let things = if self.selection.is_some() { "pixel" } else { "point" };
        format!(
            "{}: {}, {} {}",
            self.title(),
            counted(self.count(), things),
            hull.len(),
            if hull.len() == 1 { "vertex" } else { "vertices" }
        )
    }
}

impl Report for HullFormat {
    fn show(&self, played: &Played<'_>) -> Result<Shown> {
        Ok(Shown::in_turn(played.parts().map(|(input, outcome)| show(played, input, &outcome))))
    }

    fn plot(&self, played: &Played<'_>, format: Format) -> Result<Vec<u8>> {
        let (design, input, outcome) = (&played.core.design, &played.inputs[0], played.outcome);
        let predicted = outcome.predictions.last().map(|prediction| prediction.answer.vertices());
        let found = (predicted.filter(|hull| !hull.is_empty()))
            .map(|hull| design.engine.discovery_order(&input.candidates(), &hull));
        let plot = Plot {
            title: played.title(),
            input,
            resolution: self.grid,
            hull: &outcome.hull(),
            found: &found.unwrap_or_default(),
            measures: outcome.measures(),
        };
        plot.render(format)
    }
}

fn show(played: &Played<'_>, input: &Input, outcome: &Outcome) -> Shown {
    let (hull, protocol) = (outcome.hull(), played.core.design.protocol());
    let mut json = input.hull_json(&hull);
    let mut text = input.headline(&hull);
    if played.is_timed && played.inputs.len() > 1 {
        text += &format!(", latency {}", outcome.cycles().latency);
        json.extend(cycles_json(outcome).map(|(key, value)| (key.to_owned(), value)));
    }
    for line in input.vertex_lines(&hull).chunks(8) {
        text += &format!("\n  {}", line.join("  "));
    }
    if protocol.is_measured {
        let figures = outcome.measures().map(|sent| Figures::new(&sent, &hull, &input.placement));
        text.extend(figures.iter().flat_map(Figures::lines).map(|line| format!("\n{line}")));
        json.insert("measures".to_owned(), json!(figures));
    }
    if let Some(bound) = protocol.error_bound() {
        let mut missed = convex_hull(&input.candidates());
        missed.retain(|vertex| !hull.contains(vertex));
        let error =
            missed.iter().map(|&vertex| distance_outside(vertex, &hull)).fold(0.0, f64::max);
        text += &format!(
            "\nApproximate: points lie up to {error:.3} pixels outside, and the bound is {bound:.3}. Vertices missed: {}",
            missed.len()
        );
        text.extend(
            input.vertex_lines(&missed).chunks(8).map(|line| format!("\n  {}", line.join("  "))),
        );
        let missed: Vec<_> = missed.iter().map(|&vertex| input.placement.restore(vertex)).collect();
        json.insert(
            "approximation".to_owned(),
            json!({"bound": bound, "error": error, "missed": missed}),
        );
    }
    Shown { text: text + "\n", json, ..Shown::default() }
}
