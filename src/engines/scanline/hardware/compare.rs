//! Comparisons, and trees of them.

use crate::hdl::{Part, Record, Signal, record};

/// Whether `a` is larger than `b`, as the borrow of the wire `{name}_margin`. Yosys would build `>`
/// from a carry chain and an equality test, which is larger and slower.
pub fn is_larger<'m>(name: &str, a: Signal<'m>, b: Signal<'m>) -> Signal<'m> {
    let width = a.width() + 1;
    let margin = (b.zext(width) - a.zext(width)).named(&format!("{name}_margin"));
    margin.note("its borrow is a smaller comparator than `>`").msb()
}

/// The cycles that a [`tournament`] of `entrants` takes.
pub fn levels(entrants: usize) -> usize {
    entrants.next_power_of_two().ilog2() as usize
}

/// A tree with a register at each level. `wins(name, a, b)` says whether the later `a` beats `b`.
pub fn tournament<'m, T: Record<'m> + Copy>(
    stem: &str,
    mut entrants: Vec<T>,
    wins: impl Fn(&str, T, T) -> Signal<'m>,
) -> T {
    for level in 1..=levels(entrants.len()) {
        let winners = entrants.chunks(2).enumerate().map(|(index, pair)| {
            let name = format!("{stem}_{level}_{index}");
            let winner = match *pair {
                [earlier, later] => later.if_else(wins(&name, later, earlier), earlier),
                _ => pair[0],
            };
            winner.delayed(&name)
        });
        entrants = winners.collect();
    }
    entrants[0]
}

record! {
    pub struct Values<'m> {
        /// one from each lane
        values,
    }
}

record! {
    pub struct Largest<'m> {
        largest,
    }
}

pub fn largest<'m>(lanes: usize) -> Part<'m, Values<'m>, Largest<'m>> {
    let summary = format!("The largest of {lanes} values, {} cycles later.", levels(lanes));
    Part::new("largest", summary, move |_, Values { values }| Largest {
        largest: tournament("larger", values.fields(values.width() / lanes), is_larger),
    })
}
