//! Recognises the long expressions that have a short name: a bus, a reduction or a function.

use super::place::{Net, Place};
use super::rows::{Expressions, Row, SHORTEST_LOOP};
use crate::hdl::Bits;
use crate::hdl::netlist::{Associative, NodeId, Op};

pub(super) enum Idiom {
    /// Parts that already lie side by side.
    Bus(Argument),
    Reduce(Associative, Argument),
    Call(Function, Vec<Argument>),
}

/// A loop over `count` flags or words, with a result of `width` bits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Function {
    pub purpose: Purpose,
    pub count: usize,
    pub width: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Purpose {
    CountOnes,
    PositionOf,
    OrOf,
    Select,
    TrailingZeros,
    BitLength,
}

pub(super) enum Argument {
    Bits(Place),
    Value(NodeId),
    /// A bus of its own, which a loop fills. An idiom has at most one.
    Terms(Row),
}

impl Idiom {
    pub fn arguments(&self) -> &[Argument] {
        match self {
            Self::Bus(argument) | Self::Reduce(_, argument) => std::slice::from_ref(argument),
            Self::Call(_, arguments) => arguments,
        }
    }
}

impl Expressions<'_> {
    pub fn idiom(&self, id: NodeId) -> Option<Idiom> {
        match &self.module.nodes[id].op {
            Op::Concat(parts) => {
                let bus = self.span(parts).map(|place| Idiom::Bus(Argument::Bits(place)));
                bus.or_else(|| self.position_of(parts))
            }
            Op::Chain(kind, terms) => {
                self.fold(*kind, terms).or_else(|| self.fold(*kind, &self.unnested(*kind, terms)))
            }
            Op::Mux(..) => self.priority(id),
            _ => None,
        }
    }

    fn fold(&self, kind: Associative, terms: &[NodeId]) -> Option<Idiom> {
        let (count, width) = (terms.len(), self.module.nodes[terms[0]].width);
        let call = |purpose, arguments| Idiom::Call(Function { purpose, count, width }, arguments);
        match kind {
            _ if count < SHORTEST_LOOP => None,
            Associative::Add => {
                let flags: Option<Vec<_>> = terms.iter().map(|&id| self.widened_flag(id)).collect();
                Some(call(Purpose::CountOnes, vec![self.bus_of(&flags?)?]))
            }
            _ if width == 1 => Some(Idiom::Reduce(kind, self.bus_of(terms)?)),
            Associative::Or => match self.gated_words(terms) {
                Some(buses) => Some(call(Purpose::Select, buses.map(Argument::Bits).into())),
                None => Some(call(Purpose::OrOf, vec![self.bus_of(terms)?])),
            },
            Associative::And | Associative::Xor => None,
        }
    }

    /// The terms of `(a | b) | c`.
    fn unnested(&self, kind: Associative, terms: &[NodeId]) -> Vec<NodeId> {
        let (mut pending, mut found) = (terms.to_vec(), Vec::new());
        while let Some(term) = pending.pop() {
            match self.inline_op(term) {
                Some(Op::Chain(inner, terms)) if *inner == kind => pending.extend(terms),
                _ => found.push(term),
            }
        }
        found.reverse();
        found
    }

    /// `items` side by side, if they are so already or one loop can put them so.
    fn bus_of(&self, items: &[NodeId]) -> Option<Argument> {
        self.span(items).map(Argument::Bits).or_else(|| {
            let row = self.row(items, SHORTEST_LOOP);
            self.is_worth_a_loop(&row).then_some(Argument::Terms(row))
        })
    }

    /// Whether most of `row` is in loops, and those save more than a line or two of plain names.
    pub fn is_worth_a_loop(&self, row: &Row) -> bool {
        let loops = row.runs.iter().filter(|run| run.is_loop());
        let saves = |sample, length| self.place(sample).is_none() || length > 2 * SHORTEST_LOOP;
        let looped = loops.filter(|run| saves(run.sample, run.indices.len()));
        2 * looped.map(|run| run.indices.len()).sum::<usize>() > row.items.len()
    }

    /// The bits that `items` make up, if they are neighbours in a signal or fill a whole array.
    fn span(&self, items: &[NodeId]) -> Option<Place> {
        let module = self.module;
        let mut places = items.iter().map(|&id| self.place(id));
        let first = places.next()??;
        let span = places.try_fold(first, |span, next| span.joined(next?, module))?;
        match span.net {
            Net::Signal(_) => Some(span),
            Net::Array { instance, port } => {
                let words = &module.instances[instance].outputs[port];
                (span.width == words.len() * module.nodes[words[0]].width).then_some(span)
            }
        }
    }

    /// The flag in `{3'd0, flag}`.
    fn widened_flag(&self, term: NodeId) -> Option<NodeId> {
        let Op::Concat(parts) = self.inline_op(term)? else { return None };
        let &[flag, fill] = &parts[..] else { return None };
        let is_zero = matches!(self.inline_op(fill)?, Op::Const(value) if value.is_zero());
        (is_zero && self.module.nodes[flag].width == 1).then_some(flag)
    }

    /// The flags and the words in `(words[0] & {8{flags[0]}}) | ...`.
    fn gated_words(&self, terms: &[NodeId]) -> Option<[Place; 2]> {
        let gated = |&term: &NodeId| {
            let Op::Chain(Associative::And, operands) = self.inline_op(term)? else { return None };
            let &[word, mask] = &operands[..] else { return None };
            let &Op::Repeat(flag, _) = self.inline_op(mask)? else { return None };
            (self.module.nodes[flag].width == 1).then_some((flag, word))
        };
        let (flags, words): (Vec<_>, Vec<_>) = terms.iter().map(gated).collect::<Option<_>>()?;
        Some([self.span(&flags)?, self.span(&words)?])
    }

    /// `{|(flags & 4'hc), |(flags & 4'ha)}`: each bit is the OR of the positions that have it.
    fn position_of(&self, bits: &[NodeId]) -> Option<Idiom> {
        let source_of = |(bit, &id): (usize, &NodeId)| {
            let &Op::Reduce(Associative::Or, masked) = self.inline_op(id)? else { return None };
            let Op::Chain(Associative::And, operands) = self.inline_op(masked)? else {
                return None;
            };
            let &[flags, mask] = &operands[..] else { return None };
            let Op::Const(mask) = self.inline_op(mask)? else { return None };
            let positions = (0..mask.width() as u64).map(|position| position >> bit);
            (*mask == Bits::from_fields(mask.width(), 1, positions)).then_some(flags)
        };
        let sources = bits.iter().enumerate().take(u32::BITS as usize).map(source_of);
        let sources: Vec<_> = sources.collect::<Option<_>>()?;
        let (count, width) = (self.module.nodes[sources[0]].width, bits.len());
        let function = Function { purpose: Purpose::PositionOf, count, width };
        (sources == vec![sources[0]; width])
            .then(|| Idiom::Call(function, vec![Argument::Value(sources[0])]))
    }

    /// `flags[0] ? 0 : flags[1] ? 1 : ...`, or the same from the top down.
    fn priority(&self, id: NodeId) -> Option<Idiom> {
        let number = |id| match self.inline_op(id)? {
            Op::Const(value) if value.width() <= 32 => Some(value.field(0, 32) as usize),
            _ => None,
        };
        let (mut flags, mut numbers) = (Vec::new(), Vec::new());
        let mut op = &self.module.nodes[id].op;
        while let &Op::Mux(flag, first, rest) = op {
            flags.push(flag);
            numbers.push(number(first)?);
            numbers.extend(number(rest));
            op = self.inline_op(rest)?;
        }
        let (count, width) = (flags.len(), self.module.nodes[id].width);
        let purpose = match numbers.into_iter() {
            _ if count < SHORTEST_LOOP => return None,
            numbers if numbers.clone().eq(0..=count) => Purpose::TrailingZeros,
            numbers if numbers.clone().eq((0..=count).rev()) => Purpose::BitLength,
            _ => return None,
        };
        if purpose == Purpose::BitLength {
            flags.reverse();
        }
        Some(Idiom::Call(
            Function { purpose, count, width },
            vec![Argument::Bits(self.span(&flags)?)],
        ))
    }
}
