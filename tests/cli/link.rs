//! `hullgen run` over a pseudo-terminal. Its far end is the top module that `hullgen build` wrote,
//! in Verilator, or a device that is no board at all.

use std::fs;
use std::io::{ErrorKind, Read, Write};
use std::process::{Child, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use serde_json::json;
use serialport::{SerialPort, TTYPort};

use crate::support::{Finished, Workspace, project_file};

/// A pseudo-terminal, with a thread that hands what the host writes to `listener`.
struct Terminal {
    name: String,
    device_end: TTYPort,
    /// Keeps the terminal from hanging up between runs.
    _host_end: TTYPort,
    closed: Arc<AtomicBool>,
}

impl Terminal {
    /// `listener` also gets an empty slice now and then, and the means to reply.
    fn new(mut listener: impl FnMut(&[u8], &mut TTYPort) + Send + 'static) -> Self {
        let (device_end, host_end) = TTYPort::pair().unwrap();
        let closed = Arc::new(AtomicBool::new(false));
        let (mut port, is_closed) = (device_end.try_clone_native().unwrap(), closed.clone());
        port.set_timeout(Duration::from_millis(20)).unwrap();
        thread::spawn(move || {
            let mut bytes = [0; 1024];
            while !is_closed.load(Ordering::Relaxed) {
                match port.read(&mut bytes) {
                    Ok(count) => listener(&bytes[..count], &mut port),
                    Err(cause) if cause.kind() == ErrorKind::TimedOut => listener(&[], &mut port),
                    Err(_) => break,
                }
            }
        });
        Self { name: host_end.name().unwrap(), device_end, _host_end: host_end, closed }
    }

    fn run(&self, space: &Workspace, arguments: &str) -> Finished {
        space.hullgen(&format!("run {arguments} --port {}", self.name))
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.closed.store(true, Ordering::Relaxed);
    }
}

#[derive(Clone, Copy)]
enum Damage {
    Flip,
    Lose,
    Double,
    /// It becomes the flag that ends a frame.
    Flag,
    /// This byte and all after it.
    Cut,
}

/// One direction of the cable: the bytes that pass unharmed, and what happens to the next.
#[derive(Clone, Default)]
struct Wire(Arc<Mutex<Option<(usize, Damage)>>>);

impl Wire {
    fn damage(&self, plan: Option<(usize, Damage)>) {
        *self.0.lock().unwrap() = plan;
    }

    fn carry(&self, bytes: &[u8]) -> Vec<u8> {
        let mut plan = self.0.lock().unwrap();
        let carry = |&byte: &u8| match plan.take() {
            None => vec![byte],
            Some((0, Damage::Flip)) => vec![byte ^ 0x04],
            Some((0, Damage::Lose)) => vec![],
            Some((0, Damage::Double)) => vec![byte, byte],
            Some((0, Damage::Flag)) => vec![0x7e],
            Some((unharmed, damage)) => {
                *plan = Some((unharmed.saturating_sub(1), damage));
                Vec::from_iter((unharmed > 0).then_some(byte))
            }
        };
        bytes.iter().flat_map(carry).collect()
    }
}

struct VirtualBoard {
    terminal: Terminal,
    simulator: Child,
    to_board: Wire,
    to_host: Wire,
}

impl VirtualBoard {
    /// Builds `design` for the iCEBreaker, and compiles what went into its bitstream.
    fn compile(space: &Workspace, design: &str, top: &str) {
        space.hullgen(&format!("build {design} --board icebreaker --out board")).ok();
        fs::copy(project_file("testbench/board_main.cpp"), space.path("main.cpp")).unwrap();
        let options = "--cc --exe --build --prefix Vboard --x-initial unique -MAKEFLAGS OPT_FAST=-O1 -MAKEFLAGS OPT_GLOBAL=-O0";
        space
            .tool("verilator", &format!("{options} -y board/rtl -y board/board {top}.v main.cpp"))
            .ok();
    }

    /// `bit_cycles` is the host's bit time. The board's is 12.
    fn plug_in(space: &Workspace, bit_cycles: &str) -> Self {
        let mut simulator = space
            .command(space.path("obj_dir/Vboard").to_str().unwrap(), bit_cycles)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut rx, mut tx) = (simulator.stdin.take().unwrap(), simulator.stdout.take().unwrap());
        let (to_board, to_host) = (Wire::default(), Wire::default());
        let wire = to_board.clone();
        let terminal = Terminal::new(move |bytes, _| _ = rx.write_all(&wire.carry(bytes)));
        let (wire, mut port) = (to_host.clone(), terminal.device_end.try_clone_native().unwrap());
        thread::spawn(move || {
            let mut bytes = [0; 1024];
            while let Ok(count @ 1..) = tx.read(&mut bytes) {
                _ = port.write_all(&wire.carry(&bytes[..count]));
            }
        });
        Self { terminal, simulator, to_board, to_host }
    }

    /// `input` must get the hull that software finds. A busy machine may take its time.
    fn assert_right(&self, space: &Workspace, input: &str) {
        let run = self.terminal.run(space, &format!("{input} --json --timeout 60")).json();
        assert_eq!(run["hull"], space.hullgen(&format!("hull {input} --json")).json()["hull"]);
        assert_eq!(run["match"], true);
    }
}

impl Drop for VirtualBoard {
    fn drop(&mut self) {
        _ = self.simulator.kill();
        _ = self.simulator.wait();
    }
}

#[test]
fn a_built_board_answers_over_a_bad_cable_and_recovers() {
    let space = Workspace::new();
    VirtualBoard::compile(&space, "wrap --resolution 32x16 --points 5", "hull_wrap_board");
    space.write("kite.csv", "1,1\n30,2\n12,5\n14,15\n");
    space.write("dot.csv", "7,7\n");
    let board = VirtualBoard::plug_in(&space, "12");
    let run = |arguments: &str| board.terminal.run(&space, arguments);

    let text = run("kite.csv --timeout 60 --plot kite.svg").ok();
    assert!(space.read("kite.svg").contains("4 points on a 32x16 grid, 3 vertices"));
    assert!(text.starts_with("wrap --resolution 32x16 --points 5 --digits 1\n"), "{text}");
    assert!(text.contains("1,1  30,2  14,15") && text.contains("matches the model"), "{text}");
    let both = run("kite.csv dot.csv --json --timeout 60").json();
    assert_eq!(both["frames"][0]["hull"], json!([[1, 1], [30, 2], [14, 15]]));
    assert_eq!((&both["hull"], &both["engine"]), (&json!([[7, 7]]), &json!("wrap")));
    run("points.csv --timeout 60").fails(2, &["off the 32x16 grid", "the board holds wrap"]);

    // The greeting has about 8 bytes, and its reply about 60.
    for (wire, unharmed, damage, symptom) in [
        (&board.to_board, 20, Damage::Flip, "the board refused a frame"),
        (&board.to_board, 20, Damage::Lose, "the board refused a frame"),
        (&board.to_board, 20, Damage::Cut, "the board stopped replying"),
        (&board.to_board, 0, Damage::Cut, "no reply in 2s"),
        (&board.to_host, 70, Damage::Flip, "reply was damaged"),
        (&board.to_host, 70, Damage::Lose, "reply was damaged"),
        (&board.to_host, 70, Damage::Cut, "cut short"),
    ] {
        wire.damage(Some((unharmed, damage)));
        let waits = matches!(damage, Damage::Cut);
        let failed = run(if waits { "kite.csv" } else { "kite.csv --timeout 60" });
        assert_eq!(failed.stdout, "");
        failed.fails(3, &[symptom, &board.terminal.name]);
        wire.damage(None);
        board.assert_right(&space, "kite.csv");
    }

    // Each byte of the request and of the answer, and some of the identity.
    let sent = (0..40).map(|position| (&board.to_board, position));
    let received = (0..55).step_by(11).chain(55..85).map(|position| (&board.to_host, position));
    let mut errors = 0;
    for (wire, position) in sent.chain(received) {
        for damage in [Damage::Lose, [Damage::Flip, Damage::Double, Damage::Flag][position % 3]] {
            wire.damage(Some((position, damage)));
            let damaged = run("kite.csv --timeout 0.3");
            wire.damage(None);
            if damaged.status == Some(0) {
                assert_eq!(damaged.stdout, text);
            } else {
                assert_eq!((damaged.status, damaged.stdout.as_str()), (Some(3), ""));
                assert_eq!(run("kite.csv --timeout 60").ok(), text);
                errors += 1;
            }
        }
    }
    assert!(errors > 90, "{errors}");

    // A damaged greeting is sent again.
    board.to_board.damage(Some((3, Damage::Flip)));
    board.assert_right(&space, "kite.csv");

    for two_percent_off in ["11.76", "12.24"] {
        VirtualBoard::plug_in(&space, two_percent_off).assert_right(&space, "kite.csv");
    }
    let wrong_baud = VirtualBoard::plug_in(&space, "104.17");
    wrong_baud.terminal.run(&space, "kite.csv --timeout 0.2").fails(3, &["--baud"]);
}

#[test]
fn a_device_that_is_no_board_is_a_clear_error() {
    let space = Workspace::new();
    let run = |terminal: Terminal| terminal.run(&space, "points.csv --timeout 1");
    run(Terminal::new(|_, _| {})).fails(3, &["no reply in 1s at 1000000 baud", "hullgen build"]);
    run(Terminal::new(|bytes, port| _ = port.write_all(bytes))).fails(3, &["garbled"]);
    run(Terminal::new(|_, port| _ = port.write_all(b"$GPGGA,~123519,4807.038\r\n")))
        .fails(3, &["garbled"]);

    let before = space.read("points.csv");
    for port in ["unplugged", "points.csv"] {
        space.hullgen(&format!("run points.csv --port {port}")).fails(3, &[port, "serial port"]);
    }
    assert_eq!(space.read("points.csv"), before);
    for flag in ["--timeout 0", "--timeout nan", "--baud 0"] {
        space
            .hullgen(&format!("run points.csv --port unplugged {flag}"))
            .fails(2, &["invalid value"]);
    }
}

/// A frame, written from `docs/board-link.md` alone.
fn frame(payload: &[u8]) -> Vec<u8> {
    let checksum = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(payload).to_le_bytes();
    let escaped = payload.iter().chain(&checksum).flat_map(|&byte| match byte {
        0x7d | 0x7e => vec![0x7d, byte ^ 0x20],
        _ => vec![byte],
    });
    [0x7e].into_iter().chain(escaped).chain([0x7e]).collect()
}

#[test]
fn a_wrong_answer_in_an_intact_frame_is_a_mismatch() {
    let mut heard = Vec::new();
    let liar = Terminal::new(move |bytes, port| {
        heard.extend_from_slice(bytes);
        let header = match heard[..] {
            [0x7e, 0x7d, escaped, .., 0x7e] => escaped ^ 0x20,
            [0x7e, header, .., 0x7e] => header,
            _ => return,
        };
        heard.clear();
        let reply: &[u8] = match header {
            0x80.. => b"\x010.0.1 wrap --resolution 8x8 --points 4 --digits 1",
            _ => &[5, 0, 6, 0, 1],
        };
        port.write_all(&frame(&[&[header], reply].concat())).unwrap();
    });
    let space = Workspace::new();
    space.write("dot.csv", "3,4\n");
    let run = liar.run(&space, "dot.csv --timeout 60");
    assert!(run.stdout.contains("does not match the model"), "{}", run.stdout);
    run.fails(1, &["the board answers", "but the model answers", "hullgen 0.0.1 built"]);
}

#[test]
fn a_board_sends_the_blobs_that_software_finds() {
    let space = Workspace::new();
    let rows = (0..24 * 16).map(|at| if (at * at / 7 + at / 24) % 5 < 2 { "0 " } else { "255 " });
    space.write("specks.pgm", format!("P2 24 16 255 {}", rows.collect::<String>()));
    VirtualBoard::compile(&space, "blobs --resolution 24x16 --lanes 2", "hull_blobs_board");
    let board = VirtualBoard::plug_in(&space, "12");
    let input = "specks.pgm --foreground dark --min-pixels 2";
    let table = board.terminal.run(&space, &format!("{input} --timeout 60 --plot board.svg")).ok();
    assert_eq!(table.lines().count(), 1 + 7, "{table}");
    assert_eq!(table, space.hullgen(&format!("sim blobs {input}")).ok());
    assert!(space.read("board.svg").contains("id=\"numbers\""));
}
