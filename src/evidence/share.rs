//! Shares a check's cases out over machines, and over each machine's processors.

use std::sync::Mutex;
use std::{env, thread};

/// The `K/N` of `scripts/evidence --part`.
fn part() -> (usize, usize) {
    let part = env::var("HULLGEN_EVIDENCE_PART").unwrap_or_else(|_| "1/1".to_owned());
    let numbers = part.split_once('/').and_then(|(k, n)| Some((k.parse().ok()?, n.parse().ok()?)));
    numbers.filter(|&(k, n)| (1..=n).contains(&k)).expect("a part is K/N, with K from 1 to N")
}

/// Every `count`th of `cases`, from number `own` on.
fn cases_of<T>(cases: &[T], (own, count): (usize, usize)) -> impl Iterator<Item = &T> {
    cases.iter().skip(own - 1).step_by(count)
}

/// What `check` gives for this machine's part of `cases`, in any order.
pub(super) fn shared_out<T: Sync, R: Send>(cases: &[T], check: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let waiting = Mutex::new(cases_of(cases, part()));
    let next = || waiting.lock().unwrap().next();
    let work = || Vec::from_iter(std::iter::from_fn(next).map(&check));
    thread::scope(|scope| {
        let processors = thread::available_parallelism().map_or(1, usize::from);
        let workers = Vec::from_iter((0..processors).map(|_| scope.spawn(work)));
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    })
}

#[test]
fn the_parts_have_each_case_once() {
    let cases = Vec::from_iter(0..10);
    let mut all = Vec::from_iter((1..=3).flat_map(|own| cases_of(&cases, (own, 3))).copied());
    all.sort_unstable();
    assert_eq!(all, cases);
}
