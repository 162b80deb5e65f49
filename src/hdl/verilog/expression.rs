//! Expressions, with parentheses wherever two different operators meet.

use std::ops::Range;

use super::naming::Names;
use crate::hdl::Bits;
use crate::hdl::netlist::{Associative, Binary, NodeId, Op, Relation, Sign};

/// `[7:0] `, or nothing for one bit.
pub(super) fn range(width: usize) -> String {
    if width == 1 { String::new() } else { format!("[{}:0] ", width - 1) }
}

/// A number in decimal, unless it is wide or all ones, which read better as bit patterns.
pub(super) fn literal(value: &Bits) -> String {
    match (value.width(), value.field(0, 64)) {
        (1, bit) => format!("1'b{bit}"),
        (width @ 5.., _) if value.is_ones() => format!("{{{width}{{1'b1}}}}"),
        (width, small @ 0..=0xffff) if *value == Bits::new(width, small) => {
            format!("{width}'d{small}")
        }
        _ => mask_literal(value),
    }
}

fn mask_literal(value: &Bits) -> String {
    format!("{}'h{value:x}", value.width())
}

impl Names<'_> {
    /// A node's name, or its expression if it has none.
    pub fn value(&self, id: NodeId) -> String {
        self.get(id).map_or_else(|| self.expression(id), str::to_owned)
    }

    /// What a node computes, even if it has a name.
    pub fn expression(&self, id: NodeId) -> String {
        let node = &self.module.nodes[id];
        let is_flag = node.width == 1;
        match &node.op {
            Op::Input(_)
            | Op::Register(_)
            | Op::ReadData
            | Op::InstanceOutput { .. }
            | Op::Wire(None) => self.module.name_of(id).to_owned(),
            Op::Const(value) => literal(value),
            Op::Wire(Some((source, _))) | Op::Alias(source) => self.value(*source),
            Op::Not(a) => match self.inline_op(*a) {
                Some(Op::Not(twice)) => self.operand(*twice),
                _ => format!("{}{}", if is_flag { '!' } else { '~' }, self.operand(*a)),
            },
            Op::Reduce(kind, a) => match self.inline_op(*a) {
                Some(Op::Not(_)) => format!("{}({})", symbol(*kind, false), self.value(*a)),
                _ => format!("{}{}", symbol(*kind, false), self.operand(*a)),
            },
            Op::Chain(kind, terms) => {
                let terms = terms.iter().map(|&term| match self.inline_op(term) {
                    Some(Op::Chain(inner, _)) if inner == kind => self.expression(term),
                    Some(Op::Const(mask)) if *kind != Associative::Add && !is_flag => {
                        mask_literal(mask)
                    }
                    _ => self.operand(term),
                });
                terms.collect::<Vec<_>>().join(&format!(" {} ", symbol(*kind, is_flag)))
            }
            Op::Binary(kind, a, b) => self.binary(*kind, *a, *b),
            Op::Mux(condition, first, second) => {
                let second = match self.inline_op(*second) {
                    Some(Op::Mux(..)) => self.expression(*second),
                    _ => self.operand(*second),
                };
                format!("{} ? {} : {second}", self.operand(*condition), self.operand(*first))
            }
            Op::Slice(source, low) => self.select(*source, *low..low + node.width),
            Op::Concat(parts) => format!("{{{}}}", self.parts(parts)),
            Op::Repeat(a, times) => format!("{{{times}{{{}}}}}", self.value(*a)),
        }
    }

    /// Some bits of a named node.
    pub fn select(&self, id: NodeId, bits: Range<usize>) -> String {
        let name = self.value(id);
        match bits.len() {
            width if width == self.module.nodes[id].width => name,
            1 => format!("{name}[{}]", bits.start),
            _ => format!("{name}[{}:{}]", bits.end - 1, bits.start),
        }
    }

    /// The operator of a node that is written out where it is used.
    fn inline_op(&self, id: NodeId) -> Option<&Op> {
        self.get(id).is_none().then(|| &self.module.nodes[id].op)
    }

    fn operand(&self, id: NodeId) -> String {
        match self.inline_op(id) {
            Some(Op::Reduce(..) | Op::Chain(..) | Op::Binary(..) | Op::Mux(..)) => {
                format!("({})", self.expression(id))
            }
            _ => self.value(id),
        }
    }

    fn parts(&self, parts: &[NodeId]) -> String {
        let parts = parts.iter().rev().map(|&part| match self.inline_op(part) {
            Some(Op::Concat(inner)) => self.parts(inner),
            _ => self.value(part),
        });
        parts.collect::<Vec<_>>().join(", ")
    }

    fn binary(&self, kind: Binary, a: NodeId, b: NodeId) -> String {
        let (symbol, sign) = match kind {
            Binary::Sub => ("-", Sign::Unsigned),
            Binary::Mul(sign) => ("*", sign),
            Binary::ShiftLeft => ("<<", Sign::Unsigned),
            Binary::ShiftRight => (">>", Sign::Unsigned),
            Binary::Compare(Relation::Eq, sign) => ("==", sign),
            Binary::Compare(Relation::Ne, sign) => ("!=", sign),
            Binary::Compare(Relation::Lt, sign) => ("<", sign),
            Binary::Compare(Relation::Le, sign) => ("<=", sign),
            Binary::Compare(Relation::Gt, sign) => (">", sign),
            Binary::Compare(Relation::Ge, sign) => (">=", sign),
        };
        let side = |id| match (sign, kind, self.inline_op(id)) {
            (Sign::Signed, ..) => format!("$signed({})", self.value(id)),
            // Braces keep the product's width from reaching into its operand.
            (_, Binary::Mul(_), Some(op))
                if !matches!(op, Op::Const(_) | Op::Slice(..) | Op::Concat(_) | Op::Repeat(..)) =>
            {
                format!("{{{}}}", self.value(id))
            }
            _ => self.operand(id),
        };
        format!("{} {symbol} {}", side(a), side(b))
    }
}

fn symbol(kind: Associative, logical: bool) -> &'static str {
    match (kind, logical) {
        (Associative::And, true) => "&&",
        (Associative::Or, true) => "||",
        (Associative::And, false) => "&",
        (Associative::Or, false) => "|",
        (Associative::Xor, _) => "^",
        (Associative::Add, _) => "+",
    }
}
