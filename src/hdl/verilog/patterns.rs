//! Chooses the loops and idioms of a module. The outermost pattern wins, and all that lies within
//! a loop is written plainly, so that every item of the loop reads the same.

use rustc_hash::{FxHashMap, FxHashSet};

use super::idioms::{Argument, Function, Idiom};
use super::place::Net;
use super::rows::{Expressions, Row, SHORTEST_LOOP};
use super::usage::{declared, live_ids, use_counts};
use crate::hdl::netlist::{Connection, Definition, NodeId, Op};

pub(super) struct Patterns<'a> {
    expressions: Expressions<'a>,
    /// The wires that loops drive field by field.
    looped: FxHashMap<NodeId, Row>,
    idioms: FxHashMap<NodeId, Idiom>,
    /// What drives the inputs of arrays that have a signal for each member.
    feeds: FxHashMap<&'a [NodeId], Row>,
    /// The outputs of arrays that are read whole, and so are one vector and not a Verilog array.
    buses: FxHashSet<Net>,
    /// The nodes that are already part of a pattern.
    covered: Vec<bool>,
}

impl<'a> Patterns<'a> {
    pub fn find(module: &'a Definition) -> Self {
        let uses = use_counts(module);
        let mut patterns = Self {
            expressions: Expressions { module, declared: declared(module, &uses) },
            looped: FxHashMap::default(),
            idioms: FxHashMap::default(),
            feeds: FxHashMap::default(),
            buses: FxHashSet::default(),
            covered: vec![false; module.nodes.len()],
        };
        for connection in module.instances.iter().flat_map(|instance| &instance.connections) {
            if let Connection::Each(items) = connection {
                // The array's own loop serves a row that is one run, however short.
                let row = patterns.expressions.row(items, items.len().min(SHORTEST_LOOP));
                patterns.cover_loops(&row);
                patterns.feeds.insert(items, row);
            }
        }
        // A concatenation that only drives a named wire needs no wire of its own.
        let targets = live_ids(module).filter_map(|id| match module.nodes[id].op {
            Op::Wire(Some((driver, _))) | Op::Alias(driver)
                if uses[driver] == 1 && !patterns.is_declared(driver) =>
            {
                Some((driver, id))
            }
            _ => None,
        });
        let targets: FxHashMap<_, _> = targets.collect();
        for id in live_ids(module).rev() {
            if !patterns.covered[id] {
                patterns.examine(id, targets.get(&id).copied().unwrap_or(id));
            }
        }
        patterns
    }

    pub fn is_declared(&self, id: NodeId) -> bool {
        self.expressions.declared[id]
    }

    pub fn is_bus(&self, net: Net) -> bool {
        self.buses.contains(&net)
    }

    pub fn idiom(&self, id: NodeId) -> Option<&Idiom> {
        self.idioms.get(&id)
    }

    pub fn looped(&self, id: NodeId) -> Option<&Row> {
        self.looped.get(&id)
    }

    pub fn feed(&self, items: &'a [NodeId]) -> &Row {
        &self.feeds[items]
    }

    /// The terms that the idiom of `id` needs on a bus.
    pub fn gathered(&self, id: NodeId) -> Option<&Row> {
        self.idiom(id)?.arguments().iter().find_map(|argument| match argument {
            Argument::Terms(row) => Some(row),
            _ => None,
        })
    }

    pub fn has_loops(&self) -> bool {
        !self.looped.is_empty() || self.idioms.keys().any(|&id| self.gathered(id).is_some())
    }

    /// The functions that are called, once each and in a fixed order.
    pub fn functions(&self) -> Vec<Function> {
        let called = self.idioms.values().filter_map(|idiom| match idiom {
            Idiom::Call(function, _) => Some(*function),
            _ => None,
        });
        let mut functions: Vec<_> = called.collect();
        functions.sort_unstable();
        functions.dedup();
        functions
    }

    /// Looks for a pattern at `id`. A loop there would drive `target`.
    fn examine(&mut self, id: NodeId, target: NodeId) {
        let op = &self.expressions.module.nodes[id].op;
        if let Some(idiom) = self.expressions.idiom(id) {
            for argument in idiom.arguments() {
                if let Argument::Bits(place) = argument {
                    self.buses.insert(place.net);
                }
            }
            self.cover(op.operands());
            self.idioms.insert(id, idiom);
        } else if let Op::Concat(parts) = op
            && parts.len() >= SHORTEST_LOOP
        {
            // The first part is often special, as in a priority encoder.
            let row = self.expressions.row(parts, SHORTEST_LOOP - 1);
            if self.expressions.is_worth_a_loop(&row) {
                self.cover_loops(&row);
                self.expressions.declared[target] = true;
                self.looped.insert(target, row);
            }
        }
    }

    fn cover_loops(&mut self, row: &Row) {
        for run in row.runs.iter().filter(|run| run.is_loop()) {
            self.cover(row.items[run.indices.clone()].to_vec());
        }
    }

    fn cover(&mut self, mut pending: Vec<NodeId>) {
        while let Some(id) = pending.pop() {
            if let Some(op) = self.expressions.inline_op(id)
                && !std::mem::replace(&mut self.covered[id], true)
            {
                pending.extend(op.operands());
            }
        }
    }
}
