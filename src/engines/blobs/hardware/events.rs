//! The order in which the runs of two lines meet. It does not depend on labels.

use super::command::Span;
use super::ring::{self, Lines};
use super::runs::Token;
use super::{Code, eased};
use crate::engines::blobs::codes::{Mark, Meet};
use crate::engines::blobs::shape::Shape;
use crate::geometry::blobs::Connectivity;
use crate::hdl::{Layout, Part, Sender, Signal, Stream, record};

const SUMMARY: &str = "\
Merges the runs of the current line with those of the line above, into one event a cycle.

The runs above go first, up to the last that touches the current run. Below a frame's last line \
it adds an empty one, which finishes every blob, unless the frame is a slice of a belt. A broken frame gets one last event, and what is \
left of it is passed in silence.";

record! {
    /// What the features need to know of the current run and the latest run above.
    #[derive(Copy)]
    pub struct Contact<'m>(shape: Shape) {
        /// they are connected
        is_tied: Option<Signal<'m>> = (shape.features.perimeter || shape.features.holes).then_some(1),
        /// the run above
        passed: Option<Span<'m>> = shape.features.perimeter.then_some(shape),
        /// this event and the one before it touch only at a corner
        grazes: Option<Signal<'m>> = shape.counts_grazes().then_some(1),
    }
}

record! {
    #[derive(Copy)]
    pub struct Event<'m>(shape: Shape) {
        meets = Meet::bits(),
        /// a run of the current line ties this event to the one before it
        is_tied = 1,
        /// the first column of the current run
        start = shape.grid.x_bits(),
        /// the column after its last
        end = shape.length_bits(),
        contact: Contact<'m> = shape,
    }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Stream<'m, Token<'m>>, Stream<'m, Event<'m>>> {
    Part::new("events", SUMMARY, move |m, tokens| {
        m.section("The next token of each line.");
        let Lines { current, above } = m.instance("ring", ring::part(shape), tokens);
        let Token { mark, start, end } = current.payload;
        let is_run = Mark::None.is_in(mark).named("is_run");
        let is_broken = Mark::Broken.is_in(mark).named("is_broken");
        let has_above = m.reg_reset("has_above", 1, 0).note("this is not a frame's first line");
        let is_below = m.reg_reset("is_below", 1, 0).note("this is the line below the frame");
        let is_silent = m.reg_reset("is_silent", 1, 0).note("the frame is known to be broken");
        let has_passed = m.reg_reset("has_passed", 1, 0).note("a run of the line above was met");
        let passed_end = m.reg("passed_end", shape.length_bits()).note("the end of the latest");

        m.section("Which of them is met first.");
        let reaches = |start: Signal<'m>, end: Signal<'m>| match shape.connectivity {
            Connectivity::Eight => start.zext(end.width()).le(end),
            Connectivity::Four => start.zext(end.width()).lt(end),
        };
        let above_is_run = (has_above & Mark::None.is_in(above.payload.mark)).named("above_is_run");
        let above_is_next =
            (above_is_run & (!is_run | reaches(above.payload.start, end))).named("above_is_next");
        let ends_line = (!is_run & !above_is_run).named("ends_line");
        let ends_picture = if shape.is_continuous { is_broken } else { !Mark::LineEnd.is_in(mark) };
        let goes_below = (ends_picture & !is_below).named("goes_below");
        let events = Sender::new(m, "event", Event::zeros(m, shape));
        let meets = (current.valid & (above.valid | !has_above) & events.room).named("meets");
        above.ready.assign(meets & (above_is_next | (ends_line & has_above)));
        current.ready.assign(meets & is_run.mux(!above_is_next, ends_line & !goes_below));

        let is_tied = (is_run & has_passed & reaches(start, passed_end)).named("is_tied");
        let wanted = Contact::zeros(m, shape);
        let passed = wanted.passed.map(|_| {
            let first = m.reg("passed_start", start.width());
            m.when(meets & above_is_next, || first.set(above.payload.start));
            Span { first, last: passed_end.low(start.width()) - 1 }
        });
        let grazes = wanted.grazes.map(|_| {
            let was_grazed = m.reg_reset("was_grazed", 1, 0).note("by the run above that is next");
            let is_grazed = above.payload.start.zext(end.width()).eq(end);
            m.when(meets, || was_grazed.set(is_run & above_is_run & is_grazed));
            was_grazed | (is_run & has_passed & start.zext(end.width()).eq(passed_end))
        });
        let ends_frame = if shape.is_continuous { Mark::FrameEnd.is_in(mark) } else { is_below };
        let event = Event {
            meets: Meet::LineEnd.unless([
                (is_broken, Meet::Broken),
                (above_is_next, Meet::Above),
                (is_run, Meet::Current),
                (ends_frame, Meet::FrameEnd),
            ]),
            is_tied,
            start,
            end,
            contact: Contact { is_tied: wanted.is_tied.map(|_| is_tied), passed, grazes },
        };
        m.when(meets, || {
            m.when(!is_silent, || events.send(event));
            is_silent.set(is_broken & !(ends_line & is_below));
            m.when(above_is_next, || passed_end.set(above.payload.end));
            has_passed.set(above_is_next | (has_passed & !ends_line));
            m.when(ends_line, || {
                has_above.set(!is_below);
                is_below.set(goes_below);
            });
        });
        eased(events.stream, "spare", shape)
    })
}
