//! The edge directions that a board allows, and the slopes that separate them.
