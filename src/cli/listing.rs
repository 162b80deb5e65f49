//! What a software command prints. The results of files wait for the last, so that a bad file leaves
//! nothing half written. Those of a video's frames go out as they come.

use std::mem::take;
use std::ops::ControlFlow;

use serde_json::{Map, Value};

use super::console;
use crate::error::Result;
use crate::input::Input;
use crate::output::report::frames_json;

#[derive(Default)]
pub struct Listing {
    text: String,
    objects: Vec<Map<String, Value>>,
    /// The last object to go out, after which the list of frames is still open.
    sent: Option<Map<String, Value>>,
}

impl Listing {
    /// Adds whole lines. Breaks if nobody reads on.
    pub fn text(&mut self, input: &Input, lines: &str) -> Result<ControlFlow<()>> {
        self.text += lines;
        match input.frame {
            Some(_) => console::pass_on(&take(&mut self.text)),
            None => Ok(ControlFlow::Continue(())),
        }
    }

    /// Adds the JSON object of `input`. Breaks if nobody reads on. A video gets the keys of
    /// [`frames_json`] piece by piece, since that needs every frame at once.
    pub fn json(&mut self, input: &Input, object: Map<String, Value>) -> Result<ControlFlow<()>> {
        self.objects.push(object);
        if input.frame.is_none() && self.sent.is_none() {
            return Ok(ControlFlow::Continue(()));
        }
        let mut lines = String::new();
        for object in self.objects.drain(..) {
            let opening = if self.sent.is_none() { "{\"frames\":[" } else { "," };
            lines += &format!("{opening}{}\n", one_line(&object));
            self.sent = Some(object);
        }
        console::pass_on(&lines)
    }

    /// Prints the rest if the `reading` went well. An object that has been begun is ended anyway.
    pub fn finish(self, reading: Result<()>) -> Result<()> {
        if let Some(last) = &self.sent {
            return reading.and(console::print(format!("],{}", &one_line(last)[1..])));
        }
        reading?;
        match self.objects.is_empty() {
            true => console::pass_on(&self.text).map(drop),
            false => console::print(Value::from(frames_json(self.objects))),
        }
    }
}

fn one_line(object: &Map<String, Value>) -> String {
    serde_json::to_string(object).unwrap_or_default()
}
