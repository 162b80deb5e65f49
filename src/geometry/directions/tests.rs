use proptest::prelude::*;

use super::turn::largest_cotangent;
use super::*;
use crate::testing::seeded;

fn grid(width: u32, height: u32) -> Resolution {
    Resolution::new(width, height).unwrap()
}

fn cross(a: Direction, b: Direction) -> i64 {
    a.run * b.rise - a.rise * b.run
}

fn small_grids() -> impl Iterator<Item = Resolution> {
    let all = (2..=12).flat_map(|width| (2..=12).map(move |height| grid(width, height)));
    all.chain([grid(16, 16), grid(40, 3), grid(5, 33)])
}

/// Every pair of edges that can meet in a left turn, up to a half-turn rotation.
fn turns(grid: Resolution) -> Vec<(Direction, Direction)> {
    let (width, height) = (i64::from(grid.width()), i64::from(grid.height()));
    let edges: Vec<_> = (1 - width..width)
        .flat_map(|run| (1 - height..height).map(move |rise| Direction::new(run, rise)))
        .collect();
    let arriving = edges.iter().filter(|edge| edge.run >= 0);
    let pairs = arriving.flat_map(|&a| edges.iter().map(move |&b| (a, b)));
    pairs.filter(|&(a, b)| cross(a, b) > 0 && (a + b).fits(grid)).collect()
}

#[test]
fn square_grids_have_the_known_figures() {
    for (side, turn, even, fewest) in [
        (128, "0.007217911", 24_937, 6_616),
        (256, "0.001776173", 101_341, 26_424),
        (512, "0.000440567", 408_564, 106_136),
        (1024, "0.000109711", 1_640_671, 424_592),
    ] {
        let grid = grid(side, side);
        assert_eq!(format!("{:.9}", smallest_turn_degrees(grid)), turn);
        assert_eq!((even_bank_count(grid), fewest_exact_slope_count(grid)), (even, fewest));
    }
    for (side, fewest) in [(4, 8), (8, 24), (16, 96), (32, 416)] {
        assert_eq!(fewest_exact_slopes(grid(side, side)).len(), fewest);
    }
}

#[test]
fn an_even_side_from_six_has_a_closed_form_for_its_smallest_turn() {
    for half in (3..200).chain([2048, 32768]) {
        let expected = 2 * (i64::from(half) - 1).pow(2);
        assert_eq!(largest_cotangent(grid(2 * half, 2 * half)), expected);
    }
}

#[test]
fn turns_that_divide_a_half_circle_need_the_next_finer_step() {
    assert_eq!([even_bank_count(grid(2, 2)), even_bank_count(grid(3, 2))], [2, 4]);
}

#[test]
fn the_papers_step_for_512_passes_over_a_vertex() {
    let [a, b, c] = [(0, 0), (256, 255), (511, 509)].map(Point::from);
    let turn = Direction::between(b, c).degrees()..Direction::between(a, b).degrees();
    let separates = |banks: u64| {
        (1..=banks).any(|i| turn.contains(&(90.0 - i as f64 * 180.0 / (banks + 1) as f64)))
    };
    assert!(!separates(367_707));
    assert!(separates(even_bank_count(grid(512, 512))));
    let finds_b = |slope: &Direction| slope.score(b) > slope.score(a).max(slope.score(c));
    assert!(fewest_exact_slopes(grid(512, 512)).iter().any(finds_b));
}

#[test]
fn the_smallest_turn_equals_a_search_over_all_edge_pairs() {
    for grid in small_grids() {
        let angle = |&(a, b): &(Direction, Direction)| {
            (cross(a, b) as f64).atan2((a.run * b.run + a.rise * b.rise) as f64).to_degrees()
        };
        let searched = turns(grid).iter().map(angle).fold(180.0, f64::min);
        assert!((smallest_turn_degrees(grid) - searched).abs() < 1e-12, "{grid}");
    }
}

#[test]
fn the_exact_slopes_split_every_turn_and_no_fewer_could() {
    for grid in small_grids() {
        let slopes = fewest_exact_slopes(grid);
        assert!(slopes.windows(2).all(|pair| cross(pair[0], pair[1]) > 0), "{grid}");
        assert!(slopes.iter().all(|slope| slope.run > 0 && !slope.fits(grid)), "{grid}");

        // The narrowest turn that only slope `i` splits, for each `i`.
        let mut witnesses = vec![None; slopes.len()];
        for (a, b) in turns(grid) {
            let splits = |&i: &usize| cross(a, slopes[i]) * cross(slopes[i], b) > 0;
            let mut splitting = (0..slopes.len()).filter(splits);
            let first = splitting.next().unwrap_or_else(|| panic!("{grid}: {a:?} to {b:?}"));
            if splitting.next().is_none() && b.run >= 0 {
                let is_narrower = |(c, d)| cross(c, a) >= 0 && cross(b, d) >= 0;
                if witnesses[first].is_none_or(is_narrower) {
                    witnesses[first] = Some((a, b));
                }
            }
        }
        // They do not overlap, so each needs a slope of its own.
        let witnesses: Vec<_> = witnesses.into_iter().map(Option::unwrap).collect();
        assert!(witnesses.windows(2).all(|pair| cross(pair[0].1, pair[1].0) >= 0), "{grid}");
    }
}

#[test]
fn the_count_is_the_length_of_the_list_on_small_and_thin_grids() {
    for grid in small_grids().chain([grid(65536, 2), grid(3, 65536), grid(65536, 41)]) {
        let listed = fewest_exact_slopes(grid).len() as u64;
        assert_eq!(fewest_exact_slope_count(grid), listed, "{grid}");
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn rectangles_agree_with_a_walk_over_the_whole_tree(width in 2..900u32, height in 2..900u32) {
        let grid = grid(width, height);
        prop_assert_eq!(fewest_exact_slope_count(grid), fewest_exact_slopes(grid).len() as u64);
        let mut largest = 0;
        Wedge::QUADRANT.descend(|wedge @ Wedge { flat, steep }| {
            let fits = wedge.mediant().fits(grid);
            if fits {
                largest = largest.max(flat.run * steep.run + flat.rise * steep.rise);
            }
            fits
        });
        prop_assert_eq!(largest_cotangent(grid), largest);
    }
}
