//! What each declared node is called, and how its bits are selected.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::patterns::Patterns;
use super::place::{Linear, Net, Place, Selection};
use super::usage::{addresses, live_ids, roots};
use crate::hdl::netlist::{Associative, Binary, Definition, NodeId, Op};

pub(super) struct Names<'a> {
    pub module: &'a Definition,
    pub patterns: Patterns<'a>,
    /// The name of each declared node. The members of an array share one.
    names: Vec<Option<String>>,
    /// The bus that holds the terms of each node that gathers them.
    term_buses: FxHashMap<NodeId, String>,
    /// The nodes that go by the name of what they drive, or of what drives them.
    merged: FxHashSet<NodeId>,
    taken: FxHashSet<String>,
}

impl<'a> Names<'a> {
    pub fn new(module: &'a Definition) -> Self {
        let mut names = Self {
            module,
            patterns: Patterns::find(module),
            names: module.nodes.iter().map(|node| node.name.clone()).collect(),
            term_buses: FxHashMap::default(),
            merged: FxHashSet::default(),
            taken: module.names().map(str::to_owned).collect(),
        };
        names.merge_instance_outputs();
        names.merge_input_wires();
        names.name_intermediates();
        names
    }

    pub fn get(&self, id: NodeId) -> Option<&str> {
        self.names[id].as_deref()
    }

    pub fn term_bus(&self, id: NodeId) -> Option<&str> {
        self.term_buses.get(&id).map(String::as_str)
    }

    /// `stem`, with a number if a signal has that name.
    pub fn unused(&self, stem: &str) -> String {
        let mut candidates = (1..).map(|n| if n == 1 { stem.into() } else { format!("{stem}{n}") });
        candidates.find(|name| !self.taken.contains(name)).unwrap_or_default()
    }

    pub fn is_merged(&self, id: NodeId) -> bool {
        self.merged.contains(&id)
    }

    /// Whether `id` is the wire that an instance's output was merged into.
    pub fn stands_for_its_driver(&self, id: NodeId) -> bool {
        matches!(self.module.nodes[id].op, Op::Wire(Some((driver, _))) | Op::Alias(driver)
            if self.is_merged(driver) && self.get(driver) == self.get(id))
    }

    /// Some bits of a declared node.
    pub fn select(&self, id: NodeId, bits: Range<usize>) -> String {
        let place = Place { low: bits.start, width: bits.len(), ..Place::of(self.module, id) };
        self.selection(place.into())
    }

    pub fn selection(&self, Selection { net, word, mut low, width }: Selection) -> String {
        let first = net.first_word(self.module);
        let mut name = self.get(first).unwrap_or_default().to_owned();
        let mut whole = self.module.nodes[first].width;
        if let Net::Array { instance, port } = net {
            if self.patterns.is_bus(net) {
                low = low + word * whole;
                whole *= self.module.instances[instance].outputs[port].len();
            } else {
                name = format!("{name}[{word}]");
            }
        }
        if width == Linear::fixed(whole) { name } else { name + &low.part_select(width) }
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
                && Place::of(module, driver).net == Net::Signal(driver)
                && let circuit = &module.instances[instance].circuit
                && let Some(port) = circuit.outputs().nth(port)
                && names_agree(module.name_of(id), circuit.name_of(port))
                && self.merged.insert(driver)
            {
                self.names[driver] = wire.name.clone();
            }
        }
    }

    /// A wire that only waited for an input to be declared, as a stream's `ready` does, is that input.
    fn merge_input_wires(&mut self) {
        let module = self.module;
        for id in live_ids(module).filter(|&id| module.nodes[id].note.is_none()) {
            if let Op::Wire(Some((input, _))) = module.nodes[id].op
                && module.is_input(input)
                && input > id
                && !module.ports.contains(&id)
            {
                self.merged.insert(id);
                self.names[id] = self.names[input].clone();
            }
        }
    }

    /// Names each unnamed node that needs a wire after the first signal that it feeds, so that the
    /// name survives changes elsewhere in the module.
    fn name_intermediates(&mut self) {
        let module = self.module;
        let mut visited = vec![false; module.nodes.len()];
        for id in live_ids(module).filter(|&id| module.nodes[id].name.is_some()) {
            self.name_terms(id, module.name_of(id));
        }
        for (root, owner) in roots(module) {
            let mut pending = vec![root];
            while let Some(id) = pending.pop() {
                if module.nodes[id].name.is_some() || std::mem::replace(&mut visited[id], true) {
                    continue;
                }
                if self.patterns.is_declared(id) {
                    let is_address = addresses(module).any(|address| address == id);
                    let noun = if is_address { "address" } else { noun(&module.nodes[id].op) };
                    self.names[id] = Some(self.claim(owner, noun));
                }
                self.name_terms(id, owner);
                pending.extend(module.nodes[id].op.operands().iter().rev());
            }
        }
    }

    fn name_terms(&mut self, id: NodeId, owner: &str) {
        if self.patterns.gathered(id).is_some() {
            let name = self.claim(owner, "terms");
            self.term_buses.insert(id, name);
        }
    }

    fn claim(&mut self, owner: &str, noun: &str) -> String {
        let name = self.unused(&format!("{owner}_{noun}"));
        self.taken.insert(name.clone());
        name
    }
}

/// Whether `wire` says what `port` does: `first_of_a` for `first`, or `rows_ready` for `in_ready`.
fn names_agree(wire: &str, port: &str) -> bool {
    let mut words = port.rsplit('_').filter(|word| word.len() > 1);
    words.next().is_none_or(|noun| wire.contains(noun))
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
