use crate::cosim::Backend;
use crate::engines::testing::{assert_lints_clean, assert_verifies, core, play};
use crate::protocols::Request;
use crate::protocols::ranks::{RankFormat, Values};

#[test]
fn the_papers_examples_go_in_on_consecutive_clocks() {
    let vectors = [vec![5, 7, 2, 17, 9, 15], vec![5, 7, 2, 17, 7, 15]];
    let outcome =
        play(&core("ranknet --inputs 6 --bits 5"), vectors.map(Values).map(Request::new).to_vec());
    assert_eq!(
        outcome.answers,
        [[5, 4, 6, 1, 3, 2], [5, 4, 6, 1, 4, 2]]
            .map(|ranks| RankFormat { inputs: 6, bits: 5 }.answer(&ranks))
    );
    assert_eq!(
        outcome.timings.iter().map(|timing| (timing.first_in, timing.last_out)).collect::<Vec<_>>(),
        [(0, 3), (1, 4)]
    );
}

#[test]
fn odd_sizes_verify_and_lint_clean() {
    for design in [
        "ranknet --inputs 1 --bits 1",
        "ranknet --inputs 3 --bits 64 --reset async-low",
        "ranknet --inputs 33 --bits 7 --reset sync-low",
    ] {
        assert_verifies(&core(design), Backend::Builtin, 300);
        assert_verifies(&core(design), Backend::Icarus, 16);
        assert_lints_clean(&core(design));
    }
}
