use std::cmp::Ordering;

use proptest::prelude::*;

use super::*;
use crate::hdl::Simulator;
use crate::testing::{angle_key_circuit, resolutions, seeded};

/// The keys that the circuit gives to `(ahead, aside)` directions.
fn keys(grid: Resolution, digits: usize, directions: &[(u64, u64)]) -> Vec<u64> {
    let key = AngleKey::new(grid, digits);
    let mut circuit = Simulator::new(&angle_key_circuit(key));
    circuit.reset();
    let run = |&(ahead, aside): &(u64, u64)| {
        circuit.cycle(&[("load", 1), ("aside", aside), ("span", ahead + aside)], []);
        let value = (1..=key.rounds()).fold(0, |value, round| {
            let [digit, last] = circuit.cycle(&[("load", 0)], ["digit", "last"]);
            assert_eq!(last == 1, round == key.rounds());
            value << digits | digit
        });
        assert_eq!(u128::from(value), key.value(Direction { quadrant: 0, ahead, aside }));
        value
    };
    directions.iter().map(run).collect()
}

/// Greater for the smaller angle, and then for the longer vector.
fn by_cross_product(a: (u64, u64), b: (u64, u64)) -> Ordering {
    (a.0 * b.1).cmp(&(a.1 * b.0)).then(a.0.cmp(&b.0))
}

fn assert_ordered(grid: Resolution, digits: usize, mut directions: Vec<(u64, u64)>) {
    directions.sort_by(|&a, &b| by_cross_product(a, b));
    directions.dedup();
    let keys = keys(grid, digits, &directions);
    assert!(keys[0] > 0 && keys.is_sorted_by(|a, b| a < b), "{grid}, {digits} digits");
}

#[test]
fn keys_order_every_direction_of_a_grid() {
    for (width, height, digits) in
        [(2, 2, 1), (2, 2, 8), (3, 2, 3), (33, 32, 1), (64, 64, 4), (65, 65, 1), (200, 7, 5)]
    {
        let directions = (1..width).flat_map(|ahead| (0..height).map(move |aside| (ahead, aside)));
        assert_ordered(
            Resolution::new(width as u32, height as u32).unwrap(),
            digits,
            directions.collect(),
        );
    }
}

#[test]
fn a_key_has_32_bits_at_640x480() {
    assert_eq!(AngleKey::new("640x480".parse().unwrap(), 1).bits, 32);
}

#[test]
fn a_search_needs_the_rounds_up_to_the_first_digit_that_parts_the_two_largest_keys() {
    let spare = |digits, keys: &[u128]| {
        AngleKey::new(Resolution::VGA, digits).spare_rounds(keys.iter().copied())
    };
    assert_eq!([1, 2, 4].map(|digits| spare(digits, &[0b1101_0111, 1, 0b1111_0000])), [5, 2, 1]);
    assert_eq!([spare(1, &[0b1000]), spare(1, &[9, 2, 9]), spare(1, &[2, 9, 2])], [3, 0, 3]);
}

proptest! {
    #![proptest_config(seeded(64))]

    /// The longest vectors have the closest angles and the closest lengths.
    #[test]
    fn keys_order_the_longest_vectors(grid in resolutions(), digits in 1..=AngleKey::MOST_DIGITS) {
        let (x, y) = (u64::from(grid.width()) - 1, u64::from(grid.height()) - 1);
        let asides = (0..=y.min(3)).flat_map(|near| [near, y - near, y / 2 + near / 2]).filter(|&aside| aside <= y);
        let directions = asides.flat_map(|aside| (0..x.min(6)).map(move |near| (x - near, aside)));
        assert_ordered(grid, digits, directions.collect());
    }
}
