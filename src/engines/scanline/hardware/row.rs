//! What both kinds of input are reduced to: the two ends of each row, top row first.

use crate::circuits::Pair;
use crate::hdl::{Stream, record};

record! {
    /// One row of a request. A request's last row is always sent, even with neither end.
    #[derive(Copy)]
    pub struct Row<'m> {
        y,
        left,
        right,
        has_left,
        has_right,
        /// the request's last row
        last,
        /// on the last row: answer with the fault instead of a hull
        faulty,
    }
}

record! {
    /// A front end cannot wait, so it stops early, while the queue still has room.
    pub struct Put<'m> {
        valid,
        row: Row<'m>,
    }
}

record! {
    /// One side's end of a row. On the left, x is complemented.
    #[derive(Copy)]
    pub struct End<'m> {
        point: Pair<'m>,
        /// the row has an end on this side
        present,
        /// closes the request
        last,
        /// with `last`: answer with the fault instead of a hull
        faulty,
    }
}

record! {
    /// Both chains must be offered a request's first end on the same cycle.
    pub struct Sides<'m> {
        right: Stream<'m, End<'m>>,
        left: Stream<'m, End<'m>>,
    }
}
