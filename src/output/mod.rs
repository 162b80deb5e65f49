//! What hullgen writes: the generated package, its settings file, and pictures.

mod answers;
pub mod blobs;
mod camera_timing;
pub mod config;
mod data_sheet;
mod drivers;
pub mod file;
pub mod folder;
pub mod measures;
mod package;
pub mod plot;
pub mod report;
mod testbench;
