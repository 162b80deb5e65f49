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
    /// What happens next, on the way from left to right along two lines.
    pub enum Meet {
        /// A run of the line above.
        Above,
        /// A run of the current line.
        Current,
        /// Both lines are over.
        LineEnd,
        /// The empty line below the frame is over. On a belt, its own last line is.
        FrameEnd,
        /// The frame is malformed, and ends here.
        Broken,
    }
}
