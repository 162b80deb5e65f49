//! Rules about the project itself.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{HULLGEN, Workspace, finish, project_file};

const LAYERS: [&str; 14] = [
    "geometry",
    "hdl",
    "protocols",
    "circuits",
    "engines",
    "stages",
    "soc",
    "design",
    "cosim",
    "fpga",
    "input",
    "jobs",
    "output",
    "cli",
];

fn files_under(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = paths
        .flat_map(|path| if path.is_dir() { files_under(&path, extension) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|own| own == extension)).collect()
}

#[test]
fn imports_run_one_way() {
    for (index, layer) in LAYERS.iter().enumerate() {
        for path in files_under(&project_file("src").join(layer), "rs") {
            if !path.strip_prefix(project_file("src")).unwrap().to_string_lossy().contains("test") {
                let text = fs::read_to_string(&path).unwrap();
                let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
                for later in &LAYERS[index + 1..] {
                    assert!(
                        !product.contains(&format!("crate::{later}")),
                        "{path:?} imports {later}"
                    );
                }
            }
        }
    }
}

#[test]
fn links_in_the_docs_lead_somewhere() {
    for page in
        files_under(&project_file("docs"), "md").into_iter().chain([project_file("README.md")])
    {
        for link in fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            assert!(
                target.contains("://") || page.with_file_name(target).exists(),
                "{page:?}: {target}"
            );
        }
    }
}

#[test]
fn the_build_script_example_writes_a_core() {
    let here = Workspace::new();
    let example = Path::new(HULLGEN).with_file_name("examples").join("build_script");
    assert!(example.exists(), "build the examples with: cargo build --examples");
    let said = finish(here.command(example.to_str().unwrap(), "").env("OUT_DIR", "out"), b"").ok();
    assert!(said.contains("CAMERA_HULL_RTL=out/camera_hull/rtl"));
    assert!(here.read("out/camera_hull/rtl/camera_hull.v").contains("module camera_hull ("));
}
