//! Decides which nodes become wires and what they are called, and finds the bits that nothing reads.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::hdl::netlist::{
    Associative, Binary, Connection, Definition, Instantiation, NodeId, Op, Statement,
};

/// A shared expression with more operators than this gets a wire; a smaller one is repeated.
const LARGEST_REPEATED: usize = 2;

pub(super) struct Names<'a> {
    pub module: &'a Definition,
    /// How each declared node is written. The others are written out where they are used.
    references: Vec<Option<String>>,
    /// The instance outputs that connect straight to the wire that they drive.
    merged: FxHashSet<NodeId>,
}

impl<'a> Names<'a> {
    pub fn new(module: &'a Definition) -> Self {
        let references = module.nodes.iter().map(|node| match (&node.name, &node.op) {
            (Some(name), &Op::InstanceOutput { instance, member: Some(member), .. })
                if module.instances[instance].count.is_some() =>
            {
                Some(format!("{name}[{member}]"))
            }
            (name, _) => name.clone(),
        });
        let mut names =
            Self { module, references: references.collect(), merged: FxHashSet::default() };
        names.merge_instance_outputs();
        names.name_intermediates();
        names
    }

    pub fn get(&self, id: NodeId) -> Option<&str> {
        self.references[id].as_deref()
    }

    pub fn is_merged(&self, id: NodeId) -> bool {
        self.merged.contains(&id)
    }

    /// Whether `id` is the wire that an instance's output was merged into.
    pub fn stands_for_its_driver(&self, id: NodeId) -> bool {
        matches!(self.module.nodes[id].op, Op::Wire(Some((driver, _))) | Op::Alias(driver)
            if self.is_merged(driver) && self.get(driver) == self.get(id))
    }

    /// A port, or a wire that is declared before the instance that drives it, needs no second name.
    /// Both names stay if the wire's would mislead beside the instance's port.
    fn merge_instance_outputs(&mut self) {
        let module = self.module;
        for (id, wire) in live_ids(module).map(|id| (id, &module.nodes[id])) {
            let driver = match wire.op {
                Op::Wire(Some((driver, _))) if id < driver => driver,
                Op::Alias(driver) if module.ports.contains(&id) => driver,
                _ => continue,
            };
            if let Op::InstanceOutput { instance, port, .. } = module.nodes[driver].op
                && let Instantiation { count: None, circuit, .. } = &module.instances[instance]
                && let Some(port) = circuit.outputs().nth(port)
                && names_agree(module.name_of(id), circuit.name_of(port))
                && self.merged.insert(driver)
            {
                self.references[driver] = wire.name.clone();
            }
        }
    }

    /// Names each unnamed node that needs a wire after the first signal that it feeds, so that the
    /// name survives changes elsewhere in the module.
    fn name_intermediates(&mut self) {
        let module = self.module;
        let mut needs_wire = needing_wires(module);
        let mut taken: FxHashSet<String> =
            module.nodes.iter().filter_map(|node| node.name.clone()).collect();
        let mut visited = vec![false; module.nodes.len()];
        for (root, owner) in roots(module) {
            let mut pending = vec![root];
            while let Some(id) = pending.pop() {
                if module.nodes[id].name.is_some() || std::mem::replace(&mut visited[id], true) {
                    continue;
                }
                if std::mem::take(&mut needs_wire[id]) {
                    let stem = format!("{owner}_{}", noun(&module.nodes[id].op));
                    let mut candidates =
                        [stem.clone()].into_iter().chain((2..).map(|n| format!("{stem}{n}")));
                    self.references[id] = candidates.find(|name| taken.insert(name.clone()));
                }
                pending.extend(module.nodes[id].op.operands().iter().rev());
            }
        }
    }

    /// The bits of declared signals that nothing in the module reads.
    pub fn unread(&self) -> Vec<(NodeId, Range<usize>)> {
        let module = self.module;
        let mut read: Vec<Vec<Range<usize>>> = vec![Vec::new(); module.nodes.len()];
        let mut whole: Vec<NodeId> =
            sinks(module).into_iter().map(|(id, _)| id).chain(module.outputs()).collect();
        for node in live_ids(module).map(|id| &module.nodes[id]) {
            match node.op {
                Op::Slice(source, low) => read[source].push(low..low + node.width),
                ref op => whole.extend(op.operands()),
            }
        }
        whole.into_iter().for_each(|id| read[id].push(0..module.nodes[id].width));

        let mut unread = Vec::new();
        for id in live_ids(module)
            .filter(|&id| self.get(id).is_some() && !matches!(module.nodes[id].op, Op::Const(_)))
        {
            let (width, mut next) = (module.nodes[id].width, 0);
            read[id].sort_by_key(|range| range.start);
            for range in read[id].iter().chain([&(width..width)]) {
                unread.extend((next < range.start).then_some((id, next..range.start)));
                next = next.max(range.end);
            }
        }
        unread
    }
}

/// Whether `wire` says what `port` does: `first_of_a` for `first`, or `rows_ready` for `in_ready`.
fn names_agree(wire: &str, port: &str) -> bool {
    let mut words = port.rsplit('_').filter(|word| word.len() > 1);
    words.next().is_none_or(|noun| wire.contains(noun))
}

fn live_ids(module: &Definition) -> impl Iterator<Item = NodeId> + '_ {
    (0..module.nodes.len()).filter(|&id| module.live[id])
}

/// Each use of a node by a statement, memory or instance, with the name of what it feeds.
fn sinks(module: &Definition) -> Vec<(NodeId, &str)> {
    fn in_statement<'a>(
        module: &'a Definition,
        statement: &Statement,
        found: &mut Vec<(NodeId, &'a str)>,
    ) {
        let mut owner = None;
        statement
            .for_each_set(&mut |register, _, _| _ = owner.get_or_insert(module.name_of(register)));
        let (uses, bodies): (Vec<NodeId>, Vec<&Vec<Statement>>) = match statement {
            Statement::Set { value, .. } => (vec![*value], Vec::new()),
            Statement::If(arms) => (
                arms.iter().filter_map(|arm| arm.0).collect(),
                arms.iter().map(|arm| &arm.1).collect(),
            ),
            Statement::Case { subject, arms } => {
                (vec![*subject], arms.iter().map(|arm| &arm.1).collect())
            }
        };
        found.extend(uses.into_iter().map(|id| (id, owner.unwrap_or_default())));
        bodies.into_iter().flatten().for_each(|inner| in_statement(module, inner, found));
    }

    let mut found = Vec::new();
    module.clocked.iter().for_each(|(_, statement)| in_statement(module, statement, &mut found));
    for ram in &module.memories {
        found.extend(ram.operands().into_iter().map(|id| (id, ram.name.as_str())));
    }
    for instance in &module.instances {
        let operands =
            instance.connections.iter().flat_map(|connection| instance.operands(connection));
        found.extend(operands.map(|&id| (id, instance.name.as_str())));
    }
    found
}

/// Where every expression starts, with the name of what it feeds.
fn roots(module: &Definition) -> Vec<(NodeId, &str)> {
    let named = live_ids(module).filter(|&id| module.nodes[id].name.is_some());
    let drivers = named.flat_map(|id| {
        module.nodes[id].op.operands().into_iter().map(move |operand| (operand, module.name_of(id)))
    });
    drivers.chain(sinks(module)).collect()
}

fn needing_wires(module: &Definition) -> Vec<bool> {
    let mut uses = vec![0; module.nodes.len()];
    let mut needs_wire = vec![false; module.nodes.len()];
    sinks(module).into_iter().for_each(|(id, _)| uses[id] += 1);
    for connection in module.instances.iter().flat_map(|instance| &instance.connections) {
        if let Connection::Sliced(vector) = connection {
            needs_wire[*vector] = true;
        }
    }
    for id in live_ids(module) {
        module.nodes[id].op.operands().into_iter().for_each(|operand| uses[operand] += 1);
        match module.nodes[id].op {
            // Verilog-2005 selects bits of a name only.
            Op::Slice(source, _) => needs_wire[source] = true,
            Op::Binary(Binary::Mul(_), ..) => needs_wire[id] = true,
            _ => {}
        }
    }
    // An unnamed node comes after its operands.
    let mut size = vec![0; module.nodes.len()];
    for id in live_ids(module).filter(|&id| module.nodes[id].name.is_none()) {
        let op = &module.nodes[id].op;
        let own = match op {
            Op::Const(_) | Op::Slice(..) | Op::Not(_) | Op::Repeat(..) => 0,
            _ => op.operands().len().max(2) - 1,
        };
        let total = own + op.operands().iter().map(|&operand| size[operand]).sum::<usize>();
        needs_wire[id] |= uses[id] > 1 && total > LARGEST_REPEATED;
        size[id] = if needs_wire[id] { 0 } else { total };
    }
    needs_wire
}

fn noun(op: &Op) -> &'static str {
    match op {
        Op::Chain(Associative::Add, _) => "sum",
        Op::Binary(Binary::Sub, ..) => "difference",
        Op::Binary(Binary::Mul(_), ..) => "product",
        Op::Binary(Binary::Compare(..), ..) => "test",
        Op::Binary(Binary::ShiftLeft | Binary::ShiftRight, ..) => "shifted",
        Op::Mux(..) => "choice",
        Op::Concat(_) | Op::Repeat(..) => "bits",
        _ => "term",
    }
}
