//! What the host does with blobs before it prints them.

use super::Inventory;
use crate::error::{Error, Result};
use crate::input::Input;

#[derive(clap::Args, Clone, Copy, Debug, Default, PartialEq)]
#[command(next_help_heading = "Table of blobs")]
#[group(id = "sieve")]
pub struct Sieve {
    /// Leave out blobs with more pixels
    #[arg(long, value_name = "N")]
    pub max_pixels: Option<u64>,
    /// Leave out blobs that touch the border of the image
    #[arg(long)]
    pub skip_border: bool,
    /// The side of a pixel, in your own unit; it scales lengths and areas, but no count or coordinate
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true, value_parser = length)]
    pub pixel_size: Option<f64>,
}

fn length(text: &str) -> Result<f64> {
    let length = text.trim().parse().ok().filter(|length| (1e-12..=1e12).contains(length));
    length.ok_or_else(|| {
        Error::input("give a number from 1e-12 to 1e12 without its unit, such as 0.65")
    })
}

impl Inventory<'_> {
    /// Without the blobs that `sieve` leaves out, and in its unit. The picture is `inputs`, one
    /// below the other.
    pub fn sifted(mut self, sieve: Sieve, inputs: &[Input]) -> Self {
        let mut lines = 0;
        let pieces = Vec::from_iter(inputs.iter().map(|input| {
            let top = lines;
            lines += u64::from(input.grid().height());
            (top..lines, input.grid().far_corner().x)
        }));
        let first_line = self.input.first_line_seen();
        self.blobs.retain(|item| {
            let [least, greatest] = item.blob.bounds;
            let [top, bottom] =
                [least, greatest].map(|corner| u64::from(corner.y) + item.lines_above);
            let mut own = pieces.iter().filter(|(own, _)| own.start <= bottom && top < own.end);
            let is_cut = least.x == 0
                || top <= first_line
                || bottom + 1 >= lines
                || own.any(|&(_, last_x)| greatest.x >= last_x);
            sieve.max_pixels.is_none_or(|most| item.blob.pixels <= most)
                && !(sieve.skip_border && is_cut)
        });
        Self { pixel_size: sieve.pixel_size, ..self }
    }
}
