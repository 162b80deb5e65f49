//! A circuit as single-bit gates, with constants folded and equal gates shared.

use std::ops::Not;

use rustc_hash::FxHashMap;

/// A gate's output, or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bit(u32);

pub const LOW: Bit = Bit(0);
pub const HIGH: Bit = Bit(1);

impl Bit {
    pub fn constant(is_high: bool) -> Self {
        Self(is_high.into())
    }

    pub fn gate(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_inverted(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn is_constant(self) -> bool {
        self.gate() == 0
    }

    fn upright(self) -> Self {
        Self(self.0 & !1)
    }

    fn inverted_if(self, invert: bool) -> Self {
        Self(self.0 ^ u32::from(invert))
    }
}

impl Not for Bit {
    type Output = Self;

    fn not(self) -> Self {
        self.inverted_if(true)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cell {
    /// A constant or an input port.
    Source,
    And,
    Xor,
    /// Condition, first, second.
    Mux,
    Majority,
    /// The cells of a carry chain take two operands and then the carry.
    Sum,
    Carry,
    /// A carry with no sum beside it, in a comparator.
    Comparison,
    /// Data, enable, reset.
    Flop,
    /// A bit that a block RAM reads out.
    RamData,
    /// Gathers the operands of a `Dsp`.
    Operands,
    /// A product in this many DSPs.
    Dsp(u8),
    /// A signal of its own that needs its input and arrives with it.
    Tap,
}

impl Cell {
    /// Whether it goes into LUTs.
    pub fn is_logic(self) -> bool {
        matches!(self, Self::And | Self::Xor | Self::Mux | Self::Majority)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Gate {
    pub cell: Cell,
    /// Unused inputs are [`LOW`]. Only a flip-flop's can come later in the graph.
    pub inputs: [Bit; 3],
    pub place: Place,
}

/// The innermost array member around a gate that stands for other members too.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub array: u32,
    pub member: u32,
    /// How many gates of the whole circuit a gate here stands for.
    pub copies: f32,
    /// The same, for a gate that all members of the array have in common.
    pub common_copies: f32,
}

impl Place {
    pub const TOP: Self = Self { array: 0, member: 0, copies: 1.0, common_copies: 1.0 };
}

/// Makes one gate of two bits.
pub type Join = fn(&mut Graph, Bit, Bit) -> Bit;

pub struct Graph {
    pub gates: Vec<Gate>,
    /// What the outputs and the memories consume.
    pub roots: Vec<Bit>,
    /// Where new gates go.
    pub place: Place,
    known: FxHashMap<(Cell, [Bit; 3]), Bit>,
}

impl Graph {
    pub fn new() -> Self {
        let constant = Gate {
            cell: Cell::Source,
            inputs: [LOW; 3],
            place: Place { copies: 0.0, ..Place::TOP },
        };
        Self {
            gates: vec![constant],
            roots: Vec::new(),
            place: Place::TOP,
            known: FxHashMap::default(),
        }
    }

    /// A gate that is shared with no other.
    pub fn fresh(&mut self, cell: Cell, inputs: [Bit; 3]) -> Bit {
        self.gates.push(Gate { cell, inputs, place: self.place });
        Bit((self.gates.len() as u32 - 1) << 1)
    }

    pub fn shared(&mut self, cell: Cell, inputs: [Bit; 3]) -> Bit {
        let next = Bit((self.gates.len() as u32) << 1);
        let bit = *self.known.entry((cell, inputs)).or_insert(next);
        if bit == next {
            return self.fresh(cell, inputs);
        }
        let first = &mut self.gates[bit.gate()].place;
        // Another array may build the same gate too, and that says nothing about this one's members.
        if first.array == self.place.array && first.member != self.place.member {
            first.copies = first.common_copies;
        }
        bit
    }

    pub fn tap(&mut self, bit: Bit) -> Bit {
        if bit.is_constant() { bit } else { self.fresh(Cell::Tap, [bit, LOW, LOW]) }
    }

    /// Another array member's `bit`. A lone gate after registers is built again, because it will
    /// share a LUT with whatever reads it.
    pub fn stand_in(&mut self, bit: Bit) -> Bit {
        let Gate { cell, inputs, .. } = self.gates[bit.gate()];
        if !cell.is_logic() || inputs.iter().any(|input| self.gates[input.gate()].cell.is_logic()) {
            return self.tap(bit);
        }
        let inputs =
            inputs.map(|input| if input.is_constant() { input } else { self.tap(input.upright()) });
        self.fresh(cell, inputs).inverted_if(bit.is_inverted())
    }

    pub fn and(&mut self, a: Bit, b: Bit) -> Bit {
        match (a.min(b), a.max(b)) {
            (LOW, _) => LOW,
            (HIGH, other) => other,
            (a, b) if a == b => a,
            (a, b) if a == !b => LOW,
            (a, b) => self.shared(Cell::And, [a, b, LOW]),
        }
    }

    pub fn or(&mut self, a: Bit, b: Bit) -> Bit {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        let upright = match (a.min(b).upright(), a.max(b).upright()) {
            (LOW, other) => other,
            (a, b) if a == b => LOW,
            (a, b) => self.shared(Cell::Xor, [a, b, LOW]),
        };
        upright.inverted_if(a.is_inverted() != b.is_inverted())
    }

    /// One constant arm stays a mux, because a flip-flop can take that as its reset.
    pub fn mux(&mut self, condition: Bit, first: Bit, second: Bit) -> Bit {
        match (condition, first, second) {
            (LOW, ..) => second,
            _ if condition == HIGH || first == second => first,
            (_, HIGH, LOW) => condition,
            (_, LOW, HIGH) => !condition,
            _ => self.shared(Cell::Mux, [condition, first, second]),
        }
    }

    /// The condition and arms of `bit`, if it is a mux.
    pub fn as_mux(&self, bit: Bit) -> Option<[Bit; 3]> {
        let gate = self.gates[bit.gate()];
        (gate.cell == Cell::Mux && !bit.is_inverted()).then_some(gate.inputs)
    }

    /// Joins `bits` in a balanced tree, which gives `empty` if there are none.
    pub fn tree(&mut self, bits: &[Bit], empty: Bit, join: Join) -> Bit {
        match bits {
            [] => empty,
            [only] => *only,
            _ => {
                let (low, high) = bits.split_at(bits.len().next_power_of_two() / 2);
                let (low, high) = (self.tree(low, empty, join), self.tree(high, empty, join));
                join(self, low, high)
            }
        }
    }
}
