//! A 3x3 median filter made from a RANKNET, in front of `blobs`, which it rids of specks.
//!
//! `cargo run --example median_blobs -- DIR` cosimulates the two as one circuit, and writes its
//! Verilog into the new folder DIR.

use std::error::Error;
use std::{env, fs};

use hullgen::hdl::{AxiBeat, Circuit, Module, Part, Record, Signal, Simulator, Stream, record};
use hullgen::parts::ranknet;
use hullgen::{Core, ResetStyle, Resolution, Settings};

const WIDTH: usize = 64;
const HEIGHT: usize = 48;
const THRESHOLD: u8 = 128;

/// Of nine different values, the middle one has this rank.
const MIDDLE: u64 = 5;

type Video<'m> = Stream<'m, AxiBeat<'m>>;

record! {
    /// What travels beside the RANKNET.
    struct Window<'m> { pixels: Vec<Signal<'m>>, last, user }
}

/// A pixel leaves as the median of the 3x3 window that ends at it. So the picture moves one pixel
/// right and down, and the filter never waits for later lines. Outside the frame all is black.
fn median_filter<'m>(m: &'m Module, video: Video<'m>) -> Video<'m> {
    m.section("The whole pipeline stalls together.");
    let advance = m.wire("advance", 1);
    video.ready.assign(advance);
    let next_stage = |name: &str, valid: Signal<'m>| {
        let later = m.reg_reset(name, 1, 0);
        m.when(advance, || later.set(valid));
        later
    };

    m.section("Two lines wait in block RAM. With them, each pixel makes a column of three.");
    let lines = m.memory("lines", 16, WIDTH);
    let next_x = m.reg("next_x", lines.address_width());
    let next_rows = m.reg("next_rows", 2).note("a bit for each line above that is in the frame");
    let AxiBeat { last, user: starts_frame, .. } = video.payload;
    let x_in = starts_frame.mux(0, next_x).named("x_in");
    let rows_in = starts_frame.mux(0, next_rows).named("rows_in");
    let (beat, x, rows) = (video.payload.reg_like("beat"), x_in.reg_like("x"), m.reg("rows", 2));
    m.when(video.moves(), || {
        beat.set(video.payload);
        x.set(x_in);
        rows.set(rows_in);
        next_x.set(last.mux(0, x_in + 1));
        next_rows.set(last.mux(m.concat([m.constant(1, 1), rows_in.bit(0)]), rows_in));
    });
    let has_column = next_stage("has_column", video.valid);
    let stored = lines.read("stored", video.moves(), x_in);
    let above = |row: usize| rows.bit(row).mux(stored.slice(8 * row..8 * row + 8), 0);
    lines.write(has_column & advance, x, m.concat([beat.data, stored.slice(0..8)]));

    m.section("The window takes in a column, and starts each line empty.");
    let column = [beat.data, above(0), above(1)];
    let like = Window { pixels: vec![beat.data; 9], last: beat.last, user: beat.user };
    let mut window = like.clone().reg_like("window");
    let older = window.pixels[..6].iter().map(|&pixel| x.eq(0).mux(0, pixel));
    let moved = Window { pixels: column.into_iter().chain(older).collect(), ..like };
    m.when(has_column & advance, || window.clone().set(moved));
    let mut valid = next_stage("has_window", has_column);

    m.section("Each pixel's place breaks ties, so exactly one has the middle rank.");
    let keyed =
        (0..).zip(&window.pixels).map(|(place, &pixel)| m.concat([m.constant(4, place), pixel]));
    let ranks = ranknet::instance("ranknet", advance, &Vec::from_iter(keyed));
    for stage in 1..=ranknet::DELAY {
        let later = window.clone().reg_like(&format!("window{stage}"));
        m.when(advance, || later.clone().set(window));
        (window, valid) = (later, next_stage(&format!("has_window{stage}"), valid));
    }
    let data = m.one_hot(ranks.iter().map(|rank| rank.eq(MIDDLE)).zip(window.pixels));
    let medians =
        Stream::new("median", valid, AxiBeat { data, last: window.last, user: window.user });
    advance.assign(!valid | medians.ready);
    medians
}

/// The filter's twin, from the RANKNET's.
fn software_median(frame: &[u8]) -> Vec<u8> {
    let median = |index: usize| {
        let (x, y) = (index % WIDTH, index / WIDTH);
        let pixel = |place: usize| {
            Some(frame[y.checked_sub(place % 3)? * WIDTH + x.checked_sub(place / 3)?])
        };
        let pixels = Vec::from_iter((0..9).map(|place| pixel(place).unwrap_or(0)));
        let keys =
            Vec::from_iter((0..).zip(&pixels).map(|(place, &pixel)| u64::from(pixel) << 4 | place));
        let ranked = ranknet::ranks(&keys).into_iter().zip(pixels);
        ranked.filter(|&(rank, _)| rank == MIDDLE).map(|(_, pixel)| pixel).sum()
    };
    (0..frame.len()).map(median).collect()
}

fn joined(blobs: &Core) -> hullgen::Result<Circuit> {
    let m = Module::new("median_blobs", "A median filter, and the hull of each blob that is left.");
    let filter = Part::new("filter", "A 3x3 median filter.", median_filter);
    let filtered = m.instance("filter", filter, m.axi_input("s_axis", 8, 1).slice("pixel"));
    let controls = [
        ("threshold", m.constant(8, THRESHOLD.into())),
        ("dark", m.constant(1, 0)),
        ("min_pixels", m.constant(32, 0)),
    ];
    m.axi_output("m_axis", blobs.instance("blobs", filtered, &controls));
    m.finish()
}

/// A disc and a bar on a noisy ground, with specks.
fn picture(shift: usize) -> Vec<u8> {
    let pixel = |index: usize| {
        let (x, y, noise) = (index % WIDTH, index / WIDTH, (index * index + shift) * 7919 % 251);
        let in_disc = x.abs_diff(16 + shift).pow(2) + y.abs_diff(20).pow(2) < 120;
        let in_bar = (y + x / 2).abs_diff(60) < 4 && x > 36;
        let is_speck = (index + shift).is_multiple_of(97);
        (if in_disc || in_bar || is_speck { 190 } else { 0 } + noise / 4) as u8
    };
    (0..WIDTH * HEIGHT).map(pixel).collect()
}

/// The words that `circuit` sends for `frames`, while both of its streams stall now and then.
fn play(circuit: &Circuit, frames: &[Vec<u8>]) -> hullgen::Result<Vec<u32>> {
    let (mut simulator, pixels) = (Simulator::new(circuit), frames.concat());
    let (mut sent, mut offers, mut words) = (0, false, Vec::new());
    simulator.reset();
    for cycle in 0..3 * pixels.len() {
        offers |= sent < pixels.len() && cycle % 7 != 0;
        let takes = cycle % 5 != 0;
        simulator.drive("s_axis_tvalid", offers.into())?;
        simulator.drive("s_axis_tdata", pixels[sent % pixels.len()].into())?;
        simulator.drive("s_axis_tuser", (sent % (WIDTH * HEIGHT) == 0).into())?;
        simulator.drive("s_axis_tlast", (sent % WIDTH == WIDTH - 1).into())?;
        simulator.drive("m_axis_tready", takes.into())?;
        if offers && simulator.read("s_axis_tready")? == 1 {
            (sent, offers) = (sent + 1, false);
        }
        if takes && simulator.read("m_axis_tvalid")? == 1 {
            words.push(simulator.read("m_axis_tdata")? as u32);
        }
        simulator.tick();
    }
    Ok(words)
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = env::args().nth(1).ok_or("name a new folder for the Verilog")?;
    let mut settings = Settings::default();
    settings.resolution = Some(Resolution::new(WIDTH as u32, HEIGHT as u32)?);
    let blobs = Core::new("blobs", &settings)?;
    let circuit = joined(&blobs)?;

    let frames = [picture(0), picture(5)];
    let mask =
        |frame: &[u8]| Vec::from_iter(frame.iter().map(|&pixel| u8::from(pixel >= THRESHOLD)));
    let raw = blobs.simulate_frames(&frames.each_ref().map(|frame| mask(frame)))?;
    let clean =
        blobs.simulate_frames(&frames.each_ref().map(|frame| mask(&software_median(frame))))?;
    let expected = Vec::from_iter(clean.iter().flat_map(|frame| frame.words.clone()));
    if !clean.iter().all(|frame| frame.matches) || play(&circuit, &frames)? != expected {
        return Err("the circuit and its twins disagree".into());
    }
    for (raw, clean) in raw.iter().zip(&clean) {
        println!("{} blobs without the filter, and {} with it", raw.blobs.len(), clean.blobs.len());
    }

    fs::create_dir(&folder).map_err(|cause| format!("cannot make {folder}: {cause}"))?;
    for file in circuit.verilog(ResetStyle::SyncHigh)? {
        fs::write(format!("{folder}/{}", file.file_name()), file.text)?;
    }
    println!("The circuit matches its twins on {} words. Wrote {folder}.", expected.len());
    Ok(())
}
