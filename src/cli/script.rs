//! `hullgen sim --script`

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Map, Value, json};

use super::console;
use super::inputs::PlotFile;
use crate::cosim::Outcome;
use crate::design::Core;
use crate::error::Result;
use crate::geometry::Point;
use crate::input::{Content, Input, Placement};
use crate::output::measures::Figures;
use crate::output::report::{Played, Shown, cycles_json};
use crate::protocols::operations::Operation;
use crate::protocols::{Answer, Status};

pub(super) fn show(script: &[Operation], outcome: &Outcome) -> Shown {
    let pairs =
        |hull: &[Point]| json!(hull.iter().map(|vertex| [vertex.x, vertex.y]).collect::<Vec<_>>());
    let mut rows = vec![["operation", "latency", "predicted", "answer"].map(String::from).to_vec()];
    let (mut steps, mut last_hull) = (Vec::new(), Vec::new());
    let mut last_measures = None;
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
        let figures =
            part.measures().map(|sent| Figures::new(&sent, &part.hull(), &Placement::default()));
        let below = |line| vec![String::new(), String::new(), String::new(), line];
        rows.extend(figures.iter().flat_map(Figures::lines).map(below));
        let mut step = vec![
            ("operation", json!(operation.to_string())),
            ("status", json!(status.to_string())),
        ];
        if *operation == Operation::Report {
            last_hull = part.hull();
            step.push(("hull", pairs(&last_hull)));
            last_measures = figures.map(|figures| ("measures", json!(figures)));
            step.extend(last_measures.clone());
        }
        steps.push(Value::from_iter(step.into_iter().chain(cycles_json(&part))));
    }
    let inserts =
        script.iter().filter(|operation| matches!(operation, Operation::Insert(_))).count();
    let keys =
        [("hull", pairs(&last_hull)), ("points", json!(inserts)), ("operations", json!(steps))];
    let keys = keys.into_iter().chain(last_measures);
    Shown {
        text: console::table(&rows),
        json: Map::from_iter(keys.map(|(key, value)| (key.to_owned(), value))),
        ..Shown::default()
    }
}

/// Draws the points that were stored at the last report that has a hull, or else at the end.
pub(super) fn draw(
    plot: PlotFile,
    path: &Path,
    core: &Core,
    script: &[Operation],
    outcome: &Outcome,
) -> Result<()> {
    let report = outcome.answers.iter().rposition(|answer| !answer.vertices().is_empty());
    let mut stored = BTreeSet::new();
    for (operation, answer) in
        script.iter().zip(&outcome.answers).take(report.unwrap_or(usize::MAX))
    {
        match (*operation, answer.status()) {
            (Operation::Insert(point), Some(Status::Ok)) => _ = stored.insert(point),
            (Operation::Delete(point), Some(Status::Ok)) => _ = stored.remove(&point),
            (Operation::Clear, _) => stored.clear(),
            _ => {}
        }
    }
    let (moment, shown) = match report {
        Some(index) => {
            (format!("operation {} of {}", index + 1, script.len()), outcome.part(index..index + 1))
        }
        None => {
            console::note(
                "the script reports no hull, so the plot has only its points; add `report`",
            );
            ("at its end".to_owned(), Outcome::default())
        }
    };
    let input = Input {
        frame: None,
        name: format!("{}, {moment}", path.display()),
        content: Content::Points(stored.into_iter().collect()),
        placement: Placement::default(),
        notes: Vec::new(),
        selection: None,
    };
    plot.draw_played(&Played {
        core,
        inputs: &[input],
        spans: Vec::new(),
        outcome: &shown,
        is_timed: true,
        sieve: Default::default(),
    })
}
