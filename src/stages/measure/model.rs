//! The stage's words and their cycles, from the words that it is offered.

use super::pace::Size;
use crate::engines::model::{Outlet, Sink};
use crate::geometry::Point;
use crate::protocols::{Answer, HullLayout, Role, Word};

pub struct Measuring {
    layout: HullLayout,
    /// The vertices so far.
    hull: Vec<Point>,
    outlet: Outlet,
}

impl Measuring {
    pub fn new(layout: HullLayout) -> Self {
        Self { layout, hull: Vec::new(), outlet: Outlet::default() }
    }

    /// As [`Sink::take`]. The measures keep the outlet busy, which holds the next word up.
    pub fn take(&mut self, mut word: Word, offered: u64, sink: &mut dyn Sink) -> u64 {
        self.hull.extend(word.vertex());
        if word.role != Role::LastVertex {
            return self.outlet.send(word, offered, sink);
        }
        let (hull, ends_packet) =
            (std::mem::take(&mut self.hull), std::mem::take(&mut word.beat.last));
        let taken = self.outlet.send(word, offered, sink);
        let ready = taken + Size::of(&hull).delay(hull.len() as u64);
        let words = self.layout.measure_words(&hull, ends_packet);
        self.outlet.send_all(Answer { words }, ready, sink);
        taken
    }
}
