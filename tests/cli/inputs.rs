//! Point files and images, through the command line.

use std::fs::{self, File};

use serde_json::json;

use crate::support::{Workspace, project_file};

#[test]
fn a_spreadsheet_export_reads_like_the_clean_file() {
    let workspace = Workspace::new();
    let clean = workspace.hullgen("hull points.csv --json").json();
    let rows = workspace.read("points.csv").replace(',', ";").replace('\n', ";\r\n");
    let export = format!("\u{feff}Bohrlöcher;;\r\n;;\r\n{rows}");
    let bytes: Vec<u8> = export.encode_utf16().flat_map(u16::to_le_bytes).collect();

    let run = workspace.piped("hull - --json", &bytes);
    assert!(run.stderr.contains("standard input: skipped 1 line above the points"), "{run:?}");
    let exported = run.json();
    assert_eq!((&exported["hull"], &exported["points"]), (&clean["hull"], &json!(24)));
}

#[test]
fn hulls_printed_as_text_or_json_read_back() {
    let workspace = Workspace::new();
    let hull = &workspace.hullgen("hull points.csv --json").json()["hull"];
    for flag in ["", "--json"] {
        let printed = workspace.hullgen(&format!("hull points.csv {flag}")).ok();
        assert_eq!(&workspace.piped("hull - --json", printed.as_bytes()).json()["hull"], hull);
    }
}

#[test]
fn the_hardware_answers_in_the_files_own_units() {
    let (workspace, text) = (Workspace::new(), b"0.25,-1.5\n3,2\n1,1\n-1,4.75\n");
    let refusal = ["standard input: line 1", "0.25", "--scale 100"];
    workspace.piped("sim wrap -", text).fails(2, &refusal);

    let run = workspace.piped("sim wrap - --scale 100 --json", text);
    assert!(run.stderr.contains("shifted the points by (100, 150)"), "{run:?}");
    assert_eq!(run.json()["hull"], json!([[-1, 4.75], [0.25, -1.5], [3, 2]]));
}

#[test]
fn an_image_reports_its_selection_whatever_its_name() {
    let workspace = Workspace::new();
    fs::copy(project_file("tests/data/shape/palette.png"), workspace.path("shape.csv")).unwrap();
    let run = workspace.hullgen("sim wrap shape.csv --json");
    assert!(run.stderr.contains("dark (grey below threshold 128) selects 3 of 5x4"), "{run:?}");
    let report = run.json();
    assert_eq!(report["image"], json!({"foreground": "dark", "threshold": 128, "pixels": 3}));
    assert_eq!(report["hull"], json!([[1, 1], [2, 1], [3, 2]]));
    assert_eq!(workspace.hullgen("hull shape.csv --foreground light --json").json()["points"], 17);
}

#[test]
fn labels_are_listed_and_picked() {
    let workspace = Workspace::new();
    fs::copy(project_file("tests/data/labels/palette.png"), workspace.path("mask.png")).unwrap();
    let run = workspace.hullgen("sim scanline mask.png --label 3 --json");
    assert!(run.stderr.contains("2 labels on it: 1 (4 pixels), 3 (4 pixels)"), "{run:?}");
    assert_eq!(run.json()["hull"], json!([[5, 3], [6, 3], [6, 4], [5, 4]]));
    workspace.hullgen("hull mask.png --label 3 --threshold 9").fails(2, &["cannot be used with"]);
    workspace.hullgen("hull mask.png --label cat").fails(2, &["by number or colour"]);
}

#[test]
fn a_folder_plays_as_frames_in_natural_order() {
    let workspace = Workspace::new();
    workspace.write("video/10.pbm", "P1 3 3 000 000 001");
    workspace.write("video/9.pbm", "P1 3 3 010 000 000");
    let frames = &workspace.hullgen("hull video --json").json()["frames"];
    assert_eq!([&frames[0]["hull"], &frames[1]["hull"]], [&json!([[1, 0]]), &json!([[2, 2]])]);
}

#[test]
fn what_cannot_be_read_is_named() {
    let workspace = Workspace::new();
    File::create(workspace.path("huge.csv")).unwrap().set_len((1 << 30) + 1).unwrap();
    workspace.hullgen("hull huge.csv").fails(2, &["huge.csv", "limit of 1 GiB"]);
    workspace.hullgen("hull absent.csv").fails(2, &["cannot read absent.csv"]);
    workspace.hullgen("hull - -").fails(2, &["only once"]);
    workspace.hullgen("hull points.csv --foreground dark").fails(2, &["does not apply"]);
    workspace.hullgen("hull points.csv --columns x").fails(2, &["two different columns"]);
    workspace.write("bad.ops", "insert 1 2\r\nremove 1 2\r\n");
    workspace.hullgen("sim wrap --script bad.ops").fails(2, &["bad.ops: line 2", "remove"]);
}
