//! Chooses which gates share a LUT.

use super::Fabric;
use super::gates::{Cell, Gate, Graph};
use crate::fpga::Family;

const WIDEST_LUT: usize = 6;

/// The gates that feed one LUT.
#[derive(Clone, Copy, Default)]
pub struct Cut {
    leaves: [u32; WIDEST_LUT],
    count: u8,
}

impl Cut {
    pub fn leaves(&self) -> impl Iterator<Item = usize> + '_ {
        self.leaves[..self.count.into()].iter().map(|&leaf| leaf as usize)
    }

    fn with(mut self, leaf: usize, most: usize) -> Option<Self> {
        if leaf != 0 && !self.leaves.contains(&(leaf as u32)) {
            *self.leaves[..most].get_mut(usize::from(self.count))? = leaf as u32;
            self.count += 1;
        }
        Some(self)
    }
}

/// How many inputs of live gates each gate drives; a gate with none is dead.
pub fn fanouts(graph: &Graph) -> Vec<u32> {
    let mut fanouts = vec![0; graph.gates.len()];
    let mut reached = graph.roots.clone();
    while let Some(bit) = reached.pop() {
        fanouts[bit.gate()] += 1;
        if fanouts[bit.gate()] == 1 {
            reached.extend(graph.gates[bit.gate()].inputs.iter().filter(|bit| !bit.is_constant()));
        }
    }
    fanouts
}

/// On the iCE40 a sum is an ordinary LUT beside the carry, so it can take in a gate after it.
pub fn is_lut(gate: &Gate, fabric: Fabric) -> bool {
    gate.cell.is_logic() || gate.cell == Cell::Sum && fabric.family == Family::Ice40
}

/// The cheapest cut of `gate` out of taking each input either as it is or with its own cut.
pub fn best_cut(
    graph: &Graph,
    fabric: Fabric,
    gate: &Gate,
    cuts: &[Cut],
    cost: impl Fn(&Cut) -> f32,
) -> (Cut, f32) {
    let can_join = |input: usize| {
        gate.cell.is_logic() && is_lut(&graph.gates[gate.inputs[input].gate()], fabric)
    };
    let joinable = (0..3).filter(|&input| can_join(input)).fold(0, |set, input| set | 1 << input);
    let most = fabric.lut_inputs();
    let cut = |joined: u8| {
        gate.inputs.iter().enumerate().try_fold(Cut::default(), |cut, (input, bit)| {
            match joined >> input & 1 {
                0 => cut.with(bit.gate(), most),
                _ => cuts[bit.gate()].leaves().try_fold(cut, |cut, leaf| cut.with(leaf, most)),
            }
        })
    };
    let options = (0..8)
        .filter(|joined| joined & !joinable == 0)
        .filter_map(cut)
        .map(|cut| (cut, cost(&cut)));
    options.min_by(|a, b| a.1.total_cmp(&b.1).then(a.0.count.cmp(&b.0.count))).unwrap_or_default()
}

/// Each gate's cut of least area flow: a LUT's cost, shared out among its readers.
pub fn smallest(graph: &Graph, fabric: Fabric, fanouts: &[u32]) -> Vec<Cut> {
    let (mut cuts, mut flows) = (vec![Cut::default(); fanouts.len()], vec![0.0; fanouts.len()]);
    for (index, gate) in graph.gates.iter().enumerate() {
        if fanouts[index] > 0 && is_lut(gate, fabric) {
            let (cut, flow) = best_cut(graph, fabric, gate, &cuts, |cut| {
                cut.leaves().map(|leaf| flows[leaf]).sum()
            });
            let inherited = if gate.cell.is_logic() { flow } else { 0.0 };
            (cuts[index], flows[index]) = (cut, (1.0 + inherited) / fanouts[index] as f32);
        }
    }
    cuts
}
