//! Ranks: one beat of values, one beat of ranks.

use super::Beat;
use crate::geometry::bits_for;
use crate::hdl::Bits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RankFormat {
    pub inputs: usize,
    pub bits: usize,
}

impl RankFormat {
    pub fn rank_bits(self) -> usize {
        bits_for(self.inputs as u64)
    }

    /// The width of a bus with a field of `bits` bits for each input, in whole bytes.
    pub fn bus_width(self, bits: usize) -> usize {
        (self.inputs * bits).next_multiple_of(8)
    }

    pub(super) fn values_beat(self, values: &[u64]) -> Beat {
        self.beat(self.bits, values)
    }

    pub(super) fn ranks_beat(self, ranks: &[u64]) -> Beat {
        self.beat(self.rank_bits(), ranks)
    }

    pub(super) fn read_ranks(self, beat: &Beat) -> Vec<u64> {
        (0..self.inputs)
            .map(|index| beat.data.field(index * self.rank_bits(), self.rank_bits()))
            .collect()
    }

    fn beat(self, bits: usize, fields: &[u64]) -> Beat {
        Beat::new(Bits::from_fields(self.bus_width(bits), bits, fields.iter().copied()), true, 0)
    }
}

/// The count of values at least as large as each, found another way than the network's.
pub(super) fn by_sorting(values: &[u64]) -> Vec<u64> {
    let mut sorted = values.to_vec();
    sorted.sort_unstable();
    values
        .iter()
        .map(|value| (values.len() - sorted.partition_point(|other| other < value)) as u64)
        .collect()
}
