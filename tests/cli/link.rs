//! `hullgen run` against a simulated board, and against devices that are no board at all.

use std::io::Write;

use serde_json::json;

use crate::support::Workspace;
use crate::virtual_board::{Damage, Terminal, VirtualBoard, frame};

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
