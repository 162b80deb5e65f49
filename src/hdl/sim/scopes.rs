//! Lists every instance in a hierarchy, and decides which of them run as gangs.

use super::planes;
use crate::hdl::netlist::{Associative, Connection, Definition, Instantiation, Op};

/// One instance of a module, or a gang of them.
pub(super) struct Scope<'a> {
    pub module: &'a Definition,
    pub path: String,
    /// Where its instances are; nowhere for the top module.
    pub places: Vec<Place>,
    /// Of a gang, and of whatever is inside one: a bit for each instance.
    pub lanes: Option<u64>,
    /// For each member of each of its instances: the scope, and the lane there.
    pub children: Vec<Vec<(usize, usize)>>,
}

#[derive(Clone, Copy)]
pub(super) struct Place {
    pub parent: usize,
    pub instance: usize,
    pub member: usize,
}

/// When instances of a module are joined into gangs.
#[derive(Clone, Copy)]
pub(super) enum Ganging {
    Never,
    IfFaster,
    #[cfg(test)]
    Always,
}

/// Parents come before their children.
pub(super) fn scopes(top: &Definition, ganging: Ganging) -> Vec<Scope<'_>> {
    let scope = |module, path, places, lanes| Scope {
        module,
        path,
        places,
        lanes,
        children: vec![Vec::new(); Vec::len(&module.instances)],
    };
    let mut scopes = vec![scope(top, String::new(), Vec::new(), None)];
    // A family is the scopes whose paths differ only in the numbers of members.
    let mut families = vec![(0..1, ganging)];
    while let Some((parents, ganging)) = families.pop() {
        let (module, in_gang) =
            (scopes[parents.start].module, scopes[parents.start].lanes.is_some());
        for (index, instance) in module.instances.iter().enumerate() {
            let members = 0..instance.count.unwrap_or(1);
            let places = parents.clone().flat_map(|parent| {
                members.clone().map(move |member| Place { parent, instance: index, member })
            });
            let places: Vec<Place> = places.collect();
            let ganging = if may_ripple(instance) { Ganging::Never } else { ganging };
            let gangs = !in_gang && ganging.chooses(module, instance, places.len().min(64));
            let first = scopes.len();
            for places in places.chunks(if gangs { 64 } else { 1 }) {
                let own = scopes.len();
                for (lane, place) in places.iter().enumerate() {
                    scopes[place.parent].children[index].push((own, lane));
                }
                let Place { parent, member, .. } = places[0];
                let suffix = instance.count.map(|_| format!("[{member}]")).unwrap_or_default();
                let path = format!("{}.{}{suffix}", scopes[parent].path, instance.name);
                let lanes = gangs.then(|| crate::hdl::bits::low_mask(places.len()));
                let lanes = lanes.or(scopes[parent].lanes);
                scopes.push(scope(&instance.circuit, path, places.to_vec(), lanes));
            }
            families.push((first..scopes.len(), ganging));
        }
    }
    scopes
}

/// Whether one member's output could reach another's within a cycle, so that they must take turns.
fn may_ripple(instance: &Instantiation) -> bool {
    let mut inputs = instance.circuit.through_paths.iter().flatten();
    inputs.any(|&input| matches!(instance.connections[input], Connection::Each(_)))
}

impl Ganging {
    fn chooses(self, parent: &Definition, instance: &Instantiation, size: usize) -> bool {
        match (self, inner_costs(&instance.circuit)) {
            (Self::IfFaster, Some((alone, ganged))) => {
                ganged + border_cost(parent, instance, size) < alone * size
            }
            #[cfg(test)]
            (Self::Always, Some(_)) => true,
            _ => false,
        }
    }
}

/// About how many operations one instance takes, and how many a gang does. A module with a memory
/// or an array cannot be in a gang.
fn inner_costs(module: &Definition) -> Option<(usize, usize)> {
    let (mut alone, mut ganged) = (0, 0);
    for (node, _) in module.nodes.iter().zip(&module.live).filter(|(_, live)| **live) {
        let operands = node.op.operands();
        let operand_width = operands.first().map_or(0, |&id| module.nodes[id].width);
        ganged += planes::cost(&node.op, node.width, operand_width);
        let words = node.width.div_ceil(64);
        alone += match node.op {
            Op::Chain(..) => words * (operands.len() - 1),
            Op::Concat(_) => (words - 1) + (operands.len() - 1),
            Op::Wire(_) | Op::Alias(_) => 0,
            Op::Register(_) => words,
            _ => words * operands.len().min(1),
        };
    }
    for instance in &module.instances {
        let inner = inner_costs(&instance.circuit).filter(|_| instance.count.is_none())?;
        (alone, ganged) = (alone + inner.0, ganged + inner.1);
    }
    module.memories.is_empty().then_some((alone, ganged))
}

/// About how many operations turn the inputs of `size` instances into planes, and the outputs back.
fn border_cost(parent: &Definition, instance: &Instantiation, size: usize) -> usize {
    let Instantiation { circuit, count, connections, outputs, .. } = instance;
    let arrays = size.div_ceil(count.unwrap_or(1));
    let inputs = circuit.inputs().zip(connections).map(|(id, connection)| {
        match (connection, circuit.nodes[id].width) {
            (Connection::Index, _) => 0,
            (Connection::Shared(_), width) | (Connection::Sliced(_), width @ 1) => width * arrays,
            (_, width) => width * size,
        }
    });
    let outputs = circuit.outputs().zip(outputs).map(|(id, wires)| {
        let is_merged = parent.nodes.iter().any(|node| {
            matches!(&node.op, Op::Chain(Associative::Or, terms) if terms.contains(&wires[0]))
        });
        circuit.nodes[id].width * if wires.len() == 1 || is_merged { arrays } else { size }
    });
    inputs.chain(outputs).sum()
}
