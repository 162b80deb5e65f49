//! Draws a photograph under its mask, at no more than the size that the picture can show.

use base64::Engine;
use image::ImageEncoder;
use image::codecs::png::PngEncoder;

use super::canvas::Canvas;
use super::view::View;
use crate::error::{Error, Result};
use crate::geometry::{Point, Raster};

/// Pixels along the longer side.
const LONGEST_SIDE: u32 = 1440;

/// `photo` has one byte a pixel, or three.
pub fn draw(canvas: &mut Canvas, view: &View, photo: &Raster) -> Result<()> {
    let pitch = view.size[0].max(view.size[1]).div_ceil(LONGEST_SIDE);
    let [width, height] = view.size.map(|side| side.div_ceil(pitch));
    let far = photo.grid().far_corner();
    let pixel = |(x, y): (u32, u32)| {
        let place = |cell: u32, axis: usize, last: u16| {
            (view.origin[axis] + cell * pitch).min(last.into()) as u16
        };
        photo
            .get(Point::new(place(x, 0, far.x), place(y, 1, far.y)))
            .to_le_bytes()
            .into_iter()
            .take(photo.depth())
    };
    let bytes =
        Vec::from_iter((0..height).flat_map(|y| (0..width).map(move |x| (x, y))).flat_map(pixel));
    let (mut png, kind) = (
        Vec::new(),
        if photo.depth() == 1 { image::ColorType::L8 } else { image::ColorType::Rgb8 },
    );
    PngEncoder::new(&mut png)
        .write_image(&bytes, width, height, kind.into())
        .map_err(|cause| Error::input(format!("cannot draw the photograph: {cause}")))?;
    let area = view.area;
    canvas.add(format!(
        r#"<image id="photograph" x="{}" y="{}" width="{:.2}" height="{:.2}" preserveAspectRatio="none" image-rendering="optimizeSpeed" href="data:image/png;base64,{}"/>"#,
        area.left,
        area.top,
        area.width,
        area.height,
        base64::engine::general_purpose::STANDARD.encode(png)
    ));
    Ok(())
}
