//! The requests that serve several inputs in turn.

use std::ops::Range;

use crate::error::Result;
use crate::input::{Content, Input, counted};
use crate::protocols::{Protocol, Request};

#[derive(Default)]
pub struct Playlist {
    pub requests: Vec<Request>,
    /// The requests of each input.
    pub spans: Vec<Range<usize>>,
    /// What the user should know of how the inputs are sent.
    pub notes: Vec<String>,
}

impl Playlist {
    pub fn new(inputs: &[Input], protocol: &dyn Protocol) -> Result<Self> {
        let mut playlist = Self::default();
        for input in inputs {
            playlist.add(input, protocol).map_err(|error| error.within(&input.name))?;
        }
        Ok(playlist)
    }

    fn add(&mut self, input: &Input, protocol: &dyn Protocol) -> Result<()> {
        let mut note = |note: &str| self.notes.push(format!("{}: {note}", input.name));
        let requests = match &input.content {
            Content::Points(points) => protocol.hull_requests(points.clone())?,
            Content::Mask(mask) => {
                if protocol.capacity().is_some() {
                    note(&format!(
                        "this engine stores its points, so it gets the image's {}, which have the same hull",
                        counted(mask.row_ends().len(), "row end")
                    ));
                }
                protocol.mask_requests(mask)?
            }
        };
        if requests.is_empty() {
            note("a stream cannot carry an empty set, so nothing is sent");
        }
        if !self.requests.is_empty() {
            self.requests.extend(protocol.fresh_start());
        }
        self.spans.push(self.requests.len()..self.requests.len() + requests.len());
        self.requests.extend(requests);
        Ok(())
    }
}
