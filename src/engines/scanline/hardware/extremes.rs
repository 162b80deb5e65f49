//! One lane's table of the largest x in each row.

use crate::geometry::Resolution;
use crate::hdl::{Module, Part, Signal, record};

/// A point is written this many cycles after its row is read, so as many points are ahead of it
/// that the read does not show.
pub const WRITE_DELAY: usize = 3;

const SUMMARY: &str = "\
The largest x in each row, for one point a cycle. An entry is {seen, x}, so an empty row is zero \
and loses every comparison.

A read misses the three points before it, which are still on their way to the RAM. So a point is \
also compared with each of those, and is written only if it beats them all. Nothing is forwarded, \
and no path loops back within a cycle.";

/// For the summary of a module that uses [`is_larger`].
pub const WHY_SUBTRACT: &str = "A `*_margin` is negative where the newcomer is larger. It is a \
    subtraction because Yosys builds `>` from a carry chain and an equality test.";

/// Whether `a` is larger than `b`, as the borrow of the wire `{name}_margin`.
pub fn is_larger<'m>(name: &str, a: Signal<'m>, b: Signal<'m>) -> Signal<'m> {
    let width = a.width() + 1;
    (b.zext(width) - a.zext(width)).named(&format!("{name}_margin")).msb()
}

record! {
    pub struct Inputs<'m> {
        /// enter the point (x, y)
        valid,
        /// show row y on `stored` two cycles later, and empty it
        sweep,
        x,
        y,
    }
}

record! {
    pub struct Entry<'m> {
        stored,
    }
}

pub fn part<'m>(resolution: Resolution) -> Part<'m, Inputs<'m>, Entry<'m>> {
    Part::new("extremes", format!("{SUMMARY}\n\n{WHY_SUBTRACT}"), move |m, inputs| {
        describe(m, resolution, inputs)
    })
}

fn describe<'m>(m: &'m Module, resolution: Resolution, inputs: Inputs<'m>) -> Entry<'m> {
    let Inputs { valid, sweep, x, y } = inputs;
    m.section("The points in flight, by age.");
    let entry = m.concat([x, valid]).named("entry");
    let mut flight = vec![(entry.gated(valid), y)];
    for age in 1..=WRITE_DELAY {
        let (entry, y) = flight[age - 1];
        flight.push((entry.delayed(&format!("entry_{age}")), y.delayed(&format!("y_{age}"))));
    }
    let sweep_2 = sweep.delayed("sweep_1").delayed("sweep_2");
    let (entry_2, (entry_3, y_3)) = (flight[2].0, flight[3]);

    m.section("The RAM feeds nothing but a register.");
    let table = m.memory("largest", entry.width(), resolution.height() as usize);
    let write = m.reg("write", 1);
    table.write(write, y_3, entry_3);
    let stored = table.read("stored_1", 1, y).delayed("stored");

    m.section("Against the points ahead. A read that meets a write to its row is undefined.");
    let beats = flight[1..].iter().zip(1..).map(|(&(other, other_y), age)| {
        let wins = is_larger(&format!("age_{age}"), entry, other);
        (other_y.eq(y) & !wins).delayed(&format!("beaten_by_{age}"))
    });
    let beaten = m.or(beats).delayed("beaten");
    let collided = (write & y_3.eq(y)).delayed("collided_1").delayed("collided");

    m.section("Against the table. After a collision, the point that was written stands for it.");
    let wins = is_larger("stored", entry_2, stored);
    write.set(sweep_2 | (entry_2.msb() & !beaten & (collided | wins)));
    Entry { stored }
}
