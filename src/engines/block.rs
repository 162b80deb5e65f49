//! A core as a rust-hdl block.
