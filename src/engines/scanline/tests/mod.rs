mod points;
mod video;

use proptest::prelude::*;

use super::{KIND, Scanline};
use crate::cosim::stimulus;
use crate::cosim::{Backend, Outcome};
use crate::design::Core;
use crate::engines::testing::{assert_hull, assert_lints_clean, assert_verifies, core, play};
use crate::engines::{Case, Engine, Settings, Workload};
use crate::geometry::bound::{collapsing_chain, large_polygon, lopsided_polygon, most_vertices};
use crate::geometry::shapes;
use crate::geometry::{Mask, Point, Resolution, convex_hull, from_smallest};
use crate::protocols::sets::PointSet;
use crate::protocols::video::{Flaw, Scene};
use crate::protocols::{Answer, Request, Status};
use crate::testing::{point_sets, seeded};

fn scanline(flags: &str) -> (Core, Resolution) {
    let core = core(&format!("scanline {flags}"));
    let grid = core.settings().grid();
    (core, grid)
}

fn mirrored(grid: Resolution, points: &[Point]) -> Vec<Point> {
    points.iter().map(|point| Point::new(grid.far_corner().x - point.x, point.y)).collect()
}

fn latencies(outcome: &Outcome) -> Vec<u64> {
    outcome.timings.iter().map(|timing| timing.cycles().latency).collect()
}

fn worst_latency(core: &Core) -> u64 {
    core.design.engine.estimate(Workload { points: 1, vertices: 1 }, Case::Worst).latency
}

#[test]
fn the_verilog_has_no_unknown_bits() {
    for flags in
        ["--video --resolution 12x9 --lanes 2", "--resolution 20x11 --lanes 3", "--resolution 9x6"]
    {
        assert_verifies(&scanline(flags).0, Backend::Icarus, 16);
    }
}

#[test]
fn the_verilog_is_clean_at_the_extremes() {
    for flags in [
        "--video --resolution 2x2 --lanes 2 --reset async-low",
        "--video --resolution 65536x65536 --lanes 8 --reset sync-low",
        "--video --resolution 3x5",
        "--resolution 2x2 --reset sync-low",
        "--resolution 2x3 --lanes 2",
        "--resolution 2x8 --lanes 16",
        "--resolution 65536x65536 --lanes 3 --reset async-low",
    ] {
        assert_lints_clean(&scanline(flags).0);
    }
}

#[test]
fn a_vertex_of_both_chains_is_sent_once() {
    for flags in ["--resolution 8x8", "--video --resolution 8x8"] {
        let (core, _) = scanline(flags);
        assert_hull(&core, &[(3, 3)], &[(3, 3)]);
        assert_hull(&core, &[(1, 2), (4, 2), (6, 2)], &[(1, 2), (6, 2)]);
        assert_hull(&core, &[(1, 1), (2, 3), (3, 5)], &[(1, 1), (3, 5)]);
        assert_hull(&core, &[(3, 0), (0, 7), (7, 7)], &[(0, 7), (3, 0), (7, 7)]);
        assert_hull(&core, &[(0, 0), (7, 0), (3, 7)], &[(0, 0), (7, 0), (3, 7)]);
    }
}

#[test]
fn bad_lanes_name_the_remedy() {
    for (video, lanes, remedy) in [
        (true, 3, "1, 2, 4 or 8"),
        (true, 8, "use --lanes 2, or a width of 16"),
        (false, 0, "1 to 16"),
        (false, 17, "1 to 16"),
    ] {
        let resolution = Resolution::new(10, 10).ok();
        let settings =
            Settings { video: Some(video), lanes: Some(lanes), resolution, ..Settings::default() };
        let error = Core::new(KIND.name, &settings).unwrap_err().to_string();
        assert!(error.contains(remedy), "{error}");
    }
}
