//! Named constants, as `localparam`s in families at the top of the module.

use std::collections::BTreeMap;

use super::expression::range;
use super::naming::Names;
use super::text::Text;
use super::usage::live_ids;
use crate::hdl::netlist::{NodeId, Op};

/// Each parameter's depth: one more than that of the deepest parameter that it is made from.
pub(super) type Parameters = BTreeMap<NodeId, usize>;

impl Names<'_> {
    /// The named constants, and the constant expressions that are named in capitals.
    pub fn parameters(&self) -> Parameters {
        let mut found = Parameters::new();
        for id in live_ids(self.module).filter(|id| !self.module.ports.contains(id)) {
            let Some(name) = self.get(id) else { continue };
            let is_literal = matches!(self.module.nodes[id].op, Op::Const(_));
            if (is_literal || !name.contains(char::is_lowercase))
                && let Some(depth) = self.constant_depth(id, &found)
            {
                found.insert(id, depth);
            }
        }
        found
    }

    fn constant_depth(&self, id: NodeId, known: &Parameters) -> Option<usize> {
        let op = &self.module.nodes[id].op;
        let is_plain = self.patterns.idiom(id).is_none() && self.patterns.looped(id).is_none();
        match op {
            Op::Const(_) => Some(0),
            Op::Alias(_) | Op::Not(_) | Op::Chain(..) | Op::Binary(..) | Op::Concat(_)
                if is_plain =>
            {
                op.operands().into_iter().try_fold(0, |deepest, operand| {
                    let depth = match self.get(operand) {
                        Some(_) => known.get(&operand)? + 1,
                        None => self.constant_depth(operand, known)?,
                    };
                    Some(depth.max(deepest))
                })
            }
            _ => None,
        }
    }

    /// A family shares the first word of its names, and is listed by value.
    pub fn declare_parameters(&self, out: &mut Text, parameters: &Parameters) {
        let mut families: Vec<((usize, &str), Vec<NodeId>)> = Vec::new();
        for (&id, &depth) in parameters {
            let key = (depth, self.get(id).and_then(|name| name.split('_').next()).unwrap_or(""));
            match families.iter_mut().find(|(own, _)| *own == key) {
                Some((_, members)) => members.push(id),
                None => families.push((key, vec![id])),
            }
        }
        families.sort_by_key(|((depth, _), members)| (*depth, members.len() < 3));
        let mut follows_small = false;
        for (_, mut members) in families {
            let is_small = members.len() < 3;
            if !(std::mem::replace(&mut follows_small, is_small) && is_small) {
                out.gap();
            }
            members.sort_by_key(|&id| self.last_literal(id));
            for id in members {
                let node = &self.module.nodes[id];
                let (name, value) = (self.value(id), self.expression(id));
                let code = format!("localparam {}{name} = {value};", range(node.width));
                out.noted(code, node.note.as_deref());
            }
        }
    }

    /// The value of a literal, or the bit of `1 << bit`.
    fn last_literal(&self, id: NodeId) -> Option<u64> {
        match &self.module.nodes[id].op {
            Op::Const(value) => Some(value.field(0, 64)),
            op => self.last_literal(*op.operands().last()?),
        }
    }
}
