//! What both kinds of input are reduced to: the two ends of each row, top row first.

use crate::geometry::Resolution;
use crate::hdl::{Instance, Module, Signal};

/// One row of a request. A request's last row is always sent, even with neither end.
#[derive(Clone, Copy)]
pub struct Row<'m> {
    pub y: Signal<'m>,
    pub left: Signal<'m>,
    pub right: Signal<'m>,
    pub has_left: Signal<'m>,
    pub has_right: Signal<'m>,
    pub last: Signal<'m>,
    /// On the last row: answer with the fault instead of a hull.
    pub faulty: Signal<'m>,
}

impl<'m> Row<'m> {
    /// Makes each field from its name, which starts with `prefix`, and its width.
    pub fn new(
        prefix: &str,
        resolution: Resolution,
        mut field: impl FnMut(&str, usize) -> Signal<'m>,
    ) -> Self {
        let mut field = |name: &str, width| field(&format!("{prefix}_{name}"), width);
        Self {
            y: field("y", resolution.y_bits()),
            left: field("left", resolution.x_bits()),
            right: field("right", resolution.x_bits()),
            has_left: field("has_left", 1),
            has_right: field("has_right", 1),
            last: field("last", 1),
            faulty: field("faulty", 1),
        }
    }

    pub fn input(m: &'m Module, prefix: &str, resolution: Resolution) -> Self {
        Self::new(prefix, resolution, |name, width| m.input(name, width))
    }

    /// The row that `instance` puts out.
    pub fn from(instance: Instance<'m>, prefix: &str, resolution: Resolution) -> Self {
        Self::new(prefix, resolution, |name, _| instance.output(name))
    }

    pub fn output(self, m: &'m Module, prefix: &str) {
        for (name, field) in self.ports(prefix) {
            m.output(&name, field);
        }
    }

    /// The fields under their port names, in the order in which [`new`](Self::new) makes them.
    pub fn ports(self, prefix: &str) -> impl Iterator<Item = (String, Signal<'m>)> {
        let fields = [
            ("y", self.y),
            ("left", self.left),
            ("right", self.right),
            ("has_left", self.has_left),
            ("has_right", self.has_right),
            ("last", self.last),
            ("faulty", self.faulty),
        ];
        fields.into_iter().map(move |(name, field)| (format!("{prefix}_{name}"), field))
    }
}
