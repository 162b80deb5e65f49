//! A decoded image of any depth, seen as grey levels, labels and opacity.

use image::DynamicImage;

use super::colour::Chroma;
use super::samples::{Samples, as_colours, without_alpha};
use crate::geometry::{Mask, Point, Resolution};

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
    /// Whether it is the luma of a video, which has most likely been compressed on its way.
    pub video: bool,
    /// The colour, if it is stored apart from the levels.
    pub chroma: Option<Chroma>,
    /// The value of a pixel that has no data, and so is not visible.
    pub no_data: Option<f64>,
    /// The opacity from which a pixel is visible.
    pub least_opacity: f64,
    pub(super) channels: usize,
    pub(super) samples: Samples,
    /// The red, green, blue and alpha of each of 256 indices.
    palette: Option<Box<[[u8; 4]; 256]>>,
}

#[derive(Clone, Copy)]
pub struct Pixel {
    pub level: f64,
    /// The palette index, the grey level, or the colour as 0xRRGGBB.
    pub label: f64,
    /// From 0 to [`Picture::opaque`].
    pub opacity: f64,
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
            video: false,
            chroma: None,
            no_data: None,
            least_opacity: if white == Some(65535.0) { 32768.0 } else { 128.0 },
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
        let palette = Some(Box::new(std::array::from_fn(colour)));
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

    pub fn area(&self) -> usize {
        self.width as usize * self.height as usize
    }

    /// The grid of its mask, on which no side is shorter than two.
    pub fn grid(&self) -> Resolution {
        Resolution::covering([Point::new((self.width - 1) as u16, (self.height - 1) as u16)])
    }

    pub fn has_alpha(&self) -> bool {
        let is_clear = |palette: &[[u8; 4]; 256]| palette.iter().any(|colour| colour[3] < 255);
        self.channels.is_multiple_of(2) || self.palette.as_deref().is_some_and(is_clear)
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

    /// The levels, if they are stored as plain bytes and all are visible.
    #[inline]
    pub fn grey_bytes(&self) -> Option<&[u8]> {
        match (&self.samples, self.channels, &self.palette, self.no_data) {
            (Samples::Narrow(bytes), 1, None, None) => Some(bytes),
            _ => None,
        }
    }

    /// The level of the pixel that is so far along the raster, if it is visible.
    #[inline]
    pub fn level(&self, at: usize) -> Option<f64> {
        match self.grey_bytes() {
            Some(bytes) => Some(bytes[at].into()),
            None => Some(self.pixel_at(at)).filter(|pixel| pixel.visible).map(|pixel| pixel.level),
        }
    }

    /// Its red, green and blue, without any [`chroma`](Self::chroma).
    #[inline]
    pub fn colour(&self, at: usize) -> [f64; 3] {
        let channel = |index: usize| self.samples.get(at * self.channels + index);
        match &self.palette {
            Some(palette) => [0, 1, 2].map(|part| palette[channel(0) as usize][part].into()),
            None if self.coloured => [channel(0), channel(1), channel(2)],
            None => [channel(0); 3],
        }
    }

    #[inline]
    pub fn pixel(&self, x: u32, y: u32) -> Pixel {
        self.pixel_at(y as usize * self.width as usize + x as usize)
    }

    #[inline]
    fn pixel_at(&self, at: usize) -> Pixel {
        let channel = |index: usize| self.samples.get(at * self.channels + index);
        let (first, colour, opaque) = (channel(0), self.colour(at), self.opaque());
        let (level, label) = match &self.palette {
            Some(_) => (luma(colour), first),
            None if self.coloured => {
                (luma(colour), colour.iter().fold(0.0, |high, low| high * (opaque + 1.0) + low))
            }
            // Adding zero makes -0 the same label as 0.
            None => (first, first + 0.0),
        };
        let is_missing =
            Some(first) == self.no_data && (self.has_palette() || colour == [first; 3]);
        let opacity = match (&self.palette, self.channels) {
            _ if is_missing || !first.is_finite() => 0.0,
            (Some(palette), _) => palette[first as usize][3].into(),
            (None, 2 | 4) => channel(self.channels - 1),
            _ => opaque,
        };
        Pixel { level, label, opacity, visible: opacity >= self.least_opacity }
    }

    pub fn mask(&self, is_foreground: impl Fn(Pixel) -> bool) -> Mask {
        let row = |y| Vec::from_iter((0..self.width).map(|x| is_foreground(self.pixel(x, y))));
        Mask::from_rows(self.grid(), (0..self.height).map(row), |&is_set| is_set)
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

    /// Whether most pixels, and most on the border, are not visible.
    pub fn mostly_lacks_data(&self) -> bool {
        self.mostly_on_border(|pixel| !pixel.visible)
            && 2 * (0..self.area()).filter_map(|at| self.level(at)).count() < self.area()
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
