//! A signal leaves no file and no process behind.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

use crate::support::{HULLGEN, Workspace};

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

fn wait_until(holds: impl Fn() -> bool) {
    let has_held = (0..6000).any(|_| {
        sleep(Duration::from_millis(10));
        holds()
    });
    assert!(has_held, "it did not happen within a minute");
}

/// Sends `signal` to hullgen alone once `is_busy`, and expects it to die of that without an error.
fn interrupt(command: &mut Command, signal: Signal, is_busy: impl Fn() -> bool) {
    let child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    wait_until(is_busy);
    kill_process(Pid::from_child(&child), signal).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.signal(), Some(signal.as_raw()));
    assert!(!String::from_utf8_lossy(&output.stderr).contains("error"), "{output:?}");
}

#[test]
fn an_unfinished_waveform_is_removed() {
    let here = Workspace::new();
    here.write("out/far.csv", "0,0\n8000,10\n10,8000\n");
    let mut sim = here.command(HULLGEN, "sim scanline --video out/far.csv --vcd out/wave.vcd");
    interrupt(&mut sim, Signal::TERM, || names(&here.path("out")).len() > 1);
    assert_eq!(names(&here.path("out")), ["far.csv"]);
}

#[test]
fn a_tool_ends_with_its_children_and_its_temporary_files() {
    let here = Workspace::new();
    let slow_tool = "#!/bin/sh\nmktemp\nsleep 600 &\necho $! > \"$PID_FILE\"\nwait\n";
    here.write("bin/iverilog", slow_tool);
    fs::set_permissions(here.path("bin/iverilog"), fs::Permissions::from_mode(0o755)).unwrap();
    fs::create_dir(here.path("tmp")).unwrap();
    here.write("pid", "");
    let path = format!("{}:{}", here.path("bin").display(), std::env::var("PATH").unwrap());

    let mut sim = here.command(HULLGEN, "sim wrap points.csv --simulator icarus");
    sim.env("PATH", path).env("TMPDIR", here.path("tmp")).env("PID_FILE", here.path("pid"));
    interrupt(&mut sim, Signal::TERM, || here.read("pid").ends_with('\n'));
    assert_eq!(names(&here.path("tmp")), [""; 0]);
    // A process that has ended, reaped or not, has no command line.
    let command_line = format!("/proc/{}/cmdline", here.read("pid").trim());
    wait_until(|| fs::read(&command_line).unwrap_or_default().is_empty());
}
