//! The floats that the library does not read: long doubles, and the parts of complex numbers.

/// The floats of `size` bytes in `data`, as doubles. None for a format that is not known.
pub fn read(data: &[u8], size: usize, big_endian: bool) -> Option<Vec<f64>> {
    let words = || {
        data.chunks_exact(size).map(|bytes| {
            let append = |word: u128, &byte: &u8| word << 8 | u128::from(byte);
            if big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rfold(0, append) }
        })
    };
    match size {
        4 => Some(words().map(|word| f32::from_bits(word as u32).into()).collect()),
        8 => Some(words().map(|word| f64::from_bits(word as u64)).collect()),
        // The header is the same for x86's 80 bits with padding and for ARM's 128, so the bits
        // must tell. A short number of the second kind passes for a zero of the first.
        16 => match words().map(extended).collect::<Option<Vec<_>>>() {
            Some(values) if values.iter().any(|&value| value != 0.0) => Some(values),
            zeros => words().map(quadruple).collect::<Option<_>>().or(zeros),
        },
        _ => None,
    }
}

fn extended(word: u128) -> Option<f64> {
    match ((word >> 64) as u16, word as u64) {
        (0 | 0x8000, 0) => Some(0.0),
        (head, significand) if significand >> 63 == 1 => scaled(head, significand),
        _ => None,
    }
}

fn quadruple(word: u128) -> Option<f64> {
    match word << 1 {
        0 => Some(0.0),
        _ => scaled((word >> 112) as u16, (word >> 49) as u64 | 1 << 63),
    }
}

/// `head` is the sign and the exponent. None beyond a double's range, which shows the wrong format.
fn scaled(head: u16, significand: u64) -> Option<f64> {
    const BIAS: i32 = 16383;
    let sign = if head >> 15 == 1 { -1.0 } else { 1.0 };
    match i32::from(head & 0x7fff) - BIAS {
        16384 => Some(f64::NAN),
        exponent @ -1022..=1023 => {
            Some(sign * (significand as f64 / 2f64.powi(63)) * 2f64.powi(exponent))
        }
        _ => None,
    }
}
