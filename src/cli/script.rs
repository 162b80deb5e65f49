//! `hullgen sim --script`

use std::collections::BTreeSet;

use serde_json::{Map, Value, json};

use super::console;
use super::sim::{Shown, cycles_json};
use crate::cosim::Outcome;
use crate::engines::protocol::{Answer, Operation, Protocol, Status};
use crate::engines::{Core, Design, Kind, Settings};
use crate::error::{Error, Result};
use crate::geometry::{Point, Resolution, from_smallest};

/// The core that `settings` asks for, as large as the script needs where they leave that open.
pub(super) fn core_for(kind: Kind, settings: &Settings, script: &[Operation]) -> Result<Core> {
    let (mut stored, mut most_stored) = (BTreeSet::new(), 1);
    for operation in script {
        match *operation {
            Operation::Insert(point) => _ = stored.insert(point),
            Operation::Delete(point) => _ = stored.remove(&point),
            Operation::Clear => stored.clear(),
            _ => {}
        }
        most_stored = stored.len().max(most_stored);
    }
    let board = Resolution::covering(script.iter().filter_map(|operation| operation.point()));
    let design = Design::new(
        kind,
        settings,
        &Settings { resolution: Some(board), points: Some(most_stored), ..Settings::default() },
    )?;
    match design.engine.protocol() {
        Protocol::Operations(_) => Core::build(design),
        _ => Err(Error::input(format!(
            "{} takes no operations; use asc with --script, or give it a point file",
            kind.name
        ))),
    }
}

pub(super) fn show(script: &[Operation], outcome: &Outcome) -> Shown {
    let pairs =
        |hull: &[Point]| json!(hull.iter().map(|vertex| [vertex.x, vertex.y]).collect::<Vec<_>>());
    let mut rows = vec![["operation", "latency", "predicted", "answer"].map(String::from).to_vec()];
    let (mut steps, mut last_hull) = (Vec::new(), Vec::new());
    for (index, (operation, answer)) in script.iter().zip(&outcome.answers).enumerate() {
        let part = outcome.part(index..index + 1);
        let (status, shown) = match answer {
            Answer::Status(status) => (*status, answer.clone()),
            _ => (Status::Ok, Answer::Hull(from_smallest(answer.vertices()))),
        };
        rows.push(vec![
            operation.to_string(),
            part.cycles().latency.to_string(),
            part.predicted().latency.to_string(),
            shown.to_string(),
        ]);
        let mut step = vec![
            ("operation", json!(operation.to_string())),
            ("status", json!(status.to_string())),
        ];
        if *operation == Operation::Report {
            last_hull = part.hull();
            step.push(("hull", pairs(&last_hull)));
        }
        steps.push(Value::from_iter(step.into_iter().chain(cycles_json(&part))));
    }
    let inserts =
        script.iter().filter(|operation| matches!(operation, Operation::Insert(_))).count();
    let keys =
        [("hull", pairs(&last_hull)), ("points", json!(inserts)), ("operations", json!(steps))];
    Shown {
        text: console::table(&rows),
        json: Map::from_iter(keys.map(|(key, value)| (key.to_owned(), value))),
    }
}
