//! What both kinds of input are reduced to: the two ends of each row, top row first.

use crate::hdl::record;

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
