//! The rust_hdl tests.
