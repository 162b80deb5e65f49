//! What the cells tell the instruction stream. Every field is the OR over all cells.

use crate::circuits::Pair;
use crate::hdl::{Signal, record};

record! {
    #[derive(Copy)]
    pub struct Response<'m> {
        /// the responder's point, where its edge starts; zero if none responds
        tail: Pair<'m>,
        /// the vertex that follows the responder
        head: Pair<'m>,
        /// the sectors about the compared point that hold a point
        occupied,
        /// the compared point is stored
        matched,
        /// and is a vertex
        matched_vertex,
        /// there is room for a point
        vacant,
    }
}

record! {
    /// What a cell, or a node of the array, gives to the node above it.
    pub struct Upward<'m> {
        response: Response<'m>,
        /// of the largest angle key in here
        digit: Vec<Signal<'m>>,
    }
}
