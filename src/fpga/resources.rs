//! What a design takes from an FPGA, and what an FPGA has.

use serde::{Deserialize, Serialize};

/// Counts of a family's own cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Resources {
    /// What nextpnr counts (`ICESTORM_LC`, `TRELLIS_COMB`), and LUT6 on Artix-7.
    pub luts: u64,
    pub ffs: u64,
    pub brams: u64,
    pub dsps: u64,
}

impl Resources {
    pub const NAMES: [&str; 4] = ["LUTs", "flip-flops", "block RAMs", "DSPs"];

    /// The counts in the order of [`NAMES`](Self::NAMES).
    pub fn counts(self) -> [u64; 4] {
        [self.luts, self.ffs, self.brams, self.dsps]
    }

    pub fn combined(self, other: Self, combine: fn(u64, u64) -> u64) -> Self {
        let [luts, ffs, brams, dsps] =
            [0, 1, 2, 3].map(|kind| combine(self.counts()[kind], other.counts()[kind]));
        Self { luts, ffs, brams, dsps }
    }

    /// A phrase for each count that `available` cannot meet.
    pub fn shortfalls(self, available: Self) -> Vec<String> {
        let pairs = self.counts().into_iter().zip(available.counts());
        let short = Self::NAMES.iter().zip(pairs).filter(|(_, (needed, there))| needed > there);
        short
            .map(|(name, (needed, there))| {
                format!("{needed} {name} of {there} ({} too many)", needed - there)
            })
            .collect()
    }

    pub fn fits(self, available: Self) -> bool {
        self.counts().into_iter().zip(available.counts()).all(|(needed, there)| needed <= there)
    }
}
