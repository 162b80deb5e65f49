//! A circuit as a rust-hdl block.
