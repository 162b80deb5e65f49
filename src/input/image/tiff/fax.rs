//! Group 3 and 4 rows (ITU-T T.4 and T.6). The `fax` crate has the codes, but not every framing.

use fax::maps::{Mode, black, mode, white};
use fax::{BitReader, slice_reader};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Framing {
    /// Each row starts on a byte.
    Aligned,
    /// Each row follows an end-of-line code.
    Lines,
    /// A bit after that code says whether the row is coded against the one above.
    TwoDimensional,
    /// Every row is coded against the one above, with nothing between them.
    Group4,
}

/// A byte for each pixel of a strip, 1 where the codes say black. None if it is damaged.
pub fn decode(strip: &[u8], width: usize, rows: usize, framing: Framing) -> Option<Vec<u8>> {
    // The tables look further ahead than the last code is long.
    let padded = [strip, &[0; 2]].concat();
    let bits = &mut slice_reader(&padded);
    let (mut pixels, mut above) = (Vec::new(), vec![0; width]);
    for _ in 0..rows {
        if framing == Framing::Aligned {
            bits.consume(bits.bits_to_byte_boundary()).ok()?;
        } else if framing != Framing::Group4 {
            (bits.peek(11)? == 0).then_some(())?;
            while !next_bit(bits)? {}
        }
        above = if framing == Framing::Group4
            || framing == Framing::TwoDimensional && !next_bit(bits)?
        {
            row_against(&above, bits)?
        } else {
            row_of_runs(width, bits)?
        };
        (above.len() == width).then(|| pixels.extend(&above))?;
    }
    Some(pixels)
}

fn next_bit(bits: &mut impl BitReader) -> Option<bool> {
    let bit = bits.peek(1)?;
    bits.consume(1).ok().map(|()| bit == 1)
}

fn add_run(row: &mut Vec<u8>, colour: u8, width: usize, bits: &mut impl BitReader) -> Option<()> {
    const SHORTEST_MAKE_UP: u16 = 64;
    loop {
        let length = if colour == 0 { white::decode(bits) } else { black::decode(bits) }?;
        let end = row.len() + usize::from(length);
        (end <= width).then(|| row.resize(end, colour))?;
        if length < SHORTEST_MAKE_UP {
            return Some(());
        }
    }
}

fn row_of_runs(width: usize, bits: &mut impl BitReader) -> Option<Vec<u8>> {
    let (mut row, mut colour) = (Vec::new(), 0);
    while row.len() < width {
        add_run(&mut row, colour, width, bits)?;
        colour ^= 1;
    }
    Some(row)
}

fn row_against(above: &[u8], bits: &mut impl BitReader) -> Option<Vec<u8>> {
    let width = above.len();
    let change_to = |colour: u8, from: usize| {
        let before = |x: usize| x.checked_sub(1).map_or(0, |left| above[left]);
        (from..width).find(|&x| above[x] == colour && before(x) != colour).unwrap_or(width)
    };
    let (mut row, mut colour, mut from) = (Vec::new(), 0, 0);
    while row.len() < width {
        match mode::decode(bits)? {
            Mode::Pass => row.resize(change_to(colour, change_to(colour ^ 1, from)), colour),
            Mode::Vertical(offset) => {
                let end = change_to(colour ^ 1, from).checked_add_signed(offset.into())?;
                (row.len()..=width).contains(&end).then(|| row.resize(end, colour))?;
                colour ^= 1;
            }
            Mode::Horizontal => {
                add_run(&mut row, colour, width, bits)?;
                add_run(&mut row, colour ^ 1, width, bits)?;
            }
            Mode::Extension | Mode::EOF => return None,
        }
        from = row.len() + 1;
    }
    Some(row)
}
