//! The longest path between registers, in units of a LUT and its wire.

use super::Fabric;
use super::cuts::{Cut, best_cut, is_lut};
use super::gates::{Cell, Graph};
use crate::fpga::Family;

/// Synthesis balances deep logic, which this mapper leaves as it was described. So the LUTs in a
/// row beyond these count only for a fraction.
const PLAIN_LEVELS: u32 = 5;
const BALANCED_LEVEL: f32 = 0.25;

/// These were fitted to routed designs, none of them among the held-out ones.
struct Delays {
    /// Into a carry chain, along one bit of it, and out of it.
    entry: f32,
    carry: f32,
    sum: f32,
    ram: f32,
    /// For each doubling of a signal's readers.
    fanout: f32,
}

const ICE40: Delays = Delays { entry: 2.3, carry: 0.3, sum: 1.0, ram: 1.5, fanout: 0.4 };
const ECP5: Delays = Delays { entry: 0.65, carry: 0.07, sum: 1.1, ram: 5.8, fanout: 0.1 };

/// nextpnr does not time the iCE40's DSPs.
const ECP5_DSP: f32 = 4.5;

/// For each gate, how often its readers double. A sampled member reads for all that it stands for.
fn doublings(graph: &Graph, fanouts: &[u32]) -> Vec<f32> {
    let mut readers = vec![0.0; fanouts.len()];
    for (gate, _) in graph.gates.iter().zip(fanouts).filter(|&(_, &fanout)| fanout > 0) {
        let inputs = gate.inputs.iter().filter(|bit| !bit.is_constant());
        inputs.for_each(|bit| readers[bit.gate()] += gate.place.copies);
    }
    let each = graph.gates.iter().zip(readers);
    each.map(|(gate, readers)| (readers / gate.place.copies.max(1.0)).max(1.0).log2()).collect()
}

pub fn longest_path(graph: &Graph, fabric: Fabric, fanouts: &[u32]) -> f32 {
    let delays = if fabric.family == Family::Ice40 { ICE40 } else { ECP5 };
    let (count, doublings) = (fanouts.len(), doublings(graph, fanouts));
    let (mut cuts, mut levels) = (vec![Cut::default(); count], vec![0; count]);
    let mut times = vec![0.0f32; count];
    let arrival = |times: &[f32], gate: usize| times[gate] + delays.fanout * doublings[gate];
    for (index, gate) in graph.gates.iter().enumerate().filter(|&(index, _)| fanouts[index] > 0) {
        let [a, b, carry] = gate.inputs.map(|bit| bit.gate());
        let operands = arrival(&times, a).max(arrival(&times, b)) + delays.entry;
        times[index] = match gate.cell {
            Cell::Source | Cell::Flop => 0.0,
            Cell::RamData => delays.ram,
            Cell::Dsp(_) if fabric.family == Family::Ice40 => 0.0,
            Cell::Dsp(_) => times[a] + ECP5_DSP,
            Cell::Tap | Cell::Operands => times[a].max(times[b]),
            Cell::Carry | Cell::Comparison => operands.max(times[carry] + delays.carry),
            Cell::Sum if !is_lut(gate, fabric) => operands.max(times[carry] + delays.sum),
            _ => {
                let latest =
                    |cut: &Cut| cut.leaves().map(|leaf| arrival(&times, leaf)).fold(0.0, f32::max);
                let (cut, time) = best_cut(graph, fabric, gate, &cuts, latest);
                let last = cut.leaves().find(|&leaf| arrival(&times, leaf) == time);
                (cuts[index], levels[index]) = (cut, last.map_or(0, |leaf| levels[leaf]) + 1);
                time + if levels[index] <= PLAIN_LEVELS { 1.0 } else { BALANCED_LEVEL }
            }
        };
    }
    (0..count).map(|gate| arrival(&times, gate)).fold(0.0, f32::max)
}
