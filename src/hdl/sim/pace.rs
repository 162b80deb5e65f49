//! Chooses between running every operation and following changes. Both give the same values.

/// How many operations of a sweep take the time of one that an event runs.
const EVENT_COST: f32 = 6.0;

/// The weight of the latest cycle in the average.
const LEARNING: f32 = 0.25;

/// Sweeps measure nothing, so the average shrinks by this in each until events are tried again.
const FORGETTING: f32 = 0.999;

/// Counting the changes costs a tenth of a sweep, so only one sweep in this many has it done.
const COUNT_EVERY: u8 = 8;

#[derive(Clone)]
pub(super) struct Pace {
    operations: f32,
    /// How many operations ran lately for each register that changed.
    fan_out: f32,
    /// How many registers the last edge changed, plus one for the inputs.
    changes: f32,
    sweeps: u8,
}

impl Pace {
    pub fn new(operations: usize) -> Self {
        Self { operations: operations as f32, fan_out: 1.0, changes: 1.0, sweeps: 0 }
    }

    /// Whether to follow the changes of an edge that changes this many registers.
    pub fn prefers_events(&mut self, changes: usize) -> bool {
        self.changes = (changes + 1) as f32;
        self.changes * (1.0 + self.fan_out) * EVENT_COST < self.operations
    }

    pub fn ran_events(&mut self, count: usize) {
        self.fan_out += (count as f32 / self.changes - self.fan_out) * LEARNING;
    }

    /// Whether to count the changes of the edge after this sweep.
    pub fn is_curious(&self) -> bool {
        self.sweeps % COUNT_EVERY == 1
    }

    pub fn swept(&mut self) {
        self.sweeps = self.sweeps.wrapping_add(1);
        self.fan_out = (self.fan_out * FORGETTING).max(1.0);
    }
}
