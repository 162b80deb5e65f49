//! Turns clocked statements into each register's next value.

use std::collections::BTreeMap;

use super::super::operation::{Opcode, Slot};
use super::super::program::ZERO;
use super::super::words::Value;
use super::Flattener;
use crate::hdl::Bits;
use crate::hdl::netlist::{NodeId, Op, Relation, Sign, Statement};

type NextValues = BTreeMap<NodeId, Value>;

impl Flattener<'_> {
    pub(super) fn next_values(&mut self, scope: usize, reset: Slot) -> NextValues {
        let module = self.scopes[scope].module;
        let mut next = NextValues::new();
        module.clocked.iter().for_each(|(_, statement)| self.execute(scope, statement, &mut next));
        for port in module.memories.iter().flat_map(|ram| &ram.reads) {
            next.insert(port.data, self.value(scope, port.data));
        }
        let reset = self.program.spread(ZERO, reset, 0, self.scopes[scope].lanes.unwrap_or(1));
        for (&id, value) in &mut next {
            if let Op::Register(Some(initial)) = &module.nodes[id].op {
                let initial = self.constant(scope, initial);
                *value = self.choose(scope, reset, &initial, value);
            }
        }
        next
    }

    fn execute(&mut self, scope: usize, statement: &Statement, next: &mut NextValues) {
        let always = self.constant(scope, &Bits::ones(1)).slots[0];
        let arms: Vec<(Slot, &Vec<Statement>)> = match statement {
            Statement::Set { register, value } => {
                next.insert(*register, self.value(scope, *value));
                return;
            }
            Statement::If(arms) => (arms.iter())
                .map(|(condition, body)| {
                    (condition.map_or(always, |id| self.value(scope, id).slots[0]), body)
                })
                .collect(),
            Statement::Case { subject, arms } => arms
                .iter()
                .map(|(label, body)| (self.equal(scope, *subject, *label), body))
                .collect(),
        };

        // No two arms run together, so each can be laid over the others' results.
        let before = next.clone();
        let mut untaken = always;
        for (condition, body) in arms {
            let taken = self.program.logic(Opcode::And, untaken, condition);
            if matches!(statement, Statement::If(_)) {
                untaken = self.program.logic(Opcode::AndNot, untaken, condition);
            }
            let mut inside = before.clone();
            body.iter().for_each(|inner| self.execute(scope, inner, &mut inside));
            for (register, value) in inside {
                if before.get(&register) != Some(&value) {
                    let otherwise =
                        next.remove(&register).unwrap_or_else(|| self.value(scope, register));
                    next.insert(register, self.choose(scope, taken, &value, &otherwise));
                }
            }
        }
    }

    fn equal(&mut self, scope: usize, a: NodeId, b: NodeId) -> Slot {
        let (a, b) = (self.value(scope, a), self.value(scope, b));
        match self.planes(scope) {
            Some(mut planes) => planes.compare(Relation::Eq, Sign::Unsigned, &a, &b),
            None => self.program.compare(Relation::Eq, Sign::Unsigned, &a, &b),
        }
    }

    fn choose(&mut self, scope: usize, condition: Slot, high: &Value, low: &Value) -> Value {
        match self.planes(scope) {
            Some(mut planes) => planes.choose(condition, high, low),
            None => self.program.choose(condition, high, low),
        }
    }
}
