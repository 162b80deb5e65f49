use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::geometry::Resolution;
use crate::testing::seeded;

fn mask(width: u32, height: u32, points: impl IntoIterator<Item = (u16, u16)>) -> Mask {
    Mask::from_points(Resolution::new(width, height).unwrap(), points.into_iter().map(Point::from))
}

/// The definition: grows each blob pixel by pixel.
fn pixel_sets(mask: &Mask, connectivity: Connectivity) -> Vec<Vec<Point>> {
    let mut left: BTreeSet<_> = mask.points().map(|point| (point.y, point.x)).collect();
    let farthest = 1 + i64::from(connectivity.reach());
    let grow = |(y, x), left: &mut BTreeSet<(u16, u16)>| {
        let (mut pixels, mut spread) = (vec![Point::new(x, y)], 0);
        while let Some(&pixel) = pixels.get(spread) {
            let touches = |&(y, x): &(u16, u16)| pixel.squared_distance((x, y).into()) <= farthest;
            pixels.extend(left.extract_if(.., touches).map(|(y, x)| Point::new(x, y)));
            spread += 1;
        }
        pixels
    };
    std::iter::from_fn(|| Some(grow(left.pop_first()?, &mut left))).collect()
}

#[test]
fn a_corner_joins_pixels_only_with_eight_neighbours() {
    let mask = mask(4, 3, [(1, 0), (2, 1), (3, 1)]);
    let found =
        |connectivity, outline| find_blobs(&mask, connectivity, outline).collect::<Vec<_>>();
    let whole = Blob {
        pixels: 3,
        bounds: [(1, 0), (3, 1)].map(Point::from),
        sums: [6, 2],
        hull: [(1, 0), (3, 1), (2, 1)].map(Point::from).into(),
        ..Blob::default()
    };
    assert_eq!(found(Connectivity::Eight, Outline::Centres), [whole]);
    let apart = found(Connectivity::Four, Outline::Corners);
    assert_eq!(apart[0].hull, [(1, 0), (2, 0), (2, 1), (1, 1)].map(Point::from));
    assert_eq!(apart[1].centroid(), [2.5, 1.0]);
}

#[test]
fn the_widest_mask_is_filled_to_its_last_column() {
    let mask = mask(65536, 2, (0..=u16::MAX).map(|x| (x, x % 2)));
    let blobs: Vec<_> = find_blobs(&mask, Connectivity::Eight, Outline::Centres).collect();
    assert_eq!((blobs.len(), blobs[0].pixels, blobs[0].sums[0]), (1, 65536, 65535 * 32768));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn labelled_blobs_are_those_of_each_label_alone(
        (width, height) in (2..140u16, 2..6u16), change in 0.02..0.9, seed: u64, four: bool,
    ) {
        let (mut random, mut label) = (fastrand::Rng::with_seed(seed), 1);
        let grid = || (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
        let labels = Vec::from_iter(grid().map(|_| {
            label = if random.f64() < change { random.usize(..4) } else { label };
            label
        }));
        let label_at = |at: Point| labels[usize::from(at.y * width + at.x)];
        let only = |wanted: &[usize]| {
            mask(width.into(), height.into(), grid().filter(|&at| wanted.contains(&label_at(at.into()))))
        };
        let connectivity = if four { Connectivity::Four } else { Connectivity::Eight };
        let alone = |label| Vec::from_iter(find_blobs(&only(&[label]), connectivity, Outline::Centres));
        let mut expected: Vec<_> = (1..4).flat_map(alone).collect();
        expected.sort_by_key(Blob::first_pixel);
        let (search, all) = (Search { connectivity, ..Search::default() }, only(&[1, 2, 3]));
        prop_assert_eq!(Vec::from_iter(search.labelled_blobs(&all, label_at)), expected);
    }

    #[test]
    fn holes_are_the_regions_that_a_blob_encloses(density in 0.4..0.9, seed: u64, four: bool) {
        let mut random = fastrand::Rng::with_seed(seed);
        let grid = |from, to| (from..to).flat_map(move |y| (from..to).map(move |x| (x, y)));
        let picture = mask(10, 10, grid(1, 9).filter(|_| random.f64() < density));
        let mut both = [Connectivity::Eight, Connectivity::Four];
        both.rotate_left(four.into());
        let search = Search { connectivity: both[0], features: "holes".parse().unwrap(), ..Search::default() };
        for (blob, pixels) in search.blobs(&picture).zip(pixel_sets(&picture, both[0])) {
            let rest = mask(10, 10, grid(0, 10).filter(|&at| !pixels.contains(&at.into())));
            prop_assert_eq!(blob.holes(), Some(pixel_sets(&rest, both[1]).len() as u64 - 1));
        }
    }

    #[test]
    fn blobs_match_their_definition(
        (width, height) in (2..140u16, 2..6u16), density in 0.1..0.9, seed: u64, four: bool,
    ) {
        let mut random = fastrand::Rng::with_seed(seed);
        let grid = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
        let mask = mask(width.into(), height.into(), grid.filter(|_| random.f64() < density));
        let connectivity = if four { Connectivity::Four } else { Connectivity::Eight };
        let expected = pixel_sets(&mask, connectivity);
        let blobs: Vec<_> = find_blobs(&mask, connectivity, Outline::Centres).collect();
        prop_assert_eq!(blobs.len(), expected.len());
        for (blob, pixels) in blobs.iter().zip(&expected) {
            let sum = |axis: fn(&Point) -> u16| pixels.iter().map(|p| u64::from(axis(p))).sum::<u64>();
            prop_assert_eq!(blob.pixels, pixels.len() as u64);
            prop_assert_eq!(blob.sums, [sum(|p| p.x), sum(|p| p.y)]);
            prop_assert_eq!(&blob.hull, &convex_hull(pixels));
            let squares = twice_area(&corner_hull(pixels)) as f64 / 2.0;
            prop_assert_eq!(blob.solidity(Outline::Centres), pixels.len() as f64 / squares);
            prop_assert_eq!(blob.first_pixel(), Some((pixels[0].y, pixels[0].x)));
        }
    }
}
