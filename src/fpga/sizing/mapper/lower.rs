//! Turns a hierarchy of modules into gates. Of a long array only a few members are built, and
//! they stand for the rest.

use std::rc::Rc;

use super::Fabric;
use super::arithmetic::join;
use super::assignments::{Assignments, assignments};
use super::gates::{Bit, Cell, Graph, LOW, Place};
use super::memory::{self, MemoryCost};
use crate::hdl::netlist::{Connection, Definition, Instantiation, NodeId, Op};

/// How many members of an array are built.
const SAMPLES: usize = 4;

pub type Word = Rc<[Bit]>;

/// One instance of a module.
pub struct Scope<'a> {
    pub module: &'a Definition,
    pub values: Vec<Option<Word>>,
    pub assignments: Assignments,
    outputs: Vec<NodeId>,
    /// The parent's scope, and this one's instance and member there.
    parent: Option<(usize, &'a Instantiation, usize)>,
    /// The scope of each instance's first sample; the other samples follow it.
    children: Vec<Option<usize>>,
    place: Place,
}

/// Work that is put off, so that loops through registers and memories end.
pub enum Pending {
    Register(NodeId),
    Root(NodeId),
}

pub struct Lowering<'a> {
    pub fabric: Fabric,
    pub graph: Graph,
    pub scopes: Vec<Scope<'a>>,
    pub pending: Vec<(usize, Pending)>,
    /// The registers whose inputs are being built, each with its scope.
    pub open_registers: Vec<(usize, NodeId)>,
    memories: MemoryCost,
}

pub fn lower(top: &Definition, fabric: Fabric) -> (Graph, MemoryCost) {
    let mut this = Lowering {
        fabric,
        graph: Graph::new(),
        scopes: vec![Scope::new(top, None, Place::TOP)],
        pending: top.outputs().map(|id| (0, Pending::Root(id))).collect(),
        open_registers: Vec::new(),
        memories: MemoryCost::default(),
    };
    while let Some((scope, work)) = this.pending.pop() {
        this.graph.place = this.scopes[scope].place;
        match work {
            Pending::Register(id) => this.connect_register(scope, id),
            Pending::Root(id) => {
                let value = this.value(scope, id);
                this.graph.roots.extend(value.iter());
            }
        }
    }
    (this.graph, this.memories)
}

impl<'a> Scope<'a> {
    fn new(
        module: &'a Definition,
        parent: Option<(usize, &'a Instantiation, usize)>,
        place: Place,
    ) -> Self {
        Self {
            module,
            values: vec![None; module.nodes.len()],
            assignments: assignments(module),
            outputs: module.outputs().collect(),
            parent,
            children: vec![None; module.instances.len()],
            place,
        }
    }
}

/// The member in the middle of the share of an array of `count` that `sample` stands for.
fn sampled_member(sample: usize, count: usize) -> usize {
    (2 * sample + 1) * count / (2 * count.min(SAMPLES))
}

impl Lowering<'_> {
    pub fn value(&mut self, scope: usize, id: NodeId) -> Word {
        if let Some(value) = &self.scopes[scope].values[id] {
            return value.clone();
        }
        let outer = std::mem::replace(&mut self.graph.place, self.scopes[scope].place);
        let value = self.compute(scope, id);
        self.graph.place = outer;
        // A loop through a register may have come round to this node in the meantime.
        self.scopes[scope].values[id].get_or_insert(value).clone()
    }

    fn compute(&mut self, scope: usize, id: NodeId) -> Word {
        let node = &self.scopes[scope].module.nodes[id];
        let words: Vec<Word> =
            node.op.operands().into_iter().map(|id| self.value(scope, id)).collect();
        let operands: Vec<&[Bit]> = words.iter().map(|word| &word[..]).collect();
        let graph = &mut self.graph;
        match node.op {
            Op::Input(port) => self.input(scope, port, node.width),
            Op::Const(ref bits) => {
                (0..node.width).map(|bit| Bit::constant(bits.field(bit, 1) == 1)).collect()
            }
            Op::Register(_) => self.register(scope, id),
            Op::ReadData => self.read_data(scope, id),
            Op::InstanceOutput { instance, port, member: Some(member) } => {
                self.output(scope, instance, member, port)
            }
            Op::InstanceOutput { instance, port, member: None } => (0..node.width)
                .map(|member| self.output(scope, instance, member, port)[0])
                .collect(),
            Op::Wire(_) | Op::Alias(_) | Op::Concat(_) => operands.concat().into(),
            Op::Not(_) => operands[0].iter().map(|&bit| !bit).collect(),
            Op::Reduce(kind, _) => {
                let (empty, join) = join(kind);
                [graph.tree(operands[0], empty, join)].into()
            }
            Op::Chain(kind, _) => graph.chain(self.fabric, kind, &operands).into(),
            Op::Binary(kind, ..) => {
                graph.binary(self.fabric, kind, operands[0], operands[1]).into()
            }
            Op::Mux(..) => {
                let arms = operands[1].iter().zip(operands[2]);
                arms.map(|(&first, &second)| graph.mux(operands[0][0], first, second)).collect()
            }
            Op::Slice(_, low) => operands[0][low..][..node.width].into(),
            Op::Repeat(_, times) => operands[0].repeat(times).into(),
        }
    }

    fn input(&mut self, scope: usize, port: usize, width: usize) -> Word {
        let Some((parent, instantiation, member)) = self.scopes[scope].parent else {
            return (0..width).map(|_| self.graph.fresh(Cell::Source, [LOW; 3])).collect();
        };
        match instantiation.connections[port] {
            Connection::Shared(id) => self.value(parent, id),
            Connection::Each(ref ids) => self.value(parent, ids[member]),
            Connection::Sliced(id) => self.value(parent, id)[member * width..][..width].into(),
            Connection::Index => {
                (0..width).map(|bit| Bit::constant(member >> bit.min(31) & 1 == 1)).collect()
            }
            Connection::Transposed(source) => {
                // Every bit of this member's own row is read by some other member.
                let row = self.scopes[scope].outputs[source];
                self.pending.push((scope, Pending::Root(row)));
                self.value(scope, row)
                    .iter()
                    .map(|&bit| self.graph.fresh(Cell::Tap, [bit, LOW, LOW]))
                    .collect()
            }
        }
    }

    fn output(&mut self, scope: usize, instance: usize, member: usize, port: usize) -> Word {
        let count = self.scopes[scope].module.instances[instance].count.unwrap_or(1);
        let sample = (2 * member + 1) * count.min(SAMPLES) / (2 * count);
        let child = self.first_sample(scope, instance) + sample;
        let value = self.value(child, self.scopes[child].outputs[port]);
        if count <= SAMPLES {
            return value;
        }
        value.iter().map(|&bit| self.graph.stand_in(bit)).collect()
    }

    fn first_sample(&mut self, scope: usize, instance: usize) -> usize {
        if let Some(first) = self.scopes[scope].children[instance] {
            return first;
        }
        let instantiation = &self.scopes[scope].module.instances[instance];
        let (first, count) = (self.scopes.len(), instantiation.count.unwrap_or(1));
        let outer = self.scopes[scope].place;
        let copies = outer.copies * count as f32 / SAMPLES as f32;
        self.scopes.extend((0..count.min(SAMPLES)).map(|sample| {
            let parent = (scope, instantiation, sampled_member(sample, count));
            let (array, member) = (first as u32, sample as u32);
            let own = Place { array, member, copies, common_copies: outer.copies };
            Scope::new(
                &instantiation.circuit,
                Some(parent),
                if count > SAMPLES { own } else { outer },
            )
        }));
        if count > SAMPLES {
            // The members that are not built still need what feeds them.
            let own_feeds = (instantiation.connections.iter()).filter(|connection| {
                matches!(connection, Connection::Each(_) | Connection::Sliced(_))
            });
            let feeds = own_feeds.flat_map(|connection| instantiation.operands(connection));
            self.pending.extend(feeds.map(|&id| (scope, Pending::Root(id))));
        }
        *self.scopes[scope].children[instance].insert(first)
    }

    /// Each read port takes a copy of its memory.
    fn read_data(&mut self, scope: usize, id: NodeId) -> Word {
        let module = self.scopes[scope].module;
        let mut cell = Cell::Source;
        for ram in module.memories.iter().filter(|ram| ram.reads.iter().any(|port| port.data == id))
        {
            let cost = memory::read_port(ram, self.fabric.family);
            if cost.brams > 0.0 {
                cell = Cell::RamData;
            }
            self.memories.add(cost, self.graph.place.copies.into());
            self.pending.extend(ram.operands().map(|(id, _)| (scope, Pending::Root(id))));
        }
        (0..module.nodes[id].width).map(|_| self.graph.fresh(cell, [LOW; 3])).collect()
    }
}
