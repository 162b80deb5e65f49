//! Where each node is used, which decides whether it needs a wire, and the bits that nothing reads.

use std::ops::Range;

use crate::hdl::netlist::{Binary, Connection, Definition, NodeId, Op, Statement};

/// An expression with more operators than this gets a wire if it is used twice, or under another
/// heading than its own. A smaller one is written out where it is used.
const LARGEST_REPEATED: usize = 2;

pub(super) fn live_ids(module: &Definition) -> impl DoubleEndedIterator<Item = NodeId> + '_ {
    (0..module.nodes.len()).filter(|&id| module.live[id])
}

/// Each use of a node by a statement, memory or instance, with the name and the section of what
/// it feeds.
fn sinks(module: &Definition) -> Vec<(NodeId, &str, usize)> {
    let mut found = Vec::new();
    let mut pending = Vec::from_iter(module.clocked.iter().rev().map(|(at, each)| (*at, each)));
    while let Some((section, statement)) = pending.pop() {
        let mut owner = None;
        statement
            .for_each_set(&mut |register, _, _| _ = owner.get_or_insert(module.name_of(register)));
        let (uses, bodies): (Vec<Option<NodeId>>, Vec<&Vec<Statement>>) = match statement {
            Statement::Set { value, .. } => (vec![Some(*value)], Vec::new()),
            Statement::If(arms) => arms.iter().map(|(condition, body)| (*condition, body)).unzip(),
            Statement::Case { subject, arms } => {
                (vec![Some(*subject)], arms.iter().map(|arm| &arm.1).collect())
            }
        };
        found.extend(uses.into_iter().flatten().map(|id| (id, owner.unwrap_or_default(), section)));
        pending.extend(bodies.into_iter().flatten().rev().map(|inner| (section, inner)));
    }
    for (section, other) in &module.other_clocks {
        found.extend([other.clock, other.reset_n].map(|id| (id, module.name_of(id), *section)));
    }
    for ram in &module.memories {
        found.extend(ram.operands().map(|(id, section)| (id, ram.name.as_str(), section)));
    }
    for instance in &module.instances {
        let operands =
            instance.connections.iter().flat_map(|connection| instance.operands(connection));
        found.extend(operands.map(|&id| (id, instance.name.as_str(), instance.section)));
    }
    found
}

/// Each use of a node, with the section in which it is written.
fn all_uses(module: &Definition) -> impl Iterator<Item = (NodeId, usize)> + '_ {
    let operands = live_ids(module).map(|id| &module.nodes[id]).flat_map(|node| {
        let section = if let Op::Wire(Some((_, driven))) = node.op { driven } else { node.section };
        node.op.operands().into_iter().map(move |id| (id, section))
    });
    operands.chain(sinks(module).into_iter().map(|(id, _, section)| (id, section)))
}

/// Where every expression starts, with the name of what it feeds.
pub(super) fn roots(module: &Definition) -> Vec<(NodeId, &str)> {
    let named = live_ids(module).filter(|&id| module.nodes[id].name.is_some());
    let drivers = named.flat_map(|id| {
        module.nodes[id].op.operands().into_iter().map(move |operand| (operand, module.name_of(id)))
    });
    drivers.chain(sinks(module).into_iter().map(|(id, owner, _)| (id, owner))).collect()
}

pub(super) fn addresses(module: &Definition) -> impl Iterator<Item = NodeId> + '_ {
    let ports = module.memories.iter().flat_map(|ram| ram.writes.iter().chain(&ram.reads));
    ports.map(|port| port.address)
}

/// How often each node is an operand, or feeds a statement, memory or instance.
pub(super) fn use_counts(module: &Definition) -> Vec<usize> {
    let mut uses = vec![0; module.nodes.len()];
    all_uses(module).for_each(|(id, _)| uses[id] += 1);
    uses
}

/// Whether each node has a name or needs one. The others are written out where they are used.
pub(super) fn declared(module: &Definition, uses: &[usize]) -> Vec<bool> {
    let mut declared: Vec<bool> = module.nodes.iter().map(|node| node.name.is_some()).collect();
    for connection in module.instances.iter().flat_map(|instance| &instance.connections) {
        if let Connection::Sliced(vector) = connection {
            declared[*vector] = true;
        }
    }
    // Icarus works out an index with more bits than its operands have, so a sum would not wrap.
    for address in addresses(module) {
        declared[address] |=
            !matches!(module.nodes[address].op, Op::Const(_) | Op::Slice(..) | Op::Concat(_));
    }
    let mut is_stored = vec![false; module.nodes.len()];
    for (_, statement) in &module.clocked {
        statement.for_each_set(&mut |_, value, _| is_stored[value] = true);
    }
    for id in live_ids(module) {
        match module.nodes[id].op {
            // Verilog-2005 selects bits of a name only.
            Op::Slice(source, _) => declared[source] = true,
            // Only an assignment gives a product its full width.
            Op::Binary(Binary::Mul(_), ..) => declared[id] |= uses[id] > 1 || !is_stored[id],
            _ => {}
        }
    }
    let mut strays = vec![false; module.nodes.len()];
    all_uses(module).for_each(|(id, section)| strays[id] |= section != module.nodes[id].section);
    // An unnamed node comes after its operands. `logic` is its size without the concatenations.
    let (mut size, mut logic) = (vec![0; module.nodes.len()], vec![0; module.nodes.len()]);
    for id in live_ids(module).filter(|&id| module.nodes[id].name.is_none()) {
        let op = &module.nodes[id].op;
        let own = match op {
            Op::Const(_) | Op::Slice(..) | Op::Not(_) | Op::Repeat(..) => 0,
            _ => op.operands().len().max(2) - 1,
        };
        let below = |sizes: &[usize]| op.operands().iter().map(|&id| sizes[id]).sum::<usize>();
        let total = own + below(&size);
        let gates = below(&logic) + if matches!(op, Op::Concat(_)) { 0 } else { own };
        declared[id] |= uses[id] > 1 && total > LARGEST_REPEATED;
        declared[id] |= strays[id] && gates > LARGEST_REPEATED;
        (size[id], logic[id]) = if declared[id] { (0, 0) } else { (total, gates) };
    }
    declared
}

/// The bits of declared signals that nothing in the module reads.
pub(super) fn unread(
    module: &Definition,
    is_signal: impl Fn(NodeId) -> bool,
) -> Vec<(NodeId, Range<usize>)> {
    let mut read: Vec<Vec<Range<usize>>> = vec![Vec::new(); module.nodes.len()];
    let mut whole: Vec<NodeId> =
        sinks(module).into_iter().map(|(id, ..)| id).chain(module.outputs()).collect();
    for node in live_ids(module).map(|id| &module.nodes[id]) {
        match node.op {
            Op::Slice(source, low) => read[source].push(low..low + node.width),
            ref op => whole.extend(op.operands()),
        }
    }
    whole.into_iter().for_each(|id| read[id].push(0..module.nodes[id].width));

    let mut unread = Vec::new();
    for id in live_ids(module).filter(|&id| is_signal(id)) {
        let (width, mut next) = (module.nodes[id].width, 0);
        read[id].sort_by_key(|range| range.start);
        for range in read[id].iter().chain([&(width..width)]) {
            unread.extend((next < range.start).then_some((id, next..range.start)));
            next = next.max(range.end);
        }
    }
    unread
}
