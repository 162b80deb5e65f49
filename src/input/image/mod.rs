//! Images as masks.

mod census;
mod decode;
mod frame;
mod labels;
mod palette;
mod picture;
mod samples;
mod select;
mod threshold;
mod tiff;

pub use decode::{decode, format_of};
pub use picture::{Picture, check_size};
pub use samples::Samples;
pub use select::{Levels, Selection, select};
