//! Smaller versions of a list, for shrinking a failure.

/// `items` without each half, then without each quarter, and so on down to single items.
pub fn without_chunks<T: Clone>(items: Vec<T>) -> impl Iterator<Item = Vec<T>> {
    let count = items.len();
    let sizes =
        std::iter::successors(Some(count / 2), |size| Some(size / 2)).take_while(|&size| size > 0);
    let chunks = sizes.flat_map(move |size| {
        (0..count).step_by(size).rev().map(move |start| (start, count.min(start + size)))
    });
    chunks.map(move |(start, end)| [&items[..start], &items[end..]].concat())
}

pub fn replaced<T: Clone>(items: &[T], index: usize, item: T) -> Vec<T> {
    [&items[..index], &[item], &items[index + 1..]].concat()
}
