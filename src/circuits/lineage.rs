//! Follows one line of mothers and daughters until it reaches the point where it stops.

use crate::hdl::{Module, Signal};

/// The events that move a lineage on. All numbers are those of points.
pub struct Events<'m> {
    /// Starts the line at `first`.
    pub start: Signal<'m>,
    pub first: Signal<'m>,
    /// The middle layer has chosen `winner` as the daughter.
    pub chosen: Signal<'m>,
    pub winner: Signal<'m>,
}

/// One cycle after an event, the daughter is `born`. A first mother is born of herself.
pub struct Lineage<'m> {
    /// With an event: the point whose coordinates are needed in the next cycle.
    pub wanted: Signal<'m>,
    pub born: Signal<'m>,
    pub mother: Signal<'m>,
    pub daughter: Signal<'m>,
}

impl<'m> Lineage<'m> {
    pub fn new(m: &'m Module, events: Events<'m>) -> Self {
        let Events { start, first, chosen, winner } = events;
        let wanted = start.mux(first, winner).named("wanted");
        let born = (start | chosen).delayed_reset("born").note("links mother to daughter");
        let mother = m.reg("mother", first.width());
        let daughter = m.reg("daughter", first.width());
        m.when(start | chosen, || {
            mother.set(start.mux(first, daughter));
            daughter.set(wanted);
        });
        Self { wanted, born, mother, daughter }
    }
}
