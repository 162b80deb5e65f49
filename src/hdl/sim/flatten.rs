//! Turns a hierarchy of modules into one program.

use std::collections::BTreeMap;

use super::program::{Opcode, Program, Slot};
use super::words::Value;
use crate::hdl::Bits;
use crate::hdl::netlist::{
    Associative, Binary, Connection, Definition, NodeId, Op, Ram, RamPort, Relation, Sign,
    Statement,
};

pub(super) struct Flat {
    pub program: Program,
    pub reset: Slot,
    /// Each register word with its next value.
    pub registers: Vec<(Slot, Slot)>,
    pub memories: Vec<FlatRam>,
    pub ports: Vec<Probe>,
    pub probes: Vec<Probe>,
}

/// A signal that can be looked at.
#[derive(Clone)]
pub(super) struct Probe {
    /// The instances that lead to it, joined by dots.
    pub scope: String,
    pub name: String,
    pub width: usize,
    pub slots: Vec<Slot>,
}

#[derive(Clone)]
pub(super) struct FlatRam {
    pub depth: usize,
    /// The mask of each word of an entry.
    pub masks: Vec<u64>,
    pub writes: Vec<FlatPort>,
    pub reads: Vec<FlatPort>,
}

#[derive(Clone)]
pub(super) struct FlatPort {
    pub enable: Slot,
    pub address: Slot,
    pub data: Vec<Slot>,
}

/// One instance of a module.
struct Scope<'a> {
    module: &'a Definition,
    path: String,
    /// The parent's scope, and this one's instance and member there.
    parent: Option<(usize, usize, usize)>,
    /// The scope of the first member of each instance; the other members follow it.
    children: Vec<usize>,
    values: Vec<Option<Value>>,
}

struct Flattener<'a> {
    program: Program,
    scopes: Vec<Scope<'a>>,
}

type NextValues = BTreeMap<NodeId, Value>;

pub(super) fn flatten(top: &Definition, traced: bool) -> Flat {
    let mut this = Flattener { program: Program::new(), scopes: scopes(top) };
    let reset = this.program.stored(1);
    let (mut registers, mut memories, mut probes) = (Vec::new(), Vec::new(), Vec::new());
    for scope in 0..this.scopes.len() {
        let module = this.scopes[scope].module;
        let mut next = NextValues::new();
        module.clocked.iter().for_each(|(_, statement)| this.execute(scope, statement, &mut next));
        for ram in &module.memories {
            memories.push(this.memory(scope, ram));
            next.extend(ram.reads.iter().map(|port| (port.data, this.value(scope, port.data))));
        }
        for (id, mut value) in next {
            if let Op::Register(Some(initial)) = &module.nodes[id].op {
                let initial = this.program.constant_value(initial);
                value = this.program.choose(reset, &initial, &value);
            }
            registers.extend(this.value(scope, id).slots.into_iter().zip(value.slots));
        }
        for (id, node) in module.nodes.iter().enumerate().filter(|_| traced) {
            // An instance's outputs show in its own scope.
            let is_own =
                !matches!(node.op, Op::Const(_) | Op::InstanceOutput { member: Some(_), .. });
            if module.live[id] && node.name.is_some() && is_own {
                probes.push(this.probe(scope, id));
            }
        }
    }
    let ports = top.ports.iter().map(|&id| this.probe(0, id)).collect();
    Flat { program: this.program, reset, registers, memories, ports, probes }
}

fn scopes(top: &Definition) -> Vec<Scope<'_>> {
    let scope = |module, path, parent| Scope {
        module,
        path,
        parent,
        children: Vec::new(),
        values: vec![None; Vec::len(&module.nodes)],
    };
    let mut scopes = vec![scope(top, String::new(), None)];
    let mut parent = 0;
    while parent < scopes.len() {
        for (index, instance) in scopes[parent].module.instances.iter().enumerate() {
            let first = scopes.len();
            scopes[parent].children.push(first);
            for member in 0..instance.count.unwrap_or(1) {
                let suffix = instance.count.map(|_| format!("[{member}]")).unwrap_or_default();
                let path = format!("{}.{}{suffix}", scopes[parent].path, instance.name);
                scopes.push(scope(&instance.circuit, path, Some((parent, index, member))));
            }
        }
        parent += 1;
    }
    scopes
}

impl Flattener<'_> {
    fn probe(&mut self, scope: usize, id: NodeId) -> Probe {
        let value = self.value(scope, id);
        let Scope { module, path, .. } = &self.scopes[scope];
        Probe {
            scope: path.clone(),
            name: module.name_of(id).to_owned(),
            width: value.width,
            slots: value.slots.to_vec(),
        }
    }

    fn value(&mut self, scope: usize, id: NodeId) -> Value {
        if let Some(value) = &self.scopes[scope].values[id] {
            return value.clone();
        }
        let value = self.compute(scope, id);
        self.scopes[scope].values[id].insert(value).clone()
    }

    fn compute(&mut self, scope: usize, id: NodeId) -> Value {
        let module = self.scopes[scope].module;
        let node = &module.nodes[id];
        let mut operands: Vec<Value> =
            node.op.operands().into_iter().map(|id| self.value(scope, id)).collect();
        let program = &mut self.program;
        match node.op {
            Op::Input(port) => self.input(scope, port, node.width),
            Op::Const(ref bits) => program.constant_value(bits),
            Op::Register(_) | Op::ReadData => program.stored_value(node.width),
            Op::InstanceOutput { instance, port, member } => {
                let first = self.scopes[scope].children[instance];
                let members = member.map_or(0..node.width, |member| member..member + 1);
                let parts: Vec<Value> =
                    members.map(|member| self.output(first + member, port)).collect();
                self.program.concat(&parts)
            }
            Op::Wire(_) | Op::Alias(_) => operands.remove(0),
            Op::Not(_) => program.not(&operands[0]),
            Op::Reduce(kind, _) => {
                Value::flag(program.reduce(kind == Associative::And, &operands[0]))
            }
            Op::Chain(kind, _) => {
                let first = operands.remove(0);
                operands.iter().fold(first, |a, b| program.associative(kind, &a, b))
            }
            Op::Binary(kind, ..) => program.binary(kind, &operands[0], &operands[1]),
            Op::Mux(..) => program.choose(operands[0].slots[0], &operands[1], &operands[2]),
            Op::Slice(_, low) => program.slice(&operands[0], low, node.width),
            Op::Concat(_) => program.concat(&operands),
            Op::Repeat(_, times) => program.repeat(&operands[0], times),
        }
    }

    fn output(&mut self, scope: usize, port: usize) -> Value {
        let id = self.scopes[scope].module.outputs().nth(port).unwrap_or_default();
        self.value(scope, id)
    }

    fn input(&mut self, scope: usize, port: usize, width: usize) -> Value {
        let Some((parent, instance, member)) = self.scopes[scope].parent else {
            return self.program.stored_value(width);
        };
        match self.scopes[parent].module.instances[instance].connections[port] {
            Connection::Shared(id) => self.value(parent, id),
            Connection::Each(ref ids) => self.value(parent, ids[member]),
            Connection::Index => self.program.constant_value(&Bits::new(width, member as u64)),
            Connection::Sliced(id) => {
                let vector = self.value(parent, id);
                self.program.slice(&vector, member * width, width)
            }
            Connection::Transposed(source) => {
                let mut column = Value::zero(width);
                for other in 0..width {
                    let row = self.output(scope - member + other, source);
                    self.program.copy_bits(&mut column, other, &row, member, 1);
                }
                column
            }
        }
    }

    fn execute(&mut self, scope: usize, statement: &Statement, next: &mut NextValues) {
        let arms: Vec<(Slot, &Vec<Statement>)> = match statement {
            Statement::Set { register, value } => {
                next.insert(*register, self.value(scope, *value));
                return;
            }
            Statement::If(arms) => {
                let always = self.program.constant(1);
                arms.iter()
                    .map(|(condition, body)| {
                        (condition.map_or(always, |id| self.value(scope, id).slots[0]), body)
                    })
                    .collect()
            }
            Statement::Case { subject, arms } => {
                let subject = self.value(scope, *subject);
                let mut matches = |label| {
                    let label = self.value(scope, label);
                    self.program
                        .binary(Binary::Compare(Relation::Eq, Sign::Unsigned), &subject, &label)
                        .slots[0]
                };
                arms.iter().map(|(label, body)| (matches(*label), body)).collect()
            }
        };

        // No two arms run together, so each can be laid over the others' results.
        let before = next.clone();
        let mut untaken = self.program.constant(1);
        for (condition, body) in arms {
            let taken = self.program.logic(Opcode::And, untaken, condition);
            if matches!(statement, Statement::If(_)) {
                untaken = self.program.logic(Opcode::AndNot, untaken, condition);
            }
            let mut inside = before.clone();
            body.iter().for_each(|inner| self.execute(scope, inner, &mut inside));
            for (register, value) in inside {
                if before.get(&register).is_none_or(|old| old.slots != value.slots) {
                    let otherwise =
                        next.remove(&register).unwrap_or_else(|| self.value(scope, register));
                    next.insert(register, self.program.choose(taken, &value, &otherwise));
                }
            }
        }
    }

    fn memory(&mut self, scope: usize, ram: &Ram) -> FlatRam {
        let mut ports = |ports: &[RamPort]| {
            let port = |port: &RamPort| FlatPort {
                enable: self.value(scope, port.enable).slots[0],
                address: self.value(scope, port.address).slots[0],
                data: self.value(scope, port.data).slots.to_vec(),
            };
            ports.iter().map(port).collect()
        };
        FlatRam {
            depth: ram.depth,
            masks: Bits::ones(ram.width).words().to_vec(),
            writes: ports(&ram.writes),
            reads: ports(&ram.reads),
        }
    }
}
