//! Images and video: decoded to a [`Photo`] for each frame, and then made into masks.

mod bytes;
mod census;
mod choice;
mod colour;
mod decode;
mod fault;
mod gif;
mod histogram;
mod jpeg;
mod labels;
mod noise;
mod opacity;
mod palette;
mod photo;
mod picture;
mod samples;
mod select;
mod selection;
mod spelling;
mod stages;
mod survey;
mod threshold;
mod tiff;
mod upright;
mod y4m;

pub use decode::{Format, frames};
pub use photo::Photos;
pub use picture::Picture;
pub use samples::Samples;
pub use select::Selector;
pub use selection::{LabelMap, Levels, Selection};
pub use stages::Stages;
