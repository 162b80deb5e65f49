use super::KIND;
use crate::cosim::Backend;
use crate::design::Core;
use crate::engines::Settings;
use crate::engines::testing::{assert_hull, assert_lints_clean, assert_verifies, core, play};
use crate::geometry::Point;
use crate::protocols::sets::PointSet;
use crate::protocols::{Answer, Request, Status};

/// The vertices in the order that the circuit sends them.
pub(super) fn sent(core: &Core, points: &[(u16, u16)]) -> Vec<(u16, u16)> {
    let set = PointSet::request(points.iter().copied().map(Point::from).collect());
    let outcome = play(core, vec![set]);
    outcome.answers[0].vertices().iter().map(|vertex| (vertex.x, vertex.y)).collect()
}

fn each_mode(flags: &str) -> [Core; 3] {
    ["adaptive --points 12", "exact", "15deg"]
        .map(|mode| core(&format!("slope --resolution 10x10 --directions {mode}{flags}")))
}

fn refusal(settings: &str) -> String {
    let settings: Settings = toml::from_str(&settings.replace(", ", "\n")).unwrap();
    Core::new(KIND.name, &settings).unwrap_err().to_string()
}

#[test]
fn an_edge_along_a_banks_slope_gives_only_its_ends() {
    let square = [(4, 0), (8, 4), (4, 8), (0, 4), (0, 0), (8, 0), (8, 8), (0, 8), (4, 4)];
    let diamond = [(2, 2), (6, 2), (6, 6), (2, 6), (4, 0), (8, 4), (4, 8), (0, 4)];
    for core in each_mode("").iter().chain(&each_mode(" --lanes 4")) {
        assert_hull(core, &square, &[(0, 0), (8, 0), (8, 8), (0, 8)]);
        assert_hull(core, &diamond, &[(0, 4), (4, 0), (8, 4), (4, 8)]);
        assert_hull(core, &[(3, 5), (3, 9), (3, 0)], &[(3, 0), (3, 9)]);
        assert_hull(core, &[(7, 7); 5], &[(7, 7)]);
    }
}

#[test]
fn a_faulty_set_leaves_no_trace() {
    let (near, far, off) = (Point::new(1, 1), Point::new(9, 9), Point::new(10, 0));
    for core in each_mode(" --lanes 2") {
        let sets = [vec![far, near, off], vec![], vec![near]].map(PointSet::request);
        let faults = [Status::OutOfRange, Status::Empty].map(Answer::from);
        let expected = [&faults[..], &[Answer::hull(&[near])]].concat();
        assert_eq!(play(&core, sets.to_vec()).answers, expected);
    }
}

#[test]
fn a_point_counts_in_any_lane_of_any_beat_and_an_absent_lane_does_not() {
    let [a, b, c] = [(1, 2), (5, 3), (9, 9)].map(|point| Some(Point::from(point)));
    let hull = Vec::from_iter([a, b, c].into_iter().flatten());
    let full = [[a, b]; 5].concat();
    for core in each_mode(" --lanes 2") {
        for slots in [
            vec![a, b, None, c],
            vec![None, None, a, b, None, None, c, None],
            [&full[..], &[c, a, None, None, None, None]].concat(),
        ] {
            assert_eq!(play(&core, vec![Request::new(PointSet { slots })]).hull(), hull);
        }
        let nothing = Request::new(PointSet { slots: vec![None; 6] });
        assert_eq!(play(&core, vec![nothing]).answers, [Status::Empty.into()]);
    }
}

#[test]
fn refusals_name_the_cause_and_the_remedy() {
    for (settings, expected) in [
        ("directions = 'exact', resolution = '512x512'", &["106136", "adaptive", "0.5deg"][..]),
        ("directions = '0.0439deg'", &["4102 banks", "0.044deg", "adaptive"]),
        ("directions = '0.5deg', lanes = 128", &["361 banks", "--lanes 90"]),
        ("directions = '0.5'", &["adaptive, exact, or a step"]),
        ("directions = '0deg'", &["to 90deg"]),
        ("directions = '-1deg'", &["to 90deg"]),
        ("directions = 'NaNdeg'", &["to 90deg"]),
        ("directions = '90.1deg'", &["to 90deg"]),
        ("directions = '1deg', points = 9", &["does not use --points"]),
        ("directions = '1deg', banks = 2", &["does not use --banks"]),
        ("points = 1048577", &["1048576", "scanline"]),
        ("banks = 0", &["1 to 128"]),
        ("lanes = 257", &["1 to 256"]),
    ] {
        let message = refusal(settings);
        assert!(expected.iter().all(|part| message.contains(part)), "{settings}: {message}");
    }
}

#[test]
fn odd_sizes_verify_and_lint_clean() {
    for design in [
        "--resolution 2x2 --points 1 --banks 1",
        "--resolution 2x65536 --points 2 --banks 5 --lanes 4 --reset sync-low",
        "--resolution 65536x65536 --points 10 --banks 3 --lanes 3 --reset async-low",
        "--directions exact --resolution 2x2 --reset sync-low",
        "--directions exact --resolution 65536x2 --lanes 2",
        "--directions exact --resolution 7x5 --lanes 3 --reset async-low",
        "--directions 90deg --resolution 3x65536 --reset async-low",
        "--directions 5.5deg --resolution 5x3",
    ] {
        let core = core(&format!("slope {design}"));
        assert_verifies(&core, Backend::Builtin, 150);
        assert_verifies(&core, Backend::Icarus, 4);
        assert_lints_clean(&core);
    }
}
