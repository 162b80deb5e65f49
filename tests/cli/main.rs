//! Tests of the built `hullgen` binary, as a user runs it.

mod commands;
mod inputs;
mod package;
mod plots;
mod support;
