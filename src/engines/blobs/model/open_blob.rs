//! What is known of a blob that may still grow.

use super::chain::Chain;

#[derive(Clone)]
pub struct OpenBlob {
    pub pixels: u64,
    pub sums: [u64; 2],
    /// Left, then right. They are empty in the blob's first line.
    pub chains: [Chain; 2],
    /// Its outermost columns in this line.
    pub span: Option<[u16; 2]>,
}

impl Default for OpenBlob {
    fn default() -> Self {
        Self { pixels: 0, sums: [0; 2], chains: Chain::pair(), span: None }
    }
}

impl OpenBlob {
    pub fn vertices(&self) -> usize {
        self.chains.iter().map(|chain| chain.vertices.len()).sum()
    }

    pub fn first_line(&self) -> Option<u16> {
        self.chains[0].vertices.first().map(|root| root.y)
    }

    pub fn count(&mut self, pixels: u64, sums: [u64; 2], span: Option<[u16; 2]>) {
        self.pixels += pixels;
        self.sums = [self.sums[0] + sums[0], self.sums[1] + sums[1]];
        self.span =
            self.span.into_iter().chain(span).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
    }
}
