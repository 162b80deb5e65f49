//! Flip-flops, with the enables and resets that synthesis finds in their assignments.

use super::assignments::Guard;
use super::gates::{Bit, Cell, HIGH, LOW};
use super::lower::{Lowering, Pending, Word};
use crate::hdl::netlist::{NodeId, Op};

/// How many registers back constant and repeated bits are followed. Registers with conditions are
/// mostly in loops, where the search is in vain, so it leaves its depth to the plain pipelines.
const DEEPEST_PIPELINE: usize = 24;
const DEEPEST_CONDITIONAL: usize = 3;

impl Lowering<'_> {
    /// A register outside any loop is built after its inputs, so that its bits can be shared.
    pub fn register(&mut self, scope: usize, id: NodeId) -> Word {
        let width = self.scopes[scope].module.nodes[id].width;
        let is_open = self.open_registers.contains(&(scope, id));
        let is_plain = self.scopes[scope]
            .assignments
            .get(&id)
            .is_some_and(|sets| sets.iter().all(|(guards, _)| guards.is_empty()));
        let deepest = if is_plain { DEEPEST_PIPELINE } else { DEEPEST_CONDITIONAL };
        if is_open || self.open_registers.len() >= deepest {
            self.pending.push((scope, Pending::Register(id)));
            return (0..width).map(|_| self.graph.fresh(Cell::Flop, [LOW; 3])).collect();
        }
        self.open_registers.push((scope, id));
        let inputs = self.flop_inputs(scope, id);
        self.open_registers.pop();
        let module = self.scopes[scope].module;
        let is_kept = module.kept_sections.contains(&module.nodes[id].section);
        let flop = |[data, enable, reset]: [Bit; 3]| match reset {
            _ if is_kept => self.graph.fresh(Cell::Flop, [data, enable, reset]),
            LOW if data.is_constant() => data,
            _ => self.graph.shared(Cell::Flop, [data, enable, reset]),
        };
        inputs.into_iter().map(flop).collect()
    }

    pub fn connect_register(&mut self, scope: usize, id: NodeId) {
        let flops = self.value(scope, id);
        for (flop, inputs) in flops.iter().zip(self.flop_inputs(scope, id)) {
            self.graph.gates[flop.gate()].inputs = inputs;
        }
    }

    /// The data, enable and reset of each bit.
    fn flop_inputs(&mut self, scope: usize, id: NodeId) -> Vec<[Bit; 3]> {
        let (mut enable, mut data) = (LOW, None::<Word>);
        for (guards, value) in self.scopes[scope].assignments.get(&id).cloned().unwrap_or_default()
        {
            let taken = guards.iter().fold(HIGH, |outer, &guard| {
                let holds = self.guard(scope, guard);
                self.graph.and(outer, holds)
            });
            let value = self.value(scope, value);
            enable = self.graph.or(enable, taken);
            data = Some(match data {
                None => value,
                Some(earlier) => value
                    .iter()
                    .zip(&*earlier)
                    .map(|(&new, &old)| self.graph.mux(taken, new, old))
                    .collect(),
            });
        }
        let node = &self.scopes[scope].module.nodes[id];
        let own = self.scopes[scope].values[id].clone();
        let bit = |index: usize| {
            let reset_value = match &node.op {
                Op::Register(Some(value)) => Some(Bit::constant(value.field(index, 1) == 1)),
                _ => None,
            };
            let data = data.as_ref().map_or(LOW, |data| data[index]);
            self.peel(data, enable, reset_value, own.as_ref().map(|own| own[index]))
        };
        (0..node.width).map(bit).collect()
    }

    /// Moves the last muxes into the flip-flop: one to a constant is a reset, and one back to its
    /// `own` output is an enable.
    fn peel(
        &mut self,
        mut data: Bit,
        mut enable: Bit,
        mut reset_value: Option<Bit>,
        own: Option<Bit>,
    ) -> [Bit; 3] {
        let has_reset = reset_value.is_some_and(|value| value != data);
        let mut reset = if has_reset { self.graph.shared(Cell::Source, [HIGH; 3]) } else { LOW };
        while let Some([condition, first, second]) = self.graph.as_mux(data) {
            let resets =
                |arm: Bit| arm.is_constant() && reset_value.is_none_or(|value| value == arm);
            let arms = [(condition, first, second), (!condition, second, first)];
            let Some((when, arm, other)) =
                arms.into_iter().find(|&(_, arm, _)| resets(arm) || Some(arm) == own)
            else {
                break;
            };
            if arm.is_constant() {
                reset = self.graph.or(reset, when);
                reset_value = Some(arm);
            } else {
                enable = self.graph.and(enable, !when);
            }
            data = other;
        }
        [data, enable, reset]
    }

    fn guard(&mut self, scope: usize, guard: Guard) -> Bit {
        match guard {
            Guard::Holds(id) => self.value(scope, id)[0],
            Guard::Fails(id) => !self.value(scope, id)[0],
            Guard::Equals(subject, label) => {
                let (subject, label) = (self.value(scope, subject), self.value(scope, label));
                self.graph.equal(&subject, &label)
            }
        }
    }
}
