//! On the pixel clock: finds the pixels, lines and frames, and spoils each frame that loses any.

use super::{Camera, MOST_LOST_FRAMES, Pixel};
use crate::geometry::bits_for;
use crate::hdl::{Domain, Record, Signal, Stream, record};

record! {
    #[derive(Copy)]
    pub struct Sensor<'m> { vsync, href, data }
}

/// A pixel that cannot wait.
struct Offer<'m> {
    valid: Signal<'m>,
    pixel: Pixel<'m>,
    /// The line must end here. The opposite `ends_line` makes its length wrong.
    is_at_edge: Signal<'m>,
}

/// A pixel that is on offer and stalled may still have its `ends_line` changed.
pub fn pixels<'m>(
    camera: Camera,
    domain: Domain<'m>,
    sensor: Sensor<'m>,
    has_rested: Signal<'m>,
) -> Stream<'m, Pixel<'m>> {
    let m = has_rested.module();
    m.section_in(domain, "The sensor's signals, registered at the pins.");
    let Sensor { vsync, href, data } = sensor.delayed("pin");
    let in_line = (href & !vsync).named("in_line");
    let (is_luma, is_spoiled) = match camera.format.luma_byte {
        None => (in_line, has_rested),
        Some(byte) => {
            let second = m.reg_reset("second_byte", 1, 0).note("of a pixel");
            second.set(in_line & !second);
            let is_luma = (in_line & if byte == 0 { !second } else { second }).named("is_luma");
            let is_spoiled = (has_rested | (second & !in_line)).named("is_spoiled");
            (is_luma, is_spoiled.note("a rest, or a line that ends in half a pixel"))
        }
    };

    m.section_in(
        domain,
        "Each pixel is held until it is known whether it ends its line. After a fault, the rest \
         of the frame is dropped.",
    );
    let overflows = m.wire("overflows", 1);
    let armed = m.reg_reset("armed", 1, 0).note("the next pixel starts a frame");
    let (in_frame, is_held) = (m.reg_reset("in_frame", 1, 0), m.reg_reset("is_held", 1, 0));
    let (level, is_first) = (m.reg("held_level", 8), m.reg("held_is_first", 1));
    let column = m.reg("held_column", camera.resolution.x_bits());
    let goes_on = (in_frame & !is_spoiled & !overflows).named("goes_on");
    let takes = (is_luma & (armed | goes_on)).named("takes");
    let valid = (is_held & (is_luma | !in_line | is_spoiled)).named("offers");
    armed.set(vsync | (armed & !takes));
    in_frame.set(takes | goes_on);
    is_held.set(takes | (is_held & !valid));
    m.when(takes, || {
        level.set(data);
        is_first.set(armed);
        column.set(is_held.mux(column + 1, 0));
    });
    let edge = m.parameter("LAST_COLUMN", column.width(), camera.resolution.far_corner().x.into());
    let is_at_edge = column.eq(edge).named("held_is_at_edge");
    let ends_line = is_spoiled.mux(!is_at_edge, !in_line).named("held_ends_line");
    let pixel = Pixel { level, ends_line, starts_frame: is_first };
    admit(domain, Offer { valid, pixel, is_at_edge }, overflows)
}

/// The register in front of the FIFO. It drives `overflows` when it cannot take the offer.
fn admit<'m>(domain: Domain<'m>, offer: Offer<'m>, overflows: Signal<'m>) -> Stream<'m, Pixel<'m>> {
    let m = overflows.module();
    m.section_in(
        domain,
        "The pixel that waits for the FIFO. If the next finds it still here, its line gets the \
         wrong length. A frame that is lost whole is counted, and is later sent as one pixel.",
    );
    let next = Stream::new("next", m.reg_reset("next_valid", 1, 0), offer.pixel.reg_like("next"));
    let next_is_at_edge = m.reg("next_is_at_edge", 1);
    let lost = m.reg_reset("lost_frames", bits_for(MOST_LOST_FRAMES), 0);
    let (has_room, owes) = ((!next.valid | next.ready).named("has_room"), lost.any().named("owes"));
    overflows.assign(offer.valid & (!has_room | owes));

    let Pixel { level, ends_line, starts_frame } = offer.pixel;
    m.when(has_room, || {
        next.valid.set(offer.valid | owes);
        let ends_line = ends_line | owes;
        next.payload.set(Pixel { level, ends_line, starts_frame: starts_frame | owes });
        next_is_at_edge.set(offer.is_at_edge);
    })
    .else_when(offer.valid & !starts_frame, || next.payload.ends_line.set(!next_is_at_edge));

    let loses = (overflows & starts_frame).named("loses_frame");
    let repays = (has_room & owes).named("repays_frame");
    m.when(loses & !repays & !lost.all(), || lost.set(lost + 1))
        .else_when(repays & !loses, || lost.set(lost - 1));
    next
}
