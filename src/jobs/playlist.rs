//! The requests that serve several inputs in turn.

use std::ops::Range;

use super::blobs;
use crate::error::{Error, Result};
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
    /// Only `blobs` takes `min_pixels`.
    pub fn new(inputs: &[Input], protocol: &dyn Protocol, min_pixels: Option<u32>) -> Result<Self> {
        if min_pixels.is_some() && protocol.blob_format().is_none() {
            return Err(Error::input("--min-pixels is only for the blobs engine; leave it out"));
        }
        let mut playlist = Self::default();
        for input in inputs {
            playlist
                .add(input, protocol, min_pixels.unwrap_or(0))
                .map_err(|error| error.within(&input.name))?;
        }
        Ok(playlist)
    }

    fn add(&mut self, input: &Input, protocol: &dyn Protocol, min_pixels: u32) -> Result<()> {
        let mut note = |note: &str| self.notes.push(format!("{}: {note}", input.name));
        let requests = match (protocol.blob_format(), &input.content) {
            (Some(format), _) => {
                input.merged_labels_note().inspect(|merged| note(merged));
                vec![Request::new(blobs::scene(input, format.video.resolution, min_pixels)?)]
            }
            (None, Content::Points(points)) => protocol.hull_requests(points.clone())?,
            (None, Content::Mask(mask)) => {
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
