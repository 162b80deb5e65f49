//! `hullgen sim --script`

use serde_json::{Map, Value, json};

use super::console;
use crate::cosim::Outcome;
use crate::geometry::Point;
use crate::output::report::{Shown, cycles_json};
use crate::protocols::operations::Operation;
use crate::protocols::{Answer, Status};

pub(super) fn show(script: &[Operation], outcome: &Outcome) -> Shown {
    let pairs =
        |hull: &[Point]| json!(hull.iter().map(|vertex| [vertex.x, vertex.y]).collect::<Vec<_>>());
    let mut rows = vec![["operation", "latency", "predicted", "answer"].map(String::from).to_vec()];
    let (mut steps, mut last_hull) = (Vec::new(), Vec::new());
    for (index, (operation, answer)) in script.iter().zip(&outcome.answers).enumerate() {
        let part = outcome.part(index..index + 1);
        let status = answer.status().unwrap_or(Status::Malformed);
        let shown = if part.hull().is_empty() { status.into() } else { Answer::hull(&part.hull()) };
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
