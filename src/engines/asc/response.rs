//! What the cells tell the instruction stream. A response is the OR over all cells.

use crate::circuits::Pair;
use crate::hdl::{Signal, record};

record! {
    #[derive(Copy)]
    pub struct Response<'m> {
        /// the responder's point, where its edge starts; zero if none responds
        tail: Pair<'m>,
        /// the vertex that follows the responder
        head: Pair<'m>,
        /// the responder is a vertex
        from_vertex,
        /// the sectors about the compared point that hold a point
        occupied,
        /// the compared point is stored
        matched,
        /// and is a vertex
        matched_vertex,
        /// there is room for a point
        vacant,
        /// there is an edge of the upper hull
        upper_edge,
    }
}

record! {
    /// What a cell, or a node of the array, gives to the node above it.
    pub struct Upward<'m> {
        response: Response<'m>,
        /// of the largest angle key in here
        digit: Vec<Signal<'m>>,
        /// there is more than one edge of the upper hull
        upper_edges: Option<Signal<'m>>,
        /// the digits so far have parted one cell from all others
        is_sole: Option<Signal<'m>>,
    }
}
