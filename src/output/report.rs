//! Hulls and cycle counts as the commands print them, in text and in JSON.

use serde_json::{Map, Value, json};

use super::measures::Figures;
use crate::cosim::Outcome;
use crate::design::Core;
use crate::geometry::{Point, convex_hull, distance_outside};
use crate::input::{Input, counted};

/// A result in both of its forms.
pub struct Shown {
    pub text: String,
    pub json: Map<String, Value>,
}

impl Shown {
    /// The results of several inputs in turn.
    pub fn in_turn(parts: impl Iterator<Item = Self>) -> Self {
        let (texts, frames): (Vec<_>, Vec<_>) = parts.map(|shown| (shown.text, shown.json)).unzip();
        Self { text: texts.concat(), json: frames_json(frames) }
    }

    pub fn add_keys<'a>(&mut self, keys: impl IntoIterator<Item = (&'a str, Value)>) {
        self.json.extend(keys.into_iter().map(|(key, value)| (key.to_owned(), value)));
    }
}

impl Input {
    /// The keys that describe this input and its hull, in the file's own units.
    pub fn hull_json(&self, hull: &[Point]) -> Map<String, Value> {
        let vertices: Vec<_> = hull.iter().map(|&vertex| self.placement.restore(vertex)).collect();
        let keys = [
            ("input", json!(self.name)),
            ("points", json!(self.count())),
            ("hull", json!(vertices)),
        ];
        let image = self.selection.as_ref().map(|selection| ("image", json!(selection)));
        keys.into_iter().chain(image).map(|(key, value)| (key.to_owned(), value)).collect()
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
            self.name,
            counted(self.count(), things),
            hull.len(),
            if hull.len() == 1 { "vertex" } else { "vertices" }
        )
    }
}

/// The last input's keys, and with several inputs, all of them as `frames`.
pub fn frames_json(mut frames: Vec<Map<String, Value>>) -> Map<String, Value> {
    if frames.len() == 1 {
        return frames.remove(0);
    }
    let mut keys = frames.last().cloned().unwrap_or_default();
    keys.insert("frames".to_owned(), json!(frames));
    keys
}

pub fn cycles_json(outcome: &Outcome) -> [(&'static str, Value); 2] {
    [("cycles", json!(outcome.cycles())), ("predicted", json!(outcome.predicted()))]
}

/// What `core` made of `input`.
pub fn show(core: &Core, input: &Input, outcome: &Outcome, is_one_of_several: bool) -> Shown {
    let hull = outcome.hull();
    let mut json = input.hull_json(&hull);
    let mut text = input.headline(&hull);
    if is_one_of_several {
        text += &format!(", latency {}", outcome.cycles().latency);
        json.extend(cycles_json(outcome).map(|(key, value)| (key.to_owned(), value)));
    }
    for line in input.vertex_lines(&hull).chunks(8) {
        text += &format!("\n  {}", line.join("  "));
    }
    if core.settings().measure.is_some() {
        let figures = outcome.measures().map(|sent| Figures::new(&sent, &hull, &input.placement));
        text.extend(figures.iter().flat_map(Figures::lines).map(|line| format!("\n{line}")));
        json.insert("measures".to_owned(), json!(figures));
    }
    if let Some(bound) = core.design.engine.error_bound() {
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
    Shown { text: text + "\n", json }
}
