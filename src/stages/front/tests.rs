use fastrand::Rng;

use crate::cosim::Backend;
use crate::design::Core;
use crate::engines::testing::{assert_lints_clean, assert_verifies, core, play};
use crate::geometry::blobs::{Connectivity, Outline, find_blobs};
use crate::geometry::{Point, Raster};
use crate::protocols::blobs::packet;
use crate::protocols::video::Scene;
use crate::protocols::{Control, Request};

fn scene(core: &Core, depth: usize, pixel: impl FnMut(Point) -> u32) -> Scene {
    Scene::new(Raster::from_fn(core.settings().grid(), depth, pixel))
}

/// The box and the pixels of each blob, by the rule alone.
fn found(core: &Core, scene: &Scene) -> Vec<([u16; 4], u64)> {
    let mask = core.design.protocol().takes.video().unwrap().foregrounds([scene]).next().unwrap();
    let blobs = find_blobs(&mask, Connectivity::Eight, Outline::Centres);
    let corners = |[low, high]: [Point; 2]| [low.x, low.y, high.x, high.y];
    blobs.map(|blob| (corners(blob.bounds), blob.pixels)).collect()
}

/// Boxes `(left, top, right, bottom, contrast)` under `light`, with noise of 6 and a threshold of 24.
fn boxes(core: &Core, light: impl Fn(Point) -> i32, boxes: &[([u16; 4], i32)]) -> Scene {
    let mut rng = Rng::with_seed(1);
    let level = |at: Point| {
        let holds = |[left, top, right, bottom]: [u16; 4]| {
            (left..=right).contains(&at.x) && (top..=bottom).contains(&at.y)
        };
        let contrast: i32 = boxes.iter().filter(|own| holds(own.0)).map(|own| own.1).sum();
        (light(at) + contrast + rng.i32(-6..=6)) as u32
    };
    scene(core, 1, level).with(Control::Threshold, 24u8)
}

fn whole(area @ [left, top, right, bottom]: [u16; 4]) -> ([u16; 4], u64) {
    (area, u64::from(right - left + 1) * u64::from(bottom - top + 1))
}

#[test]
fn every_line_length_and_number_of_lanes_matches_the_model() {
    for flags in [
        "2x5 --lanes 2 --background",
        "6x9 --lanes 2 --background --colour",
        "7x9 --background",
        "8x9 --background",
        "36x8 --lanes 4 --background",
        "64x6 --lanes 8 --background --colour",
        "43x7 --background",
        "20x8 --lanes 2 --background --continuous",
        "4x128 --background --colour --continuous",
        "8x6 --lanes 4 --colour --measure",
    ] {
        assert_verifies(&core(&format!("blobs --resolution {flags}")), Backend::Builtin, 24);
    }
}

#[test]
fn the_verilog_is_clean_and_has_no_unknown_bits() {
    for flags in ["2x4 --lanes 2 --background", "20x4 --lanes 2 --background --colour --continuous"]
    {
        let core = core(&format!("blobs --resolution {flags}"));
        assert_lints_clean(&core);
        assert_verifies(&core, Backend::Icarus, 6);
    }
}

#[test]
fn the_stages_take_a_beat_on_every_cycle_and_only_delay_the_answer() {
    let cycles = |flags: &str| {
        let core = core(&format!("blobs --resolution 64x12 --lanes 2{flags}"));
        let square = [(9, 3), (10, 3), (9, 4), (10, 4)].map(Point::from);
        let cycles = core.simulate(&square).unwrap().cycles;
        assert_eq!(cycles.total - cycles.latency, 32 * 12, "{flags}");
        cycles.latency
    };
    let added = [" --colour", " --background", " --colour --background"]
        .map(|flags| cycles(flags) - cycles(""));
    assert_eq!(added, [3, 4, 7]);
}

#[test]
fn a_level_is_the_weighted_sum_over_64_rounded_down_and_clamped() {
    let core = core("blobs --resolution 2x2 --colour");
    let cases: [([i8; 3], [u8; 3], u8); 6] = [
        ([19, 38, 7], [200, 100, 50], 124),
        ([64, -32, -32], [200, 100, 51], 124),
        ([64, -32, -32], [10, 100, 50], 0),
        ([127, 127, 127], [255; 3], 255),
        ([-128, -128, -128], [255; 3], 0),
        ([0, 0, 127], [0, 0, 128], 254),
    ];
    for (weights, bytes, level) in cases {
        let packed = |[a, b, c]: [u8; 3]| u32::from_le_bytes([a, b, c, 0]);
        let flat = scene(&core, 3, |_| packed(bytes))
            .with(Control::Weights, packed(weights.map(|own| own as u8)));
        let is_lit = |threshold: u8| {
            let request = Request::new(flat.clone().with(Control::Threshold, threshold));
            play(&core, vec![request]).answers[0].words.len() > 1
        };
        assert!(is_lit(level) && (level == 255 || !is_lit(level + 1)), "{weights:?} {bytes:?}");
    }
}

#[test]
fn in_even_light_an_object_of_any_height_stays_whole() {
    let core = core("blobs --resolution 160x3000 --background");
    for contrast in [40, 72, 180] {
        let tall = [30, 8, 129, 2990];
        assert_eq!(
            found(&core, &boxes(&core, |_| 50, &[(tall, contrast)])),
            [whole(tall)],
            "{contrast}"
        );
    }
}

#[test]
fn an_object_on_the_first_line_is_found_from_the_second() {
    let core = core("blobs --resolution 640x60 --background");
    for left in (1..512 - 64).step_by(37) {
        let scene = boxes(&core, |at| 40 + i32::from(at.x) / 8, &[([left, 0, left + 126, 40], 72)]);
        assert_eq!(found(&core, &scene), [whole([left, 1, left + 126, 40])]);
    }
}

#[test]
fn a_ramp_or_a_vignette_or_a_short_shadow_is_no_object() {
    let core = core("blobs --resolution 640x480 --background");
    let lights: [fn(Point) -> i32; 3] = [
        |at| 70 + i32::from(at.x) / 6,
        |at| 170 - i32::from(at.y) / 5,
        |at| 170 - (at.squared_distance(Point::new(320, 240)) / 1600) as i32,
    ];
    let (shadow, part) = ([100, 100, 300, 111], [150, 200, 250, 260]);
    for light in lights {
        assert_eq!(found(&core, &boxes(&core, light, &[(shadow, -60), (part, 72)])), [whole(part)]);
    }
}

#[test]
fn dark_objects_are_found_as_light_ones_are() {
    let core = core("blobs --resolution 96x40 --lanes 4 --background");
    let light = boxes(&core, |at| 40 + i32::from(at.x), &[([20, 9, 50, 30], 72)]);
    let dark = light.mapped(1, |_, level| 255 - level).with(Control::Dark, true);
    let answers = play(&core, [light, dark].map(Request::new).into()).answers;
    assert_eq!(answers[0], answers[1]);
    assert_eq!(answers[0].words[1].beat.word(), 31 * 22);
}

#[test]
fn on_a_belt_the_estimate_crosses_each_seam_and_gets_over_a_step_in_the_light() {
    let core = core("blobs --resolution 16x64 --background --continuous");
    let slice = |level: &dyn Fn(Point) -> u32| scene(&core, 1, level).with(Control::Threshold, 4u8);
    let bar = |lines: std::ops::Range<u16>| {
        slice(&|at| 50 + 12 * u32::from((5..9).contains(&at.x) && lines.contains(&at.y)))
    };
    let answers = play(&core, [bar(60..64), bar(0..3)].map(Request::new).into()).answers;
    let [blob] = &packet::records(&answers[1])[..] else { panic!("{answers:?}") };
    assert_eq!((blob.bounds, blob.pixels), ([(5, 60), (8, 66)].map(Point::from), 28));

    let belt = [vec![slice(&|_| 50)], vec![slice(&|_| 62); 30]].concat();
    let protocol = core.design.protocol();
    let lit =
        Vec::from_iter(protocol.takes.video().unwrap().foregrounds(&belt).map(|mask| mask.count()));
    assert_eq!((&lit[1..5], lit[30]), (&[16 * 64; 4][..], 0));
}
