//! Expressions, with parentheses wherever two different operators meet.

use rustc_hash::FxHashMap;

use super::idioms::{Argument, Idiom};
use super::naming::Names;
use super::rows::Run;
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
        Scope { names: self, varying: FxHashMap::default() }.value(id)
    }

    /// What a node computes, even if it has a name.
    pub fn expression(&self, id: NodeId) -> String {
        Scope { names: self, varying: FxHashMap::default() }.expression(id)
    }

    /// Item `i` of a run.
    pub fn item(&self, run: &Run) -> String {
        let varying = run.varying.iter().map(|&(id, bits)| (id, self.selection(bits))).collect();
        Scope { names: self, varying }.value(run.sample)
    }
}

struct Scope<'a> {
    names: &'a Names<'a>,
    /// Within a loop, the operands that depend on its index.
    varying: FxHashMap<NodeId, String>,
}

impl Scope<'_> {
    fn value(&self, id: NodeId) -> String {
        match (self.varying.get(&id), self.names.get(id)) {
            (Some(selection), _) => selection.clone(),
            (None, Some(_)) => self.names.select(id, 0..self.names.module.nodes[id].width),
            (None, None) => self.expression(id),
        }
    }

    fn expression(&self, id: NodeId) -> String {
        if let Some(idiom) = self.names.patterns.idiom(id) {
            return self.idiom(id, idiom);
        }
        let node = &self.names.module.nodes[id];
        let is_flag = node.width == 1;
        match &node.op {
            Op::Input(_)
            | Op::Register(_)
            | Op::ReadData
            | Op::InstanceOutput { .. }
            | Op::Wire(None) => self.value(id),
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
            Op::Slice(source, low) => self.names.select(*source, *low..low + node.width),
            Op::Concat(parts) => format!("{{{}}}", self.parts(parts)),
            Op::Repeat(a, times) => format!("{{{times}{{{}}}}}", self.value(*a)),
        }
    }

    fn idiom(&self, id: NodeId, idiom: &Idiom) -> String {
        let argument = |argument: &Argument| match argument {
            Argument::Bits(place) => self.names.selection((*place).into()),
            Argument::Value(id) => self.value(*id),
            Argument::Terms(_) => self.names.term_bus(id).unwrap_or_default().to_owned(),
        };
        match idiom {
            Idiom::Bus(bits) => argument(bits),
            Idiom::Reduce(kind, bits) => format!("{}{}", symbol(*kind, false), argument(bits)),
            Idiom::Call(function, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(argument).collect();
                format!("{}({})", self.names.function_name(*function), arguments.join(", "))
            }
        }
    }

    /// The operator of a node that is written out where it is used, unless an idiom replaces it.
    fn inline_op(&self, id: NodeId) -> Option<&Op> {
        let Names { module, patterns, .. } = self.names;
        (!patterns.is_declared(id) && patterns.idiom(id).is_none()).then(|| &module.nodes[id].op)
    }

    fn operand(&self, id: NodeId) -> String {
        let patterns = &self.names.patterns;
        let has_operator = match self.inline_op(id) {
            Some(op) => matches!(op, Op::Reduce(..) | Op::Chain(..) | Op::Binary(..) | Op::Mux(..)),
            None => {
                !patterns.is_declared(id) && matches!(patterns.idiom(id), Some(Idiom::Reduce(..)))
            }
        };
        if has_operator { format!("({})", self.expression(id)) } else { self.value(id) }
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
        match (kind, self.inline_op(b)) {
            // A distance has no bearing on the result's width.
            (Binary::ShiftLeft | Binary::ShiftRight, Some(Op::Const(distance)))
                if distance.width() < 32 =>
            {
                format!("{} {symbol} {}", side(a), distance.field(0, 32))
            }
            _ => format!("{} {symbol} {}", side(a), side(b)),
        }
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
