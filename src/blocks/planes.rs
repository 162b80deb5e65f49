//! The digits of many keys as bit planes: plane `b` holds bit `b` of every node's digit.

use crate::hdl::{Instance, Module, Signal};

/// One round's digits of all nodes, lowest plane first.
#[derive(Clone)]
pub struct Planes<'m>(pub Vec<Signal<'m>>);

fn plane_name(name: &str, plane: usize, digits: usize) -> String {
    if digits == 1 { name.to_owned() } else { format!("{name}_{plane}") }
}

impl<'m> Planes<'m> {
    pub fn input(m: &'m Module, name: &str, digits: usize, nodes: usize) -> Self {
        Self((0..digits).map(|plane| m.input(&plane_name(name, plane, digits), nodes)).collect())
    }

    /// The planes that an instance gives, or that an array's members give together.
    pub fn output_of(instance: Instance<'m>, name: &str, digits: usize) -> Self {
        Self((0..digits).map(|plane| instance.output(&plane_name(name, plane, digits))).collect())
    }

    /// The planes of a single node.
    pub fn of_digit(digit: Signal<'m>) -> Self {
        Self(digit.fields(1))
    }

    pub fn nodes(&self) -> usize {
        self.0[0].width()
    }

    /// Each plane with the name of its port.
    pub fn ports(&self, name: &str) -> Vec<(String, Signal<'m>)> {
        let named = |(plane, &bits)| (plane_name(name, plane, self.0.len()), bits);
        self.0.iter().enumerate().map(named).collect()
    }

    pub fn output(&self, name: &str) {
        for (name, bits) in self.ports(name) {
            bits.module().output(&name, bits);
        }
    }
}
