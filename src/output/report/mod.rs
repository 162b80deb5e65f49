//! What a core made of the user's inputs. Each format of answers reports and plots itself.

mod hulls;
mod records;

use std::ops::Range;

use serde_json::{Map, Value, json};

use super::blobs::Sieve;
use super::plot::Format;
use crate::cosim::Outcome;
use crate::design::Core;
use crate::error::{Error, Result};
use crate::input::Input;
use crate::protocols::Gives;

pub struct Played<'a> {
    pub core: &'a Core,
    pub inputs: &'a [Input],
    /// The requests of each input.
    pub spans: Vec<Range<usize>>,
    pub outcome: &'a Outcome,
    /// Whether cycles were measured. A board measures none.
    pub is_timed: bool,
    pub sieve: Sieve,
}

trait Report {
    fn show(&self, played: &Played<'_>) -> Result<Shown>;

    /// A picture of the only input.
    fn plot(&self, played: &Played<'_>, format: Format) -> Result<Vec<u8>>;
}

impl Played<'_> {
    pub fn show(&self) -> Result<Shown> {
        self.report()?.show(self)
    }

    pub fn plot(&self, format: Format) -> Result<Vec<u8>> {
        self.report()?.plot(self, format)
    }

    fn report(&self) -> Result<Box<dyn Report>> {
        match self.core.design.protocol().gives {
            Gives::Hulls(format) => Ok(Box::new(format)),
            Gives::Records(format) => Ok(Box::new(format)),
            Gives::Ranks(_) => Err(Error::input("ranks come from no file; use `hullgen rank`")),
        }
    }

    /// Each input with what happened to its requests.
    fn parts(&self) -> impl Iterator<Item = (&Input, Outcome)> {
        self.inputs.iter().zip(self.spans.iter().map(|span| self.outcome.part(span.clone())))
    }

    fn title(&self) -> String {
        format!("{} on {}", self.core.design.kind.name, self.inputs[0].name)
    }
}

/// A result in both of its forms.
#[derive(Default)]
pub struct Shown {
    pub text: String,
    pub json: Map<String, Value>,
    /// CSV, which has standard output to itself.
    pub table: Option<String>,
    pub notes: Vec<String>,
}

impl Shown {
    /// The results of several inputs in turn.
    fn in_turn(parts: impl Iterator<Item = Self>) -> Self {
        let (texts, frames, notes): (String, Vec<_>, Vec<_>) =
            parts.map(|shown| (shown.text, shown.json, shown.notes)).collect();
        let mut notes = notes.concat();
        notes.dedup();
        Self { text: texts, json: frames_json(frames), table: None, notes }
    }

    pub fn add_keys<'a>(&mut self, keys: impl IntoIterator<Item = (&'a str, Value)>) {
        self.json.extend(keys.into_iter().map(|(key, value)| (key.to_owned(), value)));
    }
}

impl Input {
    /// The keys of some `results`, between those that say what they are of.
    pub fn json<const N: usize>(&self, results: [(&str, Value); N]) -> Map<String, Value> {
        let frame = self.frame.map(|frame| ("frame", json!(frame)));
        let image = self.selection.as_ref().map(|selection| ("image", json!(selection)));
        let keys =
            [("input", json!(self.name))].into_iter().chain(frame).chain(results).chain(image);
        keys.map(|(key, value)| (key.to_owned(), value)).collect()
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
