//! The data sheet of a generated core.

use askama::Template;

use super::answers::AnswerWords;
use crate::design::{Core, Design, VERSION};
use crate::error::Result;
use crate::hdl::{Circuit, ResetStyle};
use crate::protocols::Protocol;
use crate::soc::camera;
use crate::soc::fields::Fields;
use crate::soc::registers::{self, Intake};

#[derive(Template)]
#[template(path = "data_sheet.md.j2", escape = "none")]
struct DataSheet<'a> {
    name: &'a str,
    version: &'a str,
    summary: &'a str,
    design: &'a Design,
    protocol: Protocol,
    answers: Option<AnswerWords>,
    core_ports: Vec<Port>,
    bus_ports: Vec<Port>,
    camera_ports: Vec<Port>,
    field_ports: Vec<Port>,
}

struct Port {
    name: String,
    direction: &'static str,
    width: usize,
    meaning: String,
}

impl DataSheet<'_> {
    const ADDRESS_BITS: usize = registers::ADDRESS_BITS;
    const ANSWER_DEPTH: usize = registers::ANSWER_DEPTH;
    const IDENTITY: u32 = registers::IDENTITY;
    const LONGEST_REST: u64 = camera::LONGEST_REST;
    const MOST_LOST_FRAMES: u64 = camera::MOST_LOST_FRAMES;

    fn has_keep(&self) -> bool {
        self.core_ports.iter().any(|port| port.name == "s_axis_tkeep")
    }
}

pub(super) fn render(core: &Core) -> Result<String> {
    let design = &core.design;
    let bus = design.attachments.bus.as_ref().map(|map| map.circuit(&core.circuit)).transpose()?;
    let camera = design.attachments.camera.map(|camera| camera.circuit()).transpose()?;
    let ports_of = |top: Option<Circuit>| top.map_or(Vec::new(), |top| ports(&top, design.reset));
    let sheet = DataSheet {
        name: core.name(),
        version: VERSION,
        summary: design.kind.summary,
        design,
        protocol: design.protocol(),
        answers: AnswerWords::of(&design.protocol()),
        core_ports: ports(&core.circuit, design.reset),
        bus_ports: ports_of(bus),
        camera_ports: ports_of(camera),
        field_ports: ports_of(design.attachments.fields.as_ref().map(Fields::circuit).transpose()?),
    };
    Ok(sheet.to_string())
}

fn ports(top: &Circuit, reset: ResetStyle) -> Vec<Port> {
    let clock = if top.other_clocks.is_empty() { "the only clock" } else { "the core's clock" };
    let control = [("clk", clock), (reset.port(), reset.describe())];
    let control = control.map(|(name, meaning)| (name, true, 1, meaning));
    let others = top.ports.iter().map(|&id| {
        let (name, node) = (top.name_of(id), &top.nodes[id]);
        (name, top.is_input(id), node.width, node.note.as_deref().unwrap_or(usual_meaning(name)))
    });
    let port = |(name, is_input, width, meaning): (&str, bool, usize, &str)| Port {
        name: name.to_owned(),
        direction: if is_input { "in" } else { "out" },
        width,
        meaning: meaning.to_owned(),
    };
    control.into_iter().chain(others).map(port).collect()
}

fn usual_meaning(port: &str) -> &'static str {
    match port.rsplit('_').next() {
        Some("tvalid") => "a beat is offered",
        Some("tready") => "a beat can be taken",
        _ => "",
    }
}

fn longest_name(ports: &[Port]) -> usize {
    ports.iter().map(|port| port.name.len()).max().unwrap_or(0)
}
