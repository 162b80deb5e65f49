//! The operations on 64-bit words that every circuit is reduced to.

/// The index of a word.
pub(super) type Slot = u32;

/// An operation laid out for running. Its batch has its opcode.
#[derive(Clone, Copy)]
pub(super) struct Step<S> {
    pub target: S,
    pub operands: [S; 3],
    pub rotation: u8,
}

pub(super) type Batches<S> = Vec<(Opcode, Vec<Step<S>>)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Opcode {
    And,
    /// `a & !b`.
    AndNot,
    Or,
    Xor,
    Add,
    Sub,
    Mul,
    Eq,
    Ne,
    Lt,
    /// `c ? a : b`.
    Mux,
    /// `a` in the bits of `c`, and `b` in the others.
    Select,
    /// `a ^ b ^ c`: the digit of a sum or a difference.
    Parity,
    /// The carry of `a + b + c`, in each bit.
    Carry,
    /// The borrow of `a - b - c`, in each bit.
    Borrow,
    /// `a | (b.rotate_left(rotation) & c)`, which moves a field.
    Deposit,
    /// `b.rotate_left(rotation)` in the bits of `c`, and `a` in the others.
    Blend,
    /// `a`, with the bits of `c` set if bit `rotation` of `b` is.
    Spread,
    /// `a`, with bit `rotation` set if `b` has any of the bits of `c`.
    Gather,
}

/// An operation on slots `a`, `b` and `c`. Arithmetic masks its result with `c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Operation {
    pub opcode: Opcode,
    pub rotation: u8,
    pub operands: [Slot; 3],
}

impl Opcode {
    #[inline(always)]
    pub fn apply(self, a: u64, b: u64, c: impl FnOnce() -> u64, rotation: u8) -> u64 {
        match self {
            Self::And => a & b,
            Self::AndNot => a & !b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Add => a.wrapping_add(b) & c(),
            Self::Sub => a.wrapping_sub(b) & c(),
            Self::Mul => a.wrapping_mul(b) & c(),
            Self::Eq => u64::from(a == b),
            Self::Ne => u64::from(a != b),
            Self::Lt => u64::from(a < b),
            Self::Mux => std::hint::select_unpredictable(c() != 0, a, b),
            Self::Select => b ^ (a ^ b) & c(),
            Self::Parity => a ^ b ^ c(),
            Self::Carry => a & b | (a | b) & c(),
            Self::Borrow => !a & b | (!a | b) & c(),
            Self::Deposit => a | b.rotate_left(u32::from(rotation)) & c(),
            Self::Blend => a ^ (a ^ b.rotate_left(u32::from(rotation))) & c(),
            Self::Spread => a | (b.wrapping_shr(rotation.into()) & 1).wrapping_neg() & c(),
            Self::Gather => a | u64::from(b & c() != 0).wrapping_shl(rotation.into()),
        }
    }
}
