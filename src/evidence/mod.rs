//! The broad checks behind hullgen's claims. `cargo test` runs them at small sizes, and
//! `scripts/evidence` at their full ones.

mod formal;
mod hulls;
mod mutants;
mod random;
mod reachability;
mod share;
mod subsets;
mod ternary;

use share::shared_out;

/// `quick` in an ordinary test run, and `full` under `scripts/evidence`.
fn scale<T>(quick: T, full: T) -> T {
    if std::env::var("HULLGEN_EVIDENCE").is_ok_and(|depth| depth == "full") { full } else { quick }
}
