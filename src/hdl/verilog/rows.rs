//! Finds the runs in a row of expressions: neighbours that differ only in which bits they select,
//! by the same amount from each to the next.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::place::{Linear, Place, Selection};
use crate::hdl::netlist::{Associative, Definition, NodeId, Op};

/// Fewer items than this are as easy to read one by one.
pub(super) const SHORTEST_LOOP: usize = 4;

/// Verilator unrolls no longer `generate` loop by default.
const LONGEST_LOOP: usize = 1024;

/// Expressions in order, each in exactly one run.
pub(super) struct Row {
    pub items: Vec<NodeId>,
    pub runs: Vec<Run>,
}

impl Row {
    pub fn width(&self, module: &Definition) -> usize {
        self.items.iter().map(|&id| module.nodes[id].width).sum()
    }
}

/// One item, or a loop over several.
pub(super) struct Run {
    pub indices: Range<usize>,
    /// The last item, which stands for all.
    pub sample: NodeId,
    /// The sample's operands that differ between the items.
    pub varying: Vec<(NodeId, Selection)>,
}

impl Run {
    pub fn is_loop(&self) -> bool {
        self.indices.len() > 1
    }

    /// An item's position in the row.
    pub fn index(&self) -> Linear {
        if self.is_loop() { Linear::INDEX } else { Linear::fixed(self.indices.start) }
    }
}

/// A module's expressions as they will be written: each ends at declared signals.
pub(super) struct Expressions<'a> {
    pub module: &'a Definition,
    pub declared: Vec<bool>,
}

/// An expression taken apart.
#[derive(Default)]
struct Outline {
    /// In prefix order, with their widths and without their operands. `None` is a leaf.
    operators: Vec<Option<(Op, usize)>>,
    leaves: Vec<Leaf>,
}

struct Leaf {
    id: NodeId,
    place: Place,
    /// A reduction is part of its leaf, because the netlist drops that of a single bit.
    reduction: Option<Associative>,
}

impl Expressions<'_> {
    /// The operator of a node that is written out where it is used.
    pub fn inline_op(&self, id: NodeId) -> Option<&Op> {
        (!self.declared[id]).then(|| &self.module.nodes[id].op)
    }

    /// Where `id` is, if it is a declared signal or some bits of one.
    pub fn place(&self, id: NodeId) -> Option<Place> {
        match self.inline_op(id) {
            None => Some(Place::of(self.module, id)),
            Some(&Op::Slice(source, low)) => {
                let width = self.module.nodes[id].width;
                Some(Place { low, width, ..Place::of(self.module, source) })
            }
            Some(_) => None,
        }
    }

    /// `items` with each run of at least `shortest` as a loop.
    pub fn row(&self, items: &[NodeId], shortest: usize) -> Row {
        let outlines: Vec<_> = items.iter().map(|&id| self.outline(id)).collect();
        let (mut runs, mut start) = (Vec::new(), 0);
        while start < items.len() {
            let single =
                Run { indices: start..start + 1, sample: items[start], varying: Vec::new() };
            let run = self.run_from(start, items, &outlines);
            let run = run.filter(|run| run.indices.len() >= shortest).unwrap_or(single);
            start = run.indices.end;
            runs.push(run);
        }
        Row { items: items.to_vec(), runs }
    }

    fn run_from(&self, start: usize, items: &[NodeId], outlines: &[Outline]) -> Option<Run> {
        let (first, second) = (&outlines[start], outlines.get(start + 1)?);
        let width = |index: usize| self.module.nodes[items[index]].width;
        let selections: Vec<_> = (first.leaves.iter().zip(&second.leaves))
            .map(|(first, second)| Selection::through(start, first.place, second.place))
            .collect();
        let fits = |&index: &usize| {
            let mut leaves = outlines[index].leaves.iter().zip(&second.leaves).zip(&selections);
            width(index) == width(start)
                && outlines[index].operators == second.operators
                && leaves.all(|((leaf, model), selection)| {
                    let is_lone_bit = leaf.reduction.is_none() && leaf.place.width == 1;
                    selection.is_at(index, leaf.place)
                        && (leaf.reduction == model.reduction || is_lone_bit && index == start)
                })
        };
        let fitting = (start..items.len()).take(LONGEST_LOOP).take_while(fits).count();
        (start + 1..start + fitting).rev().find_map(|last| {
            let varying = roles(&outlines[last].leaves, &selections)?;
            Some(Run { indices: start..last + 1, sample: items[last], varying })
        })
    }

    fn outline(&self, root: NodeId) -> Outline {
        let (mut outline, mut pending) = (Outline::default(), vec![root]);
        while let Some(id) = pending.pop() {
            let (leaf, reduction) = match self.inline_op(id) {
                Some(&Op::Reduce(kind, operand)) => (operand, Some(kind)),
                _ => (id, None),
            };
            if let Some(place) = self.place(leaf) {
                outline.operators.push(None);
                outline.leaves.push(Leaf { id: leaf, place, reduction });
            } else {
                let node = &self.module.nodes[id];
                outline.operators.push(Some((without_operands(&node.op), node.width)));
                pending.extend(node.op.operands());
            }
        }
        outline
    }
}

/// The leaves that vary, unless one node has two roles, as `a[7]` has at the end of `a[i] & a[7]`.
fn roles(leaves: &[Leaf], selections: &[Selection]) -> Option<Vec<(NodeId, Selection)>> {
    let mut roles = FxHashMap::default();
    for (leaf, &selection) in leaves.iter().zip(selections) {
        if *roles.entry(leaf.id).or_insert(selection) != selection {
            return None;
        }
    }
    Some(roles.into_iter().filter(|(_, selection)| selection.varies()).collect())
}

fn without_operands(op: &Op) -> Op {
    match *op {
        Op::Not(_) => Op::Not(0),
        Op::Reduce(kind, _) => Op::Reduce(kind, 0),
        Op::Chain(kind, ref terms) => Op::Chain(kind, vec![0; terms.len()]),
        Op::Binary(kind, ..) => Op::Binary(kind, 0, 0),
        Op::Mux(..) => Op::Mux(0, 0, 0),
        Op::Concat(ref parts) => Op::Concat(vec![0; parts.len()]),
        Op::Repeat(_, times) => Op::Repeat(0, times),
        _ => op.clone(),
    }
}
