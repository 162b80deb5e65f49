//! The ring of runs, and its two readers.

use std::collections::VecDeque;

use super::credits::Credits;
use super::events::Token;
use crate::engines::blobs::shape::Shape;

/// The cycles from a fetch until its token is on offer.
const FETCH: u64 = 3;

struct Reader {
    /// For the tokens that it may hold.
    places: Credits,
    /// The cycle after its latest fetch.
    free: u64,
}

pub struct Ring {
    places: Credits,
    current: Reader,
    above: Reader,
    /// What the line above is still to fetch, each with the first cycle on which it may.
    unfetched: VecDeque<(Token, u64)>,
    /// What it has fetched, each with the cycle from which it is on offer.
    fetched: VecDeque<(Token, u64)>,
    /// The cycles of those fetches, as far as they may still hold up the current line's.
    port_taken: VecDeque<u64>,
}

impl Ring {
    pub fn new(shape: Shape) -> Self {
        let [current, above] =
            [(); 2].map(|()| Reader { places: Credits::new(shape.tokens_ahead()), free: 0 });
        let (unfetched, fetched, port_taken) = Default::default();
        Self {
            places: Credits::new(shape.ring() - 1),
            current,
            above,
            unfetched,
            fetched,
            port_taken,
        }
    }

    /// Gives the cycle on which `token` is written, and that from which it is the current token.
    pub fn put(&mut self, token: Token, offered: u64) -> (u64, u64) {
        let written = self.places.spend(offered).expect("the ring holds more than a line");
        let due = self.current.free.max(written + 1);
        let mut fetch = self.current.places.spend(due).expect("earlier tokens were passed");
        while let Some(taken) = self.port_taken.pop_front_if(|taken| *taken <= fetch) {
            fetch += u64::from(taken == fetch);
        }
        self.current.free = fetch + 1;
        self.unfetched.push_back((token, fetch + 1));
        self.fetch_above();
        (written, fetch + FETCH)
    }

    /// The next token of the line above, and the cycle from which it is on offer.
    pub fn above(&self) -> (Token, u64) {
        self.fetched[0]
    }

    pub fn pass_current(&mut self, cycle: u64) {
        self.current.places.refund(cycle + 1);
    }

    pub fn pass_above(&mut self, cycle: u64) {
        self.fetched.pop_front();
        self.above.places.refund(cycle + 1);
        self.fetch_above();
    }

    fn fetch_above(&mut self) {
        if let Some(&(token, due)) = self.unfetched.front()
            && let Some(fetch) = self.above.places.spend(due.max(self.above.free))
        {
            self.unfetched.pop_front();
            self.fetched.push_back((token, fetch + FETCH));
            self.port_taken.push_back(fetch);
            self.above.free = fetch + 1;
            self.places.refund(fetch + 1);
        }
    }
}
