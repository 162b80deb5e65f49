//! A decoded image of any depth, seen as grey levels and opacity.

use image::{ColorType, DynamicImage};

enum Samples {
    Narrow(Vec<u8>),
    Wide(Vec<u16>),
}

pub struct Grey {
    pub width: u32,
    pub height: u32,
    /// The level of white: 255 or 65535.
    pub white: u16,
    channels: usize,
    samples: Samples,
}

#[derive(Clone, Copy)]
pub struct Pixel {
    pub level: u16,
    /// From 0 to the level of white.
    pub opacity: u16,
}

impl Grey {
    pub fn new(picture: DynamicImage) -> Self {
        let (width, height) = (picture.width(), picture.height());
        let narrow = matches!(
            picture.color(),
            ColorType::L8 | ColorType::La8 | ColorType::Rgb8 | ColorType::Rgba8
        );
        let own_channels = usize::from(picture.color().channel_count());
        let (channels, samples) = match picture {
            _ if narrow => (own_channels, Samples::Narrow(picture.into_bytes())),
            DynamicImage::ImageLuma16(buffer) => (1, Samples::Wide(buffer.into_raw())),
            DynamicImage::ImageLumaA16(buffer) => (2, Samples::Wide(buffer.into_raw())),
            DynamicImage::ImageRgb16(buffer) => (3, Samples::Wide(buffer.into_raw())),
            other => (4, Samples::Wide(other.into_rgba16().into_raw())),
        };
        Self {
            width,
            height,
            white: if narrow { u8::MAX.into() } else { u16::MAX },
            channels,
            samples,
        }
    }

    pub fn pixel(&self, x: u32, y: u32) -> Pixel {
        let start = (y as usize * self.width as usize + x as usize) * self.channels;
        let channel = |index: usize| match &self.samples {
            Samples::Narrow(samples) => u16::from(samples[start + index]),
            Samples::Wide(samples) => samples[start + index],
        };
        let level = match self.channels {
            1 | 2 => channel(0),
            _ => luma([0, 1, 2].map(channel)),
        };
        let opacity = match self.channels {
            1 | 3 => self.white,
            _ => channel(self.channels - 1),
        };
        Pixel { level, opacity }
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

    /// The lowest level in the upper half of the range.
    pub fn middle(&self) -> u16 {
        self.white / 2 + 1
    }
}

/// The Rec. 601 weights, which OpenCV and Pillow use too.
pub fn luma(colour: [u16; 3]) -> u16 {
    let [red, green, blue] = colour.map(u32::from);
    ((299 * red + 587 * green + 114 * blue + 500) / 1000) as u16
}
