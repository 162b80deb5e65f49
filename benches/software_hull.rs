//! Times the two software hulls on files of little-endian `u16` pairs, for `scripts/benchmark`.
//! It prints a line for each file: the least seconds of the monotone chain and of the mean point.

use std::hint::black_box;
use std::time::{Duration, Instant};

use hullgen::{Point, convex_hull, mean_point_hull};

fn least_seconds(hull: fn(&[Point]) -> Vec<Point>, points: &[Point]) -> f64 {
    let (started, mut times) = (Instant::now(), Vec::new());
    while times.len() < 5 || started.elapsed() < Duration::from_millis(300) {
        let start = Instant::now();
        black_box(hull(black_box(points)));
        times.push(start.elapsed());
    }
    times.into_iter().min().unwrap_or_default().as_secs_f64()
}

fn main() -> std::io::Result<()> {
    for path in std::env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
        let bytes = std::fs::read(path)?;
        let point = |&[x0, x1, y0, y1]: &[u8; 4]| {
            Point::new(u16::from_le_bytes([x0, x1]), u16::from_le_bytes([y0, y1]))
        };
        let points: Vec<Point> = bytes.as_chunks().0.iter().map(point).collect();
        println!(
            "{} {}",
            least_seconds(convex_hull, &points),
            least_seconds(mean_point_hull, &points)
        );
    }
    Ok(())
}
