//! A `build.rs` that generates a core. Copy it beside your `Cargo.toml`, and list `hullgen` under
//! `[build-dependencies]`. To try it here: `OUT_DIR=target cargo run --example build_script`.

use std::env;
use std::error::Error;
use std::path::PathBuf;

use hullgen::{Core, Resolution, Settings};

fn main() -> Result<(), Box<dyn Error>> {
    let mut settings = Settings::default();
    settings.video = Some(true);
    settings.resolution = Some(Resolution::new(640, 480)?);
    settings.name = Some("camera_hull".to_owned());

    let folder =
        PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?).join("camera_hull");
    Core::new("scanline", &settings)?.write_package(&folder)?;

    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-env=CAMERA_HULL_RTL={}", folder.join("rtl").display());
    Ok(())
}
