//! Point files and images, through the command line.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::{HULLGEN, Workspace, project_file};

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
    let mut huge = File::create(workspace.path("huge.csv")).unwrap();
    huge.write_all(&b"1,2\n".repeat(1024)).unwrap();
    huge.set_len((1 << 30) + 1).unwrap();
    workspace.hullgen("hull huge.csv").fails(2, &["huge.csv", "limit of 1 GiB"]);
    workspace.hullgen("hull absent.csv").fails(2, &["cannot read absent.csv"]);
    workspace.hullgen("hull - -").fails(2, &["only once"]);
    workspace.hullgen("hull points.csv --foreground dark").fails(2, &["does not apply"]);
    workspace.hullgen("hull points.csv --columns x").fails(2, &["two different columns"]);
    workspace.write("bad.ops", "insert 1 2\r\nremove 1 2\r\n");
    workspace.hullgen("sim wrap --script bad.ops").fails(2, &["bad.ops: line 2", "remove"]);
}

/// The first and the last `count` cells of each line.
fn ends(table: &str, count: [usize; 2]) -> Vec<String> {
    let ends = |line: &str| {
        let cells: Vec<_> = line.split(',').collect();
        [&cells[..count[0]], &cells[cells.len() - count[1]..]].concat().join(",")
    };
    table.lines().map(ends).collect()
}

#[test]
fn labels_that_touch_are_blobs_of_their_own_but_not_in_the_circuit() {
    let workspace = Workspace::new();
    workspace.write("cells.pgm", "P2 6 4 255  0 0 0 0 0 0  0 5 5 2 2 2  0 5 5 2 2 2  0 0 0 0 0 0");
    let table = |flags| ends(&workspace.hullgen(&format!("blobs cells.pgm {flags}")).ok(), [2, 1]);
    assert_eq!(table(""), ["blob,pixels,label", "1,4,5", "2,6,2"]);
    assert_eq!(table("--outline corners --label 1-4"), ["blob,pixels,label", "1,6,2"]);
    assert_eq!(table("--merge-labels"), ["blob,pixels,hull", "1,10,(1 1) (5 1) (5 2) (1 2)"]);
    assert_eq!(workspace.hullgen("blobs cells.pgm --json").json()["blobs"][1]["label"], 2);

    let run = workspace.hullgen("sim blobs cells.pgm --json");
    assert!(run.stderr.contains("labels that touch merge"), "{run:?}");
    assert_eq!(run.json()["blobs"][0]["pixels"], 10);
}

const VIDEO_HEADER: &[u8] = b"YUV4MPEG2 W8 H4 F30:1 Cmono\n";

/// A frame with a line of `length` pixels.
fn video_frame(length: usize) -> Vec<u8> {
    let level = |at| if (9..9 + length).contains(&at) { 220 } else { 20 };
    b"FRAME\n".iter().copied().chain((0..32).map(level)).collect()
}

#[test]
fn a_videos_rows_come_before_its_next_frame_does() {
    let mut command = Command::new(HULLGEN);
    command
        .args(["blobs", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut camera = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let mut next_row = || ends(&lines.next().unwrap().unwrap(), [3, 0]).concat();
    camera.write_all(&[VIDEO_HEADER, &video_frame(0), &video_frame(3)].concat()).unwrap();
    assert_eq!([next_row(), next_row()], ["frame,blob,pixels", "2,1,3"]);
    camera.write_all(&video_frame(5)).unwrap();
    assert_eq!(next_row(), "3,1,5");

    // It stops when nobody reads on, though the camera is still there.
    drop(lines);
    while camera.write_all(&video_frame(2)).is_ok() {}
    let ended = child.wait_with_output().unwrap();
    assert!(ended.status.success());
    assert_eq!(String::from_utf8_lossy(&ended.stderr).lines().count(), 1);
}

#[test]
fn every_command_numbers_a_videos_frames() {
    let (workspace, video) =
        (Workspace::new(), [VIDEO_HEADER, &video_frame(3), &video_frame(5)].concat());
    workspace.write("clip.y4m", &video);
    for command in ["blobs", "hull", "sim blobs"] {
        let report = workspace.hullgen(&format!("{command} clip.y4m --json")).json();
        let first = &report["frames"][0];
        assert_eq!([&first["frame"], &first["image"]["pixels"], &report["frame"]], [1, 3, 2]);
    }
    let both = workspace.hullgen("blobs clip.y4m clip.y4m").ok();
    assert_eq!(ends(&both, [2, 0])[..3], ["input,frame", "clip.y4m,1", "clip.y4m,2"]);
    workspace.hullgen("blobs clip.y4m --plot clip.svg").fails(2, &["save one frame"]);
    workspace.write("labels.pgm", b"P2 4 3 255\n0 0 0 0 0 1 2 0 0 0 0 0\n");
    let late = workspace.hullgen("blobs clip.y4m labels.pgm");
    assert!(late.stderr.contains("without a column for labels"), "{}", late.stderr);

    let cut = workspace.piped("blobs - --json", &video[..video.len() - 1]);
    assert_eq!(serde_json::from_str::<Value>(&cut.stdout).unwrap()["frame"], 1);
    cut.fails(2, &["frame 2", "cut short"]);
}
