//! A decoded image of any depth, seen as grey levels, labels and opacity.

use image::DynamicImage;
use image::metadata::Orientation;

use super::samples::Samples;
use crate::error::{Error, Result};
use crate::geometry::Resolution;
use crate::input::limits;

pub struct Picture {
    pub width: u32,
    pub height: u32,
    /// The level of white, where there is one: 255, 65535, or 1 for fractions.
    pub white: Option<f64>,
    /// Whether every level is a whole number.
    pub whole: bool,
    /// Whether any pixel is not grey.
    pub coloured: bool,
    /// Whether small differences of level are compression noise.
    pub lossy: bool,
    channels: usize,
    samples: Samples,
    /// The level and the opacity of each of 256 indices.
    palette: Option<Vec<[f64; 2]>>,
}

#[derive(Clone, Copy)]
pub struct Pixel {
    pub level: f64,
    /// The palette index, the grey level, or the colour as 0xRRGGBB.
    pub label: f64,
    /// From 0 to [`Picture::opaque`].
    pub opacity: f64,
    /// At least half opaque.
    pub visible: bool,
}

impl Picture {
    /// `channels` are grey or RGB, and then perhaps alpha.
    pub fn new((width, height): (u32, u32), channels: usize, samples: Samples) -> Self {
        let (channels, samples) = match samples {
            Samples::Real(values) if channels == 2 => (1, without_alpha(&values)),
            Samples::Real(values) if channels > 2 => (channels, as_colours(&values)),
            samples => (channels, samples),
        };
        let (white, whole) = match &samples {
            Samples::Narrow(_) => (Some(255.0), true),
            Samples::Wide(_) => (Some(65535.0), true),
            Samples::Real(values) => {
                let finite = || values.iter().filter(|value| value.is_finite());
                let whole = finite().all(|value| value.fract() == 0.0);
                ((!whole && finite().all(|v| (0.0..=1.0).contains(v))).then_some(1.0), whole)
            }
        };
        let mut starts = (0..width as usize * height as usize).map(|pixel| pixel * channels);
        let coloured = channels > 2
            && starts.any(|at| (1..3).any(|part| samples.get(at + part) != samples.get(at)));
        Self {
            width,
            height,
            white,
            whole,
            coloured,
            lossy: false,
            channels,
            samples,
            palette: None,
        }
    }

    /// An index past the end of the RGBA `colours` is black.
    pub fn indexed(size: (u32, u32), indices: Vec<u8>, colours: &[[u8; 4]]) -> Self {
        let colour = |index: usize| colours.get(index).copied().unwrap_or([0, 0, 0, 255]);
        let is_grey = |[red, green, blue, _]: [u8; 4]| red == green && green == blue;
        let coloured = indices.iter().any(|&index| !is_grey(colour(index.into())));
        let palette = (0..256).map(|index| {
            let [red, green, blue, alpha] = colour(index).map(f64::from);
            [luma([red, green, blue]), alpha]
        });
        let palette = Some(palette.collect());
        Self { coloured, palette, ..Self::new(size, 1, Samples::Narrow(indices)) }
    }

    pub fn of(image: DynamicImage) -> Self {
        let size = (image.width(), image.height());
        let channels = usize::from(image.color().channel_count());
        let (channels, samples) = match image {
            _ if usize::from(image.color().bytes_per_pixel()) == channels => {
                (channels, Samples::Narrow(image.into_bytes()))
            }
            DynamicImage::ImageLuma16(buffer) => (1, Samples::Wide(buffer.into_raw())),
            DynamicImage::ImageLumaA16(buffer) => (2, Samples::Wide(buffer.into_raw())),
            DynamicImage::ImageRgb16(buffer) => (3, Samples::Wide(buffer.into_raw())),
            other => (4, Samples::Wide(other.into_rgba16().into_raw())),
        };
        Self::new(size, channels, samples)
    }

    pub fn upright(self, orientation: Orientation) -> Self {
        let (transposed, from_right, from_bottom) = match orientation {
            Orientation::NoTransforms => return self,
            Orientation::FlipHorizontal => (false, true, false),
            Orientation::Rotate180 => (false, true, true),
            Orientation::FlipVertical => (false, false, true),
            Orientation::Rotate90FlipH => (true, false, false),
            Orientation::Rotate90 => (true, false, true),
            Orientation::Rotate270FlipH => (true, true, true),
            Orientation::Rotate270 => (true, true, false),
        };
        let (columns, rows) = (self.width as usize, self.height as usize);
        let (width, height) = if transposed { (rows, columns) } else { (columns, rows) };
        let samples = self.samples.gathered([height, width, self.channels], |[y, x, channel]| {
            let (x, y) = if transposed { (y, x) } else { (x, y) };
            let x = if from_right { columns - 1 - x } else { x };
            let y = if from_bottom { rows - 1 - y } else { y };
            (y * columns + x) * self.channels + channel
        });
        Self { width: width as u32, height: height as u32, samples, ..self }
    }

    pub fn has_palette(&self) -> bool {
        self.palette.is_some()
    }

    /// Whether the samples are plain numbers, of which only `NaN` is transparent.
    pub fn is_real(&self) -> bool {
        matches!(self.samples, Samples::Real(_))
    }

    /// The highest opacity.
    pub fn opaque(&self) -> f64 {
        if matches!(self.samples, Samples::Wide(_)) { 65535.0 } else { 255.0 }
    }

    #[inline]
    pub fn pixel(&self, x: u32, y: u32) -> Pixel {
        let start = (y as usize * self.width as usize + x as usize) * self.channels;
        let channel = |index: usize| self.samples.get(start + index);
        let (first, opaque) = (channel(0), self.opaque());
        let (level, label) = match &self.palette {
            Some(palette) => (palette[first as usize][0], first),
            None if self.coloured => {
                let colour = [first, channel(1), channel(2)];
                (luma(colour), colour.iter().fold(0.0, |high, low| high * (opaque + 1.0) + low))
            }
            // Adding zero makes -0 the same label as 0.
            None => (first, first + 0.0),
        };
        let opacity = match (&self.palette, self.channels) {
            (Some(palette), _) => palette[first as usize][1],
            (None, 2 | 4) => channel(self.channels - 1),
            _ if first.is_finite() => opaque,
            _ => 0.0,
        };
        Pixel { level, label, opacity, visible: 2.0 * opacity > opaque }
    }

    /// Every position, in raster order.
    pub fn positions(&self) -> impl Iterator<Item = (u32, u32)> + use<> {
        let width = self.width;
        (0..self.height).flat_map(move |y| (0..width).map(move |x| (x, y)))
    }

    /// The pixels of the four edges.
    pub fn border(&self) -> impl Iterator<Item = Pixel> {
        let (right, bottom) = (self.width - 1, self.height - 1);
        let rows = (0..=right).flat_map(move |x| [(x, 0), (x, bottom)]);
        let columns = (1..bottom).flat_map(move |y| [(0, y), (right, y)]);
        rows.chain(columns).map(|(x, y)| self.pixel(x, y))
    }

    pub fn mostly_on_border(&self, test: impl Fn(&Pixel) -> bool) -> bool {
        2 * self.border().filter(test).count() > self.border().count()
    }
}

/// The Rec. 601 weights, which OpenCV and Pillow use too.
fn luma(colour: [f64; 3]) -> f64 {
    let [red, green, blue]: [u32; 3] = colour.map(|part| part as u32);
    f64::from((299 * red + 587 * green + 114 * blue + 500) / 1000)
}

fn without_alpha(values: &[f64]) -> Samples {
    let (pixels, _) = values.as_chunks();
    let opaque = pixels.iter().fold(1.0, |most, &[_, alpha]| f64::max(most, alpha));
    let level = |&[level, alpha]: &[f64; 2]| if 2.0 * alpha > opaque { level } else { f64::NAN };
    Samples::Real(pixels.iter().map(level).collect())
}

/// Bytes in a wider type stay as they are; anything else is stretched to 16 bits.
fn as_colours(values: &[f64]) -> Samples {
    let top = values.iter().copied().filter(|value| value.is_finite()).fold(1.0, f64::max);
    if top > 1.0 && values.iter().all(|&value| value == f64::from(value as u8)) {
        return Samples::Narrow(values.iter().map(|&value| value as u8).collect());
    }
    Samples::Wide(values.iter().map(|value| (value / top * 65535.0).round() as u16).collect())
}

pub fn check_size(width: u64, height: u64, bytes_per_pixel: u64) -> Result<(u32, u32)> {
    let pixels = width.saturating_mul(height);
    if (1..=limits::PIXELS).contains(&pixels)
        && width.max(height) <= u64::from(Resolution::LONGEST_SIDE)
        && pixels.saturating_mul(bytes_per_pixel) <= limits::DECODED_BYTES
    {
        return Ok((width as u32, height as u32));
    }
    Err(Error::input(format!(
        "a {width}x{height} image is outside the limits of 1 to {} pixels a side, {} pixels in all and 1 GiB decoded; crop or shrink it",
        Resolution::LONGEST_SIDE,
        limits::PIXELS
    )))
}
