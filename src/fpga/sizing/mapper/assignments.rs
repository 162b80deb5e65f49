//! What a module's statements give each register, and when.

use rustc_hash::FxHashMap;

use crate::hdl::netlist::{Definition, NodeId, Statement};

#[derive(Clone, Copy)]
pub enum Guard {
    Holds(NodeId),
    Fails(NodeId),
    Equals(NodeId, NodeId),
}

/// Each register's values with their conditions. A later one overrides an earlier one.
pub type Assignments = FxHashMap<NodeId, Vec<(Vec<Guard>, NodeId)>>;

pub fn assignments(module: &Definition) -> Assignments {
    let mut found = Assignments::default();
    module.clocked.iter().for_each(|(_, statement)| gather(statement, &[], &mut found));
    found
}

fn gather(statement: &Statement, outer: &[Guard], found: &mut Assignments) {
    let mut enter = |own: Vec<Guard>, body: &[Statement]| {
        let guards = [outer, &own].concat();
        body.iter().for_each(|inner| gather(inner, &guards, found));
    };
    match statement {
        Statement::Set { register, value } => {
            found.entry(*register).or_default().push((outer.to_vec(), *value))
        }
        // Backwards, which leaves the first arm's mux nearest the flip-flop.
        Statement::If(arms) => {
            for (index, (condition, body)) in arms.iter().enumerate().rev() {
                let earlier =
                    arms[..index].iter().filter_map(|(condition, _)| condition.map(Guard::Fails));
                enter(earlier.chain(condition.map(Guard::Holds)).collect(), body);
            }
        }
        Statement::Case { subject, arms } => {
            arms.iter()
                .for_each(|(label, body)| enter(vec![Guard::Equals(*subject, *label)], body));
        }
    }
}
