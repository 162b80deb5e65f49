//! Arrays: many instances of one part.

use std::cell::RefCell;

use super::instance::{Feed, Instance};
use super::part::{Elaborated, Part, Port, fill};
use super::record::{Flow, Record};
use super::{Module, Signal};
use crate::hdl::netlist::NodeId;

impl Module {
    /// Up to 1,024 instances of `part` in a `generate` loop. An input is shared by all, unless it
    /// comes from the [`Member`]. No combinational path may run from one member into another.
    pub(crate) fn array<'m, I: Record<'m>, O: Record<'m>>(
        &'m self,
        name: &str,
        count: usize,
        part: Part<'m, I, O>,
        inputs: impl FnOnce(&Member<'m, O>) -> I,
    ) -> Members<'m, O> {
        let scratch = self.children.alloc(Module::new("member", ""));
        let member = Member { count, scratch, sources: RefCell::default() };
        let Elaborated { circuit, inputs, outputs, shape } = self.elaborate(part, inputs(&member));
        if inputs.iter().chain(&outputs).any(|port| port.flow == Flow::Backward) {
            self.mistake(format!("array `{name}` has a stream; give it `valid` and `ready` apart"));
        }
        let feeds = inputs.into_iter().map(|port| {
            let feed = member.feed(port.signal, &shape, &outputs);
            (port.name, feed)
        });
        let instance = (self.adopt(circuit))
            .map(|circuit| self.instantiate(name, &circuit, Some(count), feeds.collect()));
        Members { module: self, instance, count, outputs, shape }
    }
}

/// Gives the inputs that differ between the members of an array. They cannot be computed with.
pub struct Member<'m, O> {
    count: usize,
    /// Holds a stand-in for each such input, so that using one elsewhere is a mistake.
    scratch: &'m Module,
    sources: RefCell<Vec<(NodeId, Source<'m, O>)>>,
}

enum Source<'m, O> {
    Feed(Feed<'m>),
    Column(fn(&O) -> Signal<'m>),
}

impl<'m, O> Member<'m, O> {
    /// Member `i` gets field `i` of each vector in `vectors`.
    pub(crate) fn slice<R: Record<'m>>(&self, vectors: R) -> R {
        vectors.map_signals(|vector| {
            self.stand_in(vector.width() / self.count.max(1), Source::Feed(Feed::Sliced(vector)))
        })
    }

    /// Member `i` gets signal `i`.
    pub(crate) fn each(&self, signals: Vec<Signal<'m>>) -> Signal<'m> {
        let width = signals.first().map_or(1, |signal| signal.width());
        self.stand_in(width, Source::Feed(Feed::Each(signals)))
    }

    /// Member `i` gets the constant `i`.
    pub(crate) fn index(&self, width: usize) -> Signal<'m> {
        self.stand_in(width, Source::Feed(Feed::Index))
    }

    /// Bit `j` for member `i` is bit `i` of member `j`'s output `row`.
    pub(crate) fn column(&self, row: fn(&O) -> Signal<'m>) -> Signal<'m> {
        self.stand_in(self.count, Source::Column(row))
    }

    fn stand_in(&self, width: usize, source: Source<'m, O>) -> Signal<'m> {
        let signal = self.scratch.reg("a member's own input", width);
        self.sources.borrow_mut().push((signal.id, source));
        signal
    }

    fn feed(&self, signal: Signal<'m>, shape: &O, outputs: &[Port<'m>]) -> Feed<'m> {
        let sources = self.sources.borrow();
        let is_own = std::ptr::eq(signal.module, self.scratch);
        match sources.iter().find(|(id, _)| is_own && *id == signal.id) {
            None => Feed::Shared(signal),
            Some((_, Source::Feed(feed))) => feed.clone(),
            Some((_, Source::Column(row))) => {
                let port = outputs.iter().find(|port| port.signal.id == row(shape).id);
                Feed::Transposed(port.map(|port| port.name.clone()).unwrap_or_default())
            }
        }
    }
}

/// The outputs of an array.
pub struct Members<'m, O> {
    module: &'m Module,
    /// None after a mistake.
    instance: Option<Instance<'m>>,
    count: usize,
    outputs: Vec<Port<'m>>,
    shape: O,
}

impl<'m, O: Record<'m>> Members<'m, O> {
    /// In each field, every member's side by side, first lowest.
    pub(crate) fn side_by_side(&self) -> O {
        fill(self.shape.clone(), &self.outputs, |port| match self.instance {
            Some(instance) => instance.output(&port.name),
            None => self.module.constant(port.width * self.count, 0),
        })
    }

    /// One field of each member.
    pub(crate) fn each(&self, field: impl Fn(&O) -> Signal<'m>) -> Vec<Signal<'m>> {
        self.records().iter().map(field).collect()
    }

    /// Each member's outputs.
    pub(crate) fn records(&self) -> Vec<O> {
        let column = |port: &Port<'m>| match self.instance {
            Some(instance) => instance.outputs(&port.name),
            None => vec![self.module.constant(port.width, 0); self.count],
        };
        let columns: Vec<_> = self.outputs.iter().map(column).collect();
        let record = |member: usize| {
            let mut signals = columns.iter().map(|column| column[member]);
            self.shape.clone().map_signals(|inside| signals.next().unwrap_or(inside))
        };
        (0..self.count).map(record).collect()
    }
}
