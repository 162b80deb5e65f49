//! What hullgen writes: the generated package, its settings file, and pictures.

pub mod blobs;
pub mod config;
mod data_sheet;
pub mod file;
pub mod folder;
pub mod measures;
mod package;
pub mod plot;
pub mod report;
mod testbench;
