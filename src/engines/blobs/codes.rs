//! What the stages tell each other. The circuit and the model both use these.

use crate::hdl::states;

states! {
    /// What follows the runs of a line.
    pub enum Mark {
        /// Nothing yet: this is a run.
        None,
        LineEnd,
        FrameEnd,
        /// The frame is malformed, and ends here.
        Broken,
    }
}

states! {
    /// What the labeller has the keeper do with the blob in hand.
    pub enum Op {
        /// Count a run of this line.
        Add,
        /// Take in a blob of the line above, which starts to the right of the one in hand.
        Inherit,
        /// Take in a suspended blob, which starts to its left.
        Resume,
        /// Put it away while the blobs inside it have their turn.
        Suspend,
        /// It has no more runs in this line: extend its chains, and put it away.
        Close,
        /// It has no run in this line, so it is finished.
        Send,
        NextLine,
        /// Send the trailer, and forget every open blob.
        End,
    }
}
