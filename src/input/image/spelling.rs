//! How `--label` takes an image's labels.

use super::picture::Picture;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    Number,
    /// In so many hexadecimal digits.
    Colour(usize),
}

impl Spelling {
    pub fn of(picture: &Picture) -> Self {
        match picture.coloured && !picture.has_palette() {
            true => Self::Colour(if picture.white == Some(255.0) { 6 } else { 12 }),
            false => Self::Number,
        }
    }

    pub fn name(self, label: f64) -> String {
        match self {
            Self::Colour(digits) => format!("0x{:0digits$x}", label as u64),
            _ if label.fract() != 0.0 && f64::from(label as f32) == label => {
                (label as f32).to_string()
            }
            _ => label.to_string(),
        }
    }
}
