//! `NAME_camera`: a parallel sensor's signals as the video stream.
//!
//! The core already answers `malformed` to a line of the wrong length and to a frame that is cut
//! short. So the front end reports each fault of its own by turning it into one of those.

mod capture;
mod crossing;

use crate::error::{Error, Result};
use crate::geometry::Resolution;
use crate::hdl::{Circuit, Module, record};
use crate::protocols::Protocol;
use capture::Sensor;

pub const NAME: &str = "camera";

/// A pixel clock that rests for this many cycles of `clk` may have missed the end of its frame.
pub const LONGEST_REST: u64 = 1 << 14;

/// The most frames that are remembered while the FIFO stays full.
pub const MOST_LOST_FRAMES: u64 = 255;

/// Registers that the timing constraints name: the reset's synchroniser, and the FIFO's read port.
pub const SENSOR_RESET: &str = "sensor_rst_n";
pub const FIFO_OUTPUT: &str = "oldest";

const FORMATS: [Format; 3] = [
    Format { name: "mono", luma_byte: None },
    Format { name: "yuyv", luma_byte: Some(0) },
    Format { name: "uyvy", luma_byte: Some(1) },
];

#[derive(Clone, Copy, Debug)]
pub struct Format {
    pub name: &'static str,
    /// Which byte of a pixel to keep, if it has two.
    pub luma_byte: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub struct Camera {
    pub format: Format,
    pub resolution: Resolution,
}

record! {
    #[derive(Copy)]
    struct Pixel<'m> { level, ends_line, starts_frame }
}

impl Camera {
    pub(super) fn new(name: &str, protocol: &Protocol) -> Result<Self> {
        let format = FORMATS.into_iter().find(|format| format.name == name).ok_or_else(|| {
            Error::input(format!("{name:?} is not a camera format; use mono, yuyv or uyvy"))
        })?;
        let Some(video) = protocol.takes.video() else {
            return Err(Error::input(
                "--camera needs a core that takes video; use blobs or scanline --video, or leave it out",
            ));
        };
        if video.pixel.bytes() > 1 {
            return Err(Error::input(format!(
                "--camera {name} gives grey, and --colour takes three bytes a pixel; leave one of them out"
            )));
        }
        match video.format.lanes {
            1 => Ok(Self { format, resolution: video.format.resolution }),
            lanes => Err(Error::input(format!(
                "--camera sends one pixel a beat, and --lanes is {lanes}; use --lanes 1"
            ))),
        }
    }

    /// The pixels that the FIFO holds: a line, so that `clk` need only keep up on average.
    pub fn depth(self) -> usize {
        (self.resolution.width() as usize).next_power_of_two().clamp(64, 4096)
    }

    pub fn circuit(self) -> Result<Circuit> {
        let m = Module::new(NAME, self.summary());
        let pixel_clock = m.input("cam_pclk", 1).note("unrelated to clk; it may stop");
        let sensor = Sensor {
            vsync: m.input("cam_vsync", 1).note("a high pulse between frames"),
            href: m.input("cam_href", 1).note("high during a line"),
            data: m.input("cam_data", 8).note("sampled on the rising edge of cam_pclk"),
        };
        let output = |name, width| m.output(name, m.wire(name, width));
        let data = output("m_axis_tdata", 8).note("a pixel's brightness");
        let (valid, ready) = (output("m_axis_tvalid", 1), m.input("m_axis_tready", 1));
        let last = output("m_axis_tlast", 1).note("the last pixel of a line");
        let user = output("m_axis_tuser", 1).note("the first pixel of a frame");

        let clocks = crossing::reset(&m, pixel_clock);
        let has_rested = crossing::watchdog(clocks);
        let pixels = capture::pixels(self, clocks.sensor, sensor, has_rested);
        let pixels = crossing::fifo(clocks, pixels, self.depth());

        m.section("The video stream.");
        pixels.ready.assign(ready);
        valid.assign(pixels.valid);
        data.assign(pixels.payload.level);
        last.assign(pixels.payload.ends_line);
        user.assign(pixels.payload.starts_frame & pixels.valid);
        m.finish()
    }

    fn summary(self) -> String {
        format!(
            "Turns a parallel sensor's {} {} frames into the core's video stream. Setting up the \
             sensor is the user's job.\n\n\
             After a reset it waits for cam_vsync. It sends a frame that loses pixels with a line \
             of the wrong length, or cuts it short, so that the core answers malformed.\n\n\
             Each signal that crosses between the clocks goes from a register straight into two \
             flip-flops marked ASYNC_REG. The package's constraints/ folder bounds those paths.",
            self.resolution, self.format.name
        )
    }
}
