//! What the commands that take points or images share: reading them, and showing their hulls.

use std::borrow::Cow;
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde_json::{Map, Value, json};

use super::console;
use crate::engines::protocol::{Frame, Operation, Protocol, Request};
use crate::error::{Error, Result};
use crate::geometry::{Point, Resolution};
use crate::input::{self, Content, Input, Options, counted};
use crate::output::file::{self, PendingFile};
use crate::output::plot::{Format, Plot};

/// Reads each file, and each image of a folder, and passes on the readers' notes.
pub fn read_all(paths: &[PathBuf], options: &Options) -> Result<Vec<Input>> {
    let read = |path: &PathBuf| {
        let input = input::read(path, options)?;
        input.notes.iter().for_each(|note| console::note(format!("{}: {note}", input.name)));
        Ok(input)
    };
    input::expand(paths)?.iter().map(read).collect()
}

/// The requests that compute each input's hull in turn, and which of them belong to each input.
pub fn requests_in_turn(
    inputs: &[Input],
    protocol: Protocol,
) -> Result<(Vec<Request>, Vec<Range<usize>>)> {
    let (mut requests, mut spans) = (Vec::new(), Vec::new());
    for input in inputs {
        if matches!(protocol, Protocol::Operations(_)) && !requests.is_empty() {
            requests.push(Request::Operation(Operation::Clear));
        }
        let start = requests.len();
        requests.extend(input.requests(protocol)?);
        if requests.len() == start {
            console::note(format!(
                "{}: a stream cannot carry an empty set, so nothing is sent",
                input.name
            ));
        }
        spans.push(start..requests.len());
    }
    Ok((requests, spans))
}

impl Input {
    /// The points read, or the foreground pixels.
    pub(super) fn count(&self) -> usize {
        match &self.content {
            Content::Points(points) => points.len(),
            Content::Mask(mask) => mask.count(),
        }
    }

    /// The points, or an image's row ends, which have the same hull.
    pub(super) fn candidates(&self) -> Cow<'_, [Point]> {
        match &self.content {
            Content::Points(points) => points.into(),
            Content::Mask(mask) => mask.row_ends().into(),
        }
    }

    /// The smallest board that holds it.
    pub(super) fn board(&self) -> Resolution {
        match &self.content {
            Content::Points(points) => Resolution::covering(points.iter().copied()),
            Content::Mask(mask) => mask.resolution(),
        }
    }

    /// The requests that make a core compute this input's hull.
    pub(super) fn requests(&self, protocol: Protocol) -> Result<Vec<Request>> {
        let points = match (&self.content, protocol) {
            (Content::Mask(mask), Protocol::Video(format))
                if mask.resolution() == format.resolution =>
            {
                return Ok(vec![Request::Frame(Frame::whole(mask.clone()))]);
            }
            (Content::Mask(mask), _) if protocol.capacity().is_none() => mask.points().collect(),
            (Content::Mask(mask), _) => {
                let ends = mask.row_ends();
                console::note(format!(
                    "{}: this engine stores its points, so it gets the image's {}, which have the same hull",
                    self.name,
                    counted(ends.len(), "row end")
                ));
                ends
            }
            (Content::Points(points), _) => points.clone(),
        };
        protocol.hull_requests(points).map_err(|error| error.within(&self.name))
    }

    /// The keys that describe this input and its hull, in the file's own units.
    pub(super) fn hull_json(&self, hull: &[Point]) -> Map<String, Value> {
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
    pub(super) fn vertex_lines(&self, hull: &[Point]) -> Vec<String> {
        hull.iter()
            .map(|&vertex| self.placement.restore(vertex))
            .map(|[x, y]| format!("{x},{y}"))
            .collect()
    }

    /// A line such as `points.csv: 24 points, 7 vertices`.
    pub(super) fn headline(&self, hull: &[Point]) -> String {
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

/// The file that `--plot` names, checked before any work is done.
pub struct PlotFile {
    pub format: Format,
    pub file: PendingFile,
}

impl PlotFile {
    pub fn new(path: &Path) -> Result<Self> {
        Ok(Self { format: Format::of(path)?, file: PendingFile::new(path, file::Content::Plot)? })
    }

    /// For a picture of the only one of `inputs`.
    pub fn for_inputs(path: Option<&Path>, inputs: &[Input]) -> Result<Option<Self>> {
        if path.is_some() && inputs.len() > 1 {
            return Err(Error::input(format!(
                "--plot draws one input, and there are {}; name just one",
                inputs.len()
            )));
        }
        path.map(Self::new).transpose()
    }

    pub fn draw(self, plot: &Plot<'_>) -> Result<()> {
        self.file.finish_with(&plot.render(self.format)?)
    }
}
