//! Many keys at once, a digit at a time.

use crate::hdl::{Signal, record};

record! {
    /// What a MAXNET or a serial RANKNET compares. Keys arrive highest digit first.
    pub struct Keys<'m>((nodes, digits): (usize, usize)) {
        /// the cycle before the first digits
        restart = 1,
        /// a plane for each bit of the digit, lowest first, with a bit for each node
        digit: Vec<Signal<'m>> = (digits, nodes),
    }
}

/// The name of a wire that each of `planes` planes has.
pub fn plane_name(stem: &str, plane: usize, planes: usize) -> String {
    if planes == 1 { stem.to_owned() } else { format!("{stem}_{plane}") }
}
