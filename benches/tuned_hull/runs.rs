//! The runs of foreground in a line. A level from 128 up is foreground.

/// Pixels are tested this many at once.
const BLOCK: usize = 64;

#[derive(Clone, Copy)]
pub struct Run {
    pub start: u32,
    /// The column after its last.
    pub end: u32,
}

impl Run {
    pub const BEYOND: Self = Self { start: u32::MAX, end: u32::MAX };
}

#[derive(Default)]
pub struct RunFinder {
    /// The columns at which the line changes, which are starts and ends in turn.
    edges: Vec<u32>,
}

impl RunFinder {
    #[inline(never)]
    pub fn runs(&mut self, line: &[u8]) -> &[[u32; 2]] {
        self.edges.resize(self.edges.len().max(line.len() + 1), 0);
        let (mut count, mut carried) = (0, 0);
        // The background beyond the line ends its last run.
        let ((blocks, rest), mut padded) = (line.as_chunks(), [0; BLOCK]);
        padded[..rest.len()].copy_from_slice(rest);
        let edges = &mut self.edges[..];
        for (blocks, start) in [(blocks, 0), (&[padded][..], line.len() - rest.len())] {
            for (at, block) in blocks.iter().enumerate() {
                if carried == 0 && is_dark(block) {
                    continue;
                }
                let lit = lit_bits(block);
                let mut changes = lit ^ (lit << 1 | carried);
                carried = lit >> (BLOCK - 1);
                while changes != 0 {
                    edges[count] = (start + at * BLOCK) as u32 + changes.trailing_zeros();
                    count += 1;
                    changes &= changes - 1;
                }
            }
        }
        self.edges[..count].as_chunks().0
    }
}

#[inline(always)]
fn is_dark(block: &[u8; BLOCK]) -> bool {
    block.iter().fold(true, |dark, &level| dark & (level < 128))
}

/// A bit for each pixel. A product gathers the top bits of eight bytes in its highest one.
#[inline(always)]
fn lit_bits(block: &[u8; BLOCK]) -> u64 {
    let words = block.as_chunks().0;
    u64::from_le_bytes(std::array::from_fn(|at| {
        let tops = u64::from_le_bytes(words[at]) >> 7 & 0x0101_0101_0101_0101;
        (tops.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
    }))
}
