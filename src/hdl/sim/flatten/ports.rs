//! Carries values into and out of instances, between words and a gang's planes where need be.

use std::collections::BTreeMap;

use super::super::planes::Planes;
use super::super::scopes::Place;
use super::super::words::Value;
use super::Flattener;
use crate::hdl::Bits;
use crate::hdl::netlist::{Connection, NodeId, Op};

impl Flattener<'_> {
    pub(super) fn input(&mut self, scope: usize, port: usize, width: usize) -> Value {
        let places = &self.scopes[scope].places;
        let Some(first) = places.first() else {
            return self.program.stored_value(width);
        };
        let takes_planes = self.scopes[first.parent].lanes.is_some();
        let mut feeds: Vec<_> = places.iter().map(|&place| self.feed(place, port, width)).collect();
        match self.planes(scope) {
            Some(mut planes) if !takes_planes => planes.of_words(&feeds),
            _ => feeds.remove(0),
        }
    }

    fn feed(&mut self, place: Place, port: usize, width: usize) -> Value {
        let Place { parent, instance, member } = place;
        match self.scopes[parent].module.instances[instance].connections[port] {
            Connection::Shared(id) => self.value(parent, id),
            Connection::Each(ref ids) => self.value(parent, ids[member]),
            Connection::Index => self.program.constant_value(&Bits::new(width, member as u64)),
            Connection::Sliced(id) => {
                let vector = self.value(parent, id);
                self.program.slice(&vector, member * width, width)
            }
            Connection::Transposed(source) => {
                let key = [parent, instance, source];
                if !self.columns.contains_key(&key) {
                    let rows = self.member_outputs(parent, instance, source);
                    self.columns.insert(key, self.program.transpose(&rows));
                }
                self.columns[&key][member].clone()
            }
        }
    }

    pub(super) fn member_outputs(
        &mut self,
        parent: usize,
        instance: usize,
        port: usize,
    ) -> Vec<Value> {
        let members = 0..self.scopes[parent].children[instance].len();
        members.map(|member| self.member_output(parent, instance, member, port)).collect()
    }

    pub(super) fn member_output(
        &mut self,
        parent: usize,
        instance: usize,
        member: usize,
        port: usize,
    ) -> Value {
        match self.scopes[parent].children[instance][member] {
            (child, lane) if self.is_border(parent, child) => self.merged(child, port, 1 << lane),
            (child, _) => self.output(child, port),
        }
    }

    /// The terms of an OR, with one term for all that are the same output of one gang.
    pub(super) fn or_terms(&mut self, scope: usize, terms: &[NodeId]) -> Vec<Value> {
        let (mut values, mut gangs) = (Vec::new(), BTreeMap::new());
        for &term in terms {
            if let Op::InstanceOutput { instance, port, member: Some(member) } =
                self.scopes[scope].module.nodes[term].op
                && let (child, lane) = self.scopes[scope].children[instance][member]
                && self.is_border(scope, child)
            {
                *gangs.entry((child, port)).or_default() |= 1 << lane;
            } else {
                values.push(self.value(scope, term));
            }
        }
        values
            .extend(gangs.into_iter().map(|((gang, port), lanes)| self.merged(gang, port, lanes)));
        values
    }

    fn is_border(&self, parent: usize, child: usize) -> bool {
        self.scopes[parent].lanes.is_none() && self.scopes[child].lanes.is_some()
    }

    /// The OR of an output over some `lanes` of a gang.
    fn merged(&mut self, gang: usize, port: usize, lanes: u64) -> Value {
        let planes = self.output(gang, port);
        Planes { program: &mut self.program, lanes }.merged(&planes)
    }

    fn output(&mut self, scope: usize, port: usize) -> Value {
        let id = self.scopes[scope].module.outputs().nth(port).unwrap_or_default();
        self.value(scope, id)
    }
}
