//! Small faults put into a circuit on purpose, to find out whether verification notices them.

use std::fmt;

use super::Bits;
use super::Circuit;
use super::netlist::{Associative, Binary, Definition, Node, NodeId, Op, Relation, Statement};

/// One fault in every instance of one module.
#[derive(Clone, Debug)]
pub struct Mutation {
    pub module: String,
    node: NodeId,
    place: String,
    fault: Fault,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fault {
    /// A comparison tests this relation instead.
    SwappedComparison(Relation),
    StuckBit {
        bit: usize,
        high: bool,
    },
    /// An adder or subtractor loses the carry into this bit.
    DroppedCarry {
        bit: usize,
    },
}

impl fmt::Display for Mutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}: ", self.module, self.place)?;
        match self.fault {
            Fault::SwappedComparison(relation) => write!(f, "comparison swapped for {relation:?}"),
            Fault::StuckBit { bit, high } => write!(f, "bit {bit} stuck at {}", u8::from(high)),
            Fault::DroppedCarry { bit } => write!(f, "carry into bit {bit} dropped"),
        }
    }
}

/// Every mutation of `top`, in a fixed order.
pub fn mutations(top: &Definition) -> Vec<Mutation> {
    let mut found = Vec::new();
    for module in top.modules() {
        for (id, node) in module.nodes.iter().enumerate().filter(|&(id, _)| module.live[id]) {
            found.extend(faults(node).into_iter().map(|fault| Mutation {
                module: module.name.clone(),
                node: id,
                place: module.describe(id),
                fault,
            }));
        }
    }
    found
}

fn faults(node: &Node) -> Vec<Fault> {
    let stuck =
        || (0..node.width).flat_map(|bit| [false, true].map(|high| Fault::StuckBit { bit, high }));
    let mut faults: Vec<Fault> = match node.op {
        Op::Binary(Binary::Compare(relation, _), ..) => {
            let others: &[Relation] = match relation {
                Relation::Eq => &[Relation::Ne],
                Relation::Ne => &[Relation::Eq],
                Relation::Lt | Relation::Ge => &[Relation::Le, Relation::Gt],
                Relation::Le | Relation::Gt => &[Relation::Lt, Relation::Ge],
            };
            others.iter().copied().map(Fault::SwappedComparison).collect()
        }
        Op::Chain(Associative::Add, _) | Op::Binary(Binary::Sub, ..) => {
            (1..node.width).map(|bit| Fault::DroppedCarry { bit }).collect()
        }
        _ => Vec::new(),
    };
    if node.name.is_some()
        && !matches!(
            node.op,
            Op::Input(_) | Op::Const(_) | Op::ReadData | Op::InstanceOutput { .. }
        )
    {
        faults.extend(stuck());
    }
    faults
}

impl Mutation {
    /// A copy of `circuit` with this fault.
    pub fn apply(&self, circuit: &Circuit) -> Circuit {
        let mut module = Definition::clone(circuit);
        if module.name == self.module {
            self.inject(&mut module);
        }
        for instance in &mut module.instances {
            instance.circuit = self.apply(&instance.circuit);
        }
        Circuit::new(module)
    }

    fn inject(&self, module: &mut Definition) {
        let Node { op, width, section, .. } = module.nodes[self.node].clone();
        let nodes = &mut module.nodes;
        let mut add = |op: Op, width: usize| {
            nodes.push(Node { op, width, name: None, note: None, section });
            nodes.len() - 1
        };
        let replacement = match (self.fault, op) {
            (Fault::SwappedComparison(relation), Op::Binary(Binary::Compare(_, sign), a, b)) => {
                Op::Binary(Binary::Compare(relation, sign), a, b)
            }
            (Fault::DroppedCarry { bit }, op) => {
                let halves = [(0, bit), (bit, width - bit)].map(|(low, width)| {
                    let terms: Vec<NodeId> = op
                        .operands()
                        .into_iter()
                        .map(|term| add(Op::Slice(term, low), width))
                        .collect();
                    match op {
                        Op::Binary(..) => add(Op::Binary(Binary::Sub, terms[0], terms[1]), width),
                        _ => add(Op::Chain(Associative::Add, terms), width),
                    }
                });
                Op::Concat(halves.to_vec())
            }
            (Fault::StuckBit { bit, high }, op) => {
                let mut mask = if high { Bits::zero(width) } else { Bits::ones(width) };
                mask.set_field(bit, 1, u64::from(high));
                let mask = add(Op::Const(mask), width);
                let kind = if high { Associative::Or } else { Associative::And };
                if let Op::Register(initial) = op {
                    // A register keeps its node, so the fault goes on every value that it takes.
                    for (_, statement) in &mut module.clocked {
                        statement.map_values(self.node, &mut |value| {
                            add(Op::Chain(kind, vec![value, mask]), width)
                        });
                    }
                    Op::Register(initial.map(|mut initial| {
                        initial.set_field(bit, 1, u64::from(high));
                        initial
                    }))
                } else {
                    Op::Chain(kind, vec![add(op, width), mask])
                }
            }
            (Fault::SwappedComparison(_), op) => op,
        };
        module.nodes[self.node].op = replacement;
        module.live.resize(module.nodes.len(), true);
    }
}

impl Statement {
    /// Replaces each value that `target` is set to.
    fn map_values(&mut self, target: NodeId, replace: &mut impl FnMut(NodeId) -> NodeId) {
        let inner: Vec<&mut Self> = match self {
            Self::Set { register, value } if *register == target => {
                return *value = replace(*value);
            }
            Self::Set { .. } => Vec::new(),
            Self::If(arms) => arms.iter_mut().flat_map(|(_, body)| body).collect(),
            Self::Case { arms, .. } => arms.iter_mut().flat_map(|(_, body)| body).collect(),
        };
        inner.into_iter().for_each(|statement| statement.map_values(target, replace));
    }
}
