//! Packed points, and Andrew's monotone chain.

/// `y << 16 | x`, so points sort by row. Coordinates are below 4,096.
pub type Point = u32;

pub fn x(point: Point) -> i32 {
    (point & 0xffff) as i32
}

pub fn y(point: Point) -> i32 {
    (point >> 16) as i32
}

#[inline(always)]
pub fn turn(a: Point, b: Point, c: Point) -> i32 {
    (x(b) - x(a)) * (y(c) - y(a)) - (y(b) - y(a)) * (x(c) - x(a))
}

/// Adds `point` to a chain whose turns all have the sign `SIGN`, and pops no vertex below `floor`.
#[inline(always)]
pub fn extend<const SIGN: i32>(chain: &mut Vec<Point>, floor: usize, point: Point) {
    while let [.., a, b] = chain[floor..] {
        if SIGN * turn(a, b, point) > 0 {
            break;
        }
        chain.pop();
    }
    chain.push(point);
}
