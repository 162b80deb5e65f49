//! A fault must end the session, and must not outlast the next greeting.

use super::bench::Bench;
use super::{KITE, assert_hull, assert_verilog_agrees};
use crate::design::Core;
use crate::engines::testing::core;
use crate::fpga::link::frame::{self, FLAG, LONGEST_PAYLOAD};

fn small_core() -> Core {
    core("scanline --resolution 128x6")
}

/// The payload of the reply to `payload`.
fn reply(bench: &mut Bench, payload: &[u8]) -> Vec<u8> {
    bench.type_in(&frame::encode(payload));
    let line = bench.hear();
    frame::decode(&line[1..line.len() - 1]).unwrap()
}

#[test]
fn the_board_refuses_bad_frames_until_it_is_greeted_again() {
    let core = small_core();
    let mut bench = Bench::new(&core);
    let (refusal, point) = ([0], [9, 0, 3, 0, 4, 0, 0]);
    assert_eq!(reply(&mut bench, &point), refusal, "before any greeting");

    let too_long = [1; LONGEST_PAYLOAD + 1];
    for bad in [&[][..], &too_long] {
        assert_eq!(reply(&mut bench, &[0x81])[0], 0x81);
        assert_eq!(reply(&mut bench, &point), [9]);
        assert_eq!(reply(&mut bench, bad), refusal);
        assert_eq!(reply(&mut bench, &point), refusal);
    }

    reply(&mut bench, &[0x81]);
    bench.pressed = true;
    bench.hold(true, 5);
    bench.pressed = false;
    assert_eq!(reply(&mut bench, &point), refusal, "after the button");
    assert_verilog_agrees(&bench, &core);
}

#[test]
fn a_frame_may_end_at_any_byte_of_a_record() {
    let core = small_core();
    let mut bench = Bench::new(&core);
    reply(&mut bench, &[0x81]);
    for x in 0..6 {
        let record = [0x80, x, 0, 4, 0, 1];
        let (head, tail) = record.split_at(x.into());
        assert_eq!(reply(&mut bench, &[&[1], head].concat()), [1]);
        assert_eq!(reply(&mut bench, &[&[2], tail].concat()), [2, x, 0, 4, 0, 1]);
    }
    assert_verilog_agrees(&bench, &core);
}

#[test]
fn a_greeting_ends_whatever_was_left_undone() {
    let core = small_core();
    let mut bench = Bench::new(&core);
    let leftovers: [fn(&mut Bench); 6] = [
        // Half a set, and the wait for an answer that the core will never give.
        |bench| bench.type_in(&frame::encode(&[1, 0x80, 127, 0, 5, 0, 0])),
        // Half a record.
        |bench| bench.type_in(&frame::encode(&[1, 0x80, 127, 0])),
        // Half a frame.
        |bench| bench.type_in(&[FLAG, 1, 0x7d]),
        // Half a reply.
        |bench| {
            bench.type_in(&frame::encode(&[0x85]));
            bench.hold(true, 700);
        },
        // A glitch, and a break.
        |bench| bench.hold(false, 2),
        |bench| bench.hold(false, 333),
    ];
    for leave in leftovers {
        bench.session().greet().unwrap();
        leave(&mut bench);
        assert_hull(&mut bench, &core, &KITE[..3]);
    }
    assert_verilog_agrees(&bench, &core);
}
