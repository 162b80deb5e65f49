//! The pixel count and the centroid sums of the blob in hand.

use crate::engines::blobs::shape::Shape;
use crate::geometry::bits_for;
use crate::hdl::{Layout, Part, Record, record};

const SUMMARY: &str = "\
Adds up a blob's pixels and their coordinates.

A run shows in the sums three cycles after it comes in, and the sums of another blob two.";

record! {
    #[derive(Copy)]
    pub struct Sums<'m>(shape: Shape) {
        pixels = bits_for(shape.pixels()),
        x = shape.sum_bits(shape.grid.far_corner().x),
        y = shape.sum_bits(shape.grid.far_corner().y),
    }
}

record! {
    pub struct Terms<'m> {
        /// add the run from `first` to `last` of line `y`
        adds,
        first,
        last,
        /// holds for a cycle after `adds`
        y,
        /// add `other`; never the cycle after `adds`
        absorbs,
        other: Sums<'m>,
        /// start again from zero, a cycle from now
        clears,
    }
}

record! {
    pub struct Totals<'m> {
        total: Sums<'m>,
    }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Terms<'m>, Totals<'m>> {
    Part::new("sums", SUMMARY, move |m, terms: Terms<'m>| {
        m.section("A run's x add up to its length times its middle.");
        let (total, bits) = (Sums::reg(m, "total", shape), shape.length_bits());
        let length = (terms.last.zext(bits) - terms.first.zext(bits) + 1).delayed("length");
        let wide = terms.first.width() + 1;
        let twice_middle = (terms.first.zext(wide) + terms.last.zext(wide)).delayed("twice_middle");
        let twice_x = (length * twice_middle).named("twice_x");
        let run =
            Sums { pixels: length, x: twice_x.slice(1..twice_x.width()), y: length * terms.y };
        let run = run.zip_signals(total, |own, like| own.resize(like.width()));

        m.section("Accumulate.");
        let has_run = terms.adds.delayed_reset("has_run");
        let term = run.if_else(has_run, terms.other).delayed("term");
        let has_term = (has_run | terms.absorbs).delayed_reset("has_term");
        let is_new = m.reg_reset("is_new", 1, 1);
        is_new.set(terms.clears);
        m.when(is_new, || total.set(Sums::zeros(m, shape)))
            .else_when(has_term, || total.set(total.zip_signals(term, |sum, term| sum + term)));
        Totals { total }
    })
}
