//! What is summed over the runs of a blob.

use super::command::Span;
use crate::engines::blobs::shape::Shape;
use crate::geometry::bits_for;
use crate::hdl::{Layout, Record, Signal, record};

record! {
    #[derive(Copy)]
    pub struct Sums<'m>(shape: Shape) {
        pixels = bits_for(shape.pixels()),
        x = bits_for(shape.power_sum(1, 0)),
        y = bits_for(shape.power_sum(0, 1)),
    }
}

record! {
    /// The first half of the work on a run: what is multiplied in the second.
    #[derive(Copy)]
    pub struct Factors<'m> {
        length,
        twice_middle,
    }
}

impl<'m> Factors<'m> {
    pub fn of(shape: Shape, Span { first, last }: Span<'m>) -> Self {
        let (bits, wide) = (shape.length_bits(), first.width() + 1);
        Self {
            length: last.zext(bits) - first.zext(bits) + 1,
            twice_middle: first.zext(wide) + last.zext(wide),
        }
    }

    /// The sums of the run, in line `y`. Its x add up to its length times its middle.
    pub fn sums(self, shape: Shape, y: Signal<'m>) -> Sums<'m> {
        let twice_x = (self.length * self.twice_middle).named("twice_x");
        let sums =
            Sums { pixels: self.length, x: twice_x.slice(1..twice_x.width()), y: self.length * y };
        sums.zip_signals(Sums::zeros(y.module(), shape), |own, like| own.resize(like.width()))
    }
}
