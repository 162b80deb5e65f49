//! The CPU's side of the benchmark: hull code that is tuned for one thread and these inputs.
//! `peers.py` builds it for the host's instruction set, so it uses no crate.
//!
//! ```text
//! tuned_hull sets   FILE POINTS HEIGHT   # pairs of little-endian u16
//! tuned_hull frames FILE WIDTH HEIGHT    # a byte a pixel
//! tuned_hull blobs  FILE WIDTH HEIGHT    # one such frame
//! ```
//!
//! It prints the mean seconds of a set or frame, for frames also those from the last line to the
//! hull, and then the first input's vertices. For blobs it prints the seconds of the frame and of
//! each line, and then for each blob its pixels, its sums and its vertices.

mod blobs;
mod chain;
mod frames;
mod linked;
mod runs;
mod sets;

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use chain::Point;

const ROUNDS: usize = 25;

/// A batch is short enough to run without a task switch in some round.
const BATCH_POINTS: usize = 20_000;
const BATCH_LINES: usize = 32;

/// The sum of each batch's least time. All other batches run between a batch's rounds, so neither
/// the branch predictor nor the near caches remember it.
fn least_seconds<T>(batches: &[T], mut time: impl FnMut(&T) -> f64) -> f64 {
    let mut least = vec![f64::INFINITY; batches.len()];
    for _ in 0..ROUNDS {
        for (least, batch) in least.iter_mut().zip(batches) {
            *least = least.min(time(batch));
        }
    }
    least.iter().sum()
}

fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

fn time_sets(bytes: &[u8], size: usize, height: usize) -> Vec<Point> {
    let points: Vec<_> = bytes.as_chunks().0.iter().copied().map(Point::from_le_bytes).collect();
    let batches: Vec<_> = points.chunks(size * BATCH_POINTS.div_ceil(size)).collect();
    let mut solver = sets::Solver::new(size, height);
    let [plain, boxed] = [false, true].map(|with_box| {
        let mut solve = |set| _ = black_box(solver.hull(set, with_box));
        least_seconds(&batches, |batch| seconds(|| batch.chunks(size).for_each(&mut solve)))
    });
    println!("{}", plain.min(boxed) / (points.len() / size) as f64);
    solver.hull(&points[..size], boxed < plain).to_vec()
}

fn time_frames(pixels: &[u8], width: usize, height: usize) -> Vec<Point> {
    let frames: Vec<_> = pixels.chunks(width * height).collect();
    let mut solver = frames::Solver::default();
    let whole = least_seconds(&frames, |frame| {
        seconds(|| {
            frame.chunks(width).for_each(|line| solver.line(line));
            black_box(solver.finish());
        })
    });
    let after_last_line = least_seconds(&frames, |frame| {
        let (before, last) = frame.split_at(frame.len() - width);
        before.chunks(width).for_each(|line| solver.line(line));
        // A line that has just arrived is in the cache.
        let last = black_box(last.to_vec());
        seconds(|| {
            solver.line(&last);
            black_box(solver.finish());
        })
    });
    println!("{} {}", whole / frames.len() as f64, after_last_line / frames.len() as f64);
    frames[0].chunks(width).for_each(|line| solver.line(line));
    solver.finish().to_vec()
}

/// The frame is the same in every round, so the caches and the branch predictor favour the CPU.
fn time_blobs(frame: &[u8], width: usize, height: usize) {
    let (mut finder, mut solver) = (runs::RunFinder::default(), blobs::Solver::default());
    // The least time of each batch of lines, and then of the empty line that ends the frame.
    let mut least_steps = |lines: usize, is_cached: bool| {
        let mut steps = vec![f64::INFINITY; height.div_ceil(lines) + 1];
        for _ in 0..ROUNDS {
            solver.start_frame();
            for (least, batch) in steps.iter_mut().zip(frame.chunks(lines * width)) {
                let copy = is_cached.then(|| black_box(batch.to_vec()));
                let batch = copy.as_deref().unwrap_or(batch).chunks(width);
                *least =
                    least.min(seconds(|| batch.for_each(|line| solver.line(finder.runs(line)))));
            }
            let last = &mut steps[height.div_ceil(lines)];
            *last = last.min(seconds(|| solver.line(&[])));
        }
        steps
    };
    let whole: f64 = least_steps(BATCH_LINES, false).iter().sum();
    // A line that has just arrived is in the cache.
    let steps = least_steps(1, true);
    println!("{whole} {}", Vec::from_iter(steps.iter().map(f64::to_string)).join(" "));
    for (record, hull) in solver.records() {
        let hull = hull.iter().map(|&vertex| format!(" {} {}", chain::x(vertex), chain::y(vertex)));
        let sums = format!("{} {}", record.twice_sum_x / 2, record.sum_y);
        println!("{} {sums}{}", record.pixels, String::from_iter(hull));
    }
}

fn print_hull(hull: &[Point]) {
    hull.iter().for_each(|&vertex| println!("{} {}", chain::x(vertex), chain::y(vertex)));
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [kind, file, size, height] = &arguments[..] else {
        return Err("usage: tuned_hull sets|frames|blobs FILE POINTS|WIDTH HEIGHT".into());
    };
    let (bytes, size, height) = (std::fs::read(file)?, size.parse()?, height.parse()?);
    match kind.as_str() {
        "sets" => print_hull(&time_sets(&bytes, size, height)),
        "frames" => print_hull(&time_frames(&bytes, size, height)),
        _ => time_blobs(&bytes, size, height),
    }
    Ok(())
}
