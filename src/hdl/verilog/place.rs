//! Bits of a declared signal, at a fixed position or at one that moves with a loop's index.

use std::fmt;
use std::ops::{Add, Mul};

use crate::hdl::netlist::{Definition, Instantiation, NodeId, Op};

/// The length of an instance's `generate` loop. An array of one needs none.
pub(super) fn loop_count(instance: &Instantiation) -> Option<usize> {
    instance.count.filter(|&count| count > 1)
}

/// What one Verilog declaration holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Net {
    Signal(NodeId),
    /// An output of an array of instances, with a word for each member.
    Array {
        instance: usize,
        port: usize,
    },
}

impl Net {
    pub fn first_word(self, module: &Definition) -> NodeId {
        match self {
            Self::Signal(id) => id,
            Self::Array { instance, port } => module.instances[instance].outputs[port][0],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub net: Net,
    pub word: usize,
    pub low: usize,
    /// On a bus, it may run on into the following words.
    pub width: usize,
}

impl Place {
    /// All of a declared node.
    pub fn of(module: &Definition, id: NodeId) -> Self {
        let (net, word) = match module.nodes[id].op {
            Op::InstanceOutput { instance, port, member: Some(member) }
                if loop_count(&module.instances[instance]).is_some() =>
            {
                (Net::Array { instance, port }, member)
            }
            _ => (Net::Signal(id), 0),
        };
        Self { net, word, low: 0, width: module.nodes[id].width }
    }

    /// This place and `next` as one, if `next` lies just above it.
    pub fn joined(self, next: Self, module: &Definition) -> Option<Self> {
        let word_width = module.nodes[self.net.first_word(module)].width;
        let start = |place: Self| place.word * word_width + place.low;
        let is_next = self.net == next.net && start(self) + self.width == start(next);
        is_next.then_some(Self { width: self.width + next.width, ..self })
    }
}

/// A [`Place`] for each value of the index `i`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Selection {
    pub net: Net,
    pub word: Linear,
    pub low: Linear,
    pub width: Linear,
}

impl Selection {
    /// The selection that is `first` at `index`, and `second` at the next.
    pub fn through(index: usize, first: Place, second: Place) -> Self {
        Self {
            net: first.net,
            word: Linear::through(index, first.word, second.word),
            low: Linear::through(index, first.low, second.low),
            width: Linear::through(index, first.width, second.width),
        }
    }

    pub fn is_at(self, index: usize, place: Place) -> bool {
        let own = [self.word, self.low, self.width].map(|linear| linear.at(index));
        self.net == place.net && own == [place.word, place.low, place.width].map(|n| n as isize)
    }

    pub fn varies(self) -> bool {
        [self.word, self.low, self.width].iter().any(|linear| linear.step != 0)
    }
}

impl From<Place> for Selection {
    fn from(place: Place) -> Self {
        Self::through(0, place, place)
    }
}

/// `step*i + base`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Linear {
    step: isize,
    base: isize,
}

impl Linear {
    pub const INDEX: Self = Self { step: 1, base: 0 };

    pub fn fixed(value: usize) -> Self {
        Self { step: 0, base: value as isize }
    }

    /// The line that is `first` at `index`, and `second` at the next.
    pub fn through(index: usize, first: usize, second: usize) -> Self {
        let step = second as isize - first as isize;
        Self { step, base: first as isize - step * index as isize }
    }

    fn at(self, index: usize) -> isize {
        self.step * index as isize + self.base
    }

    /// The brackets that select `width` bits from this one up.
    pub fn part_select(self, width: Self) -> String {
        match width {
            Self { step: 0, base: 1 } => format!("[{self}]"),
            Self { step: 0, base } if self.step != 0 => format!("[{self} +: {base}]"),
            _ => format!("[{}:{self}]", self + width + Self { step: 0, base: -1 }),
        }
    }
}

impl Add for Linear {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { step: self.step + other.step, base: self.base + other.base }
    }
}

impl Mul<usize> for Linear {
    type Output = Self;

    fn mul(self, factor: usize) -> Self {
        Self { step: self.step * factor as isize, base: self.base * factor as isize }
    }
}

impl fmt::Display for Linear {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { step, base } = *self;
        let multiple = if step.abs() == 1 { "i".to_owned() } else { format!("{}*i", step.abs()) };
        match (step, base) {
            (0, _) => write!(f, "{base}"),
            (..0, _) => write!(f, "{base} - {multiple}"),
            (_, 0) => write!(f, "{multiple}"),
            (_, ..0) => write!(f, "{multiple} - {}", -base),
            _ => write!(f, "{multiple} + {base}"),
        }
    }
}
