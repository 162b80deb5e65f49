//! The data sheet of a generated core.

use askama::Template;

use crate::design::VERSION;
use crate::design::{Core, Design};
use crate::protocols::Protocol;

#[derive(Template)]
#[template(path = "data_sheet.md.j2", escape = "none")]
struct DataSheet<'a> {
    name: &'a str,
    version: &'a str,
    summary: &'a str,
    design: &'a Design,
    protocol: &'a dyn Protocol,
    ports: Vec<Port<'a>>,
}

struct Port<'a> {
    name: &'a str,
    direction: &'a str,
    width: usize,
    meaning: &'a str,
}

pub(super) fn render(core: &Core) -> String {
    let (design, top) = (&core.design, &core.circuit);
    let control = [("clk", "the only clock"), (design.reset.port(), design.reset.describe())];
    let control = control.map(|(name, meaning)| Port { name, direction: "in", width: 1, meaning });
    let streams = top.ports.iter().map(|&id| Port {
        name: top.name_of(id),
        direction: if top.is_input(id) { "in" } else { "out" },
        width: top.nodes[id].width,
        meaning: top.nodes[id].note.as_deref().unwrap_or_else(|| usual_meaning(top.name_of(id))),
    });
    let ports = control.into_iter().chain(streams).collect();
    DataSheet {
        name: core.name(),
        version: VERSION,
        summary: design.kind.summary,
        design,
        protocol: &*design.protocol(),
        ports,
    }
    .to_string()
}

fn usual_meaning(port: &str) -> &'static str {
    match port.rsplit('_').next() {
        Some("tvalid") => "a beat is offered",
        Some("tready") => "a beat can be taken",
        _ => "",
    }
}
