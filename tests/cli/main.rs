//! Tests of the built `hullgen` binary, as a user runs it.

mod build;
mod commands;
mod inputs;
mod link;
mod package;
mod plots;
mod project;
mod rust_hdl;
mod size;
mod support;
