//! What the keeper is told to do with the chains of a blob.

use super::Code;
use crate::engines::blobs::shape::Shape;
use crate::hdl::{Signal, record, states};

states! {
    pub enum Op {
        /// Start its chains, with the ends of its span.
        Plant,
        /// Add the ends of its span to them.
        Extend,
        /// Merge in those of the `other` blob, which lies to its right.
        Join,
        /// Show its hull, and free them.
        Send,
        /// Free them: it is too small, or it has joined a blob that lies around it.
        Drop,
        /// Go on to the next line.
        NextLine,
        /// Have the trailer sent. Forget every chain, unless a belt goes on without a fault.
        End,
    }
}

impl Code for Op {
    const PREFIX: &str = "OP";
}

record! {
    /// The outermost pixels of a blob in the current line.
    #[derive(Copy)]
    pub struct Span<'m>(shape: Shape) {
        first = shape.grid.x_bits(),
        last = shape.grid.x_bits(),
    }
}

record! {
    /// What went wrong in a frame.
    #[derive(Copy)]
    pub struct Faults<'m>((): ()) {
        malformed = 1,
        overflowed = 1,
    }
}

record! {
    #[derive(Copy)]
    pub struct Command<'m>(shape: Shape) {
        op = Op::bits(),
        label = shape.label_bits(),
        /// the label of the blob that is taken in
        other = shape.label_bits(),
        span: Span<'m> = shape,
        /// with END
        faults: Faults<'m> = (),
        /// beats were dropped before this slice of a belt
        follows_gap: Option<Signal<'m>> = shape.on_belt(1),
    }
}
