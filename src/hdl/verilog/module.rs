//! One module: its header, its ports, and its sections in the order that they were described.

use super::expression::range;
use super::naming::Names;
use super::text::Text;
use super::{VerilogOptions, clocked};
use crate::hdl::netlist::{Connection, Definition, NodeId, Op};

pub(super) fn emit(module: &Definition, name: &str, options: &VerilogOptions<'_>) -> String {
    let names = Names::new(module);
    let mut out = Text::default();
    out.comment(&format!("Module {name}\n\n{}\n\n{}", module.summary, options.origin));
    out.gap();
    out.line("`default_nettype none");
    out.gap();
    out.block(format!("module {name} ("), |out| port_list(out, module, options), ");");
    out.indented(|out| body(out, &names, options));
    out.gap();
    out.line("endmodule");
    out.gap();
    out.line("`default_nettype wire");
    out.finish()
}

fn port_list(out: &mut Text, module: &Definition, options: &VerilogOptions<'_>) {
    let range_width =
        module.ports.iter().map(|&id| range(module.nodes[id].width).len()).max().unwrap_or(0);
    let declare = |kind: &str, width: usize, name: &str| {
        format!("{kind} {:range_width$}{name}", range(width))
    };
    // Each port with its group and its comment.
    let mut ports: Vec<(Option<usize>, String, Option<&str>)> = Vec::new();
    ports.extend(module.has_clock.then(|| (None, declare("input  wire", 1, "clk"), None)));
    ports.extend(module.has_reset.then(|| {
        (None, declare("input  wire", 1, options.reset.port()), Some(options.reset.describe()))
    }));
    for node in module.ports.iter().map(|&id| &module.nodes[id]) {
        let kind = match node.op {
            Op::Input(_) => "input  wire",
            Op::Register(_) | Op::ReadData => "output reg ",
            _ => "output wire",
        };
        let name = node.name.as_deref().unwrap_or_default();
        let group =
            usize::from(name.starts_with("s_axis")) + 2 * usize::from(name.starts_with("m_axis"));
        ports.push((Some(group), declare(kind, node.width, name), node.note.as_deref()));
    }

    let longest = ports.iter().map(|(_, code, _)| code.len() + 1).max().unwrap_or(0);
    for (index, (group, code, note)) in ports.iter().enumerate() {
        if index > 0 && *group != ports[index - 1].0 {
            out.gap();
        }
        let comma = if index + 1 < ports.len() { "," } else { "" };
        out.noted(format!("{:longest$}", format!("{code}{comma}")), *note);
    }
}

fn body(out: &mut Text, names: &Names<'_>, options: &VerilogOptions<'_>) {
    let module = names.module;
    let mut nodes = vec![Vec::new(); module.sections.len()];
    let mut late_drivers = nodes.clone();
    for id in (0..module.nodes.len())
        .filter(|&id| module.live[id] && names.get(id).is_some() && !names.is_merged(id))
    {
        match module.nodes[id].op {
            // Constants go first, because any section may be the first to ask for one.
            Op::Const(_) if !module.ports.contains(&id) => nodes[0].push(id),
            Op::Wire(Some((_, section))) if !names.stands_for_its_driver(id) => {
                nodes[module.nodes[id].section].push(id);
                late_drivers[section].push(id);
            }
            _ => nodes[module.nodes[id].section].push(id),
        }
    }

    nodes[0].sort_by_key(|&id| !matches!(module.nodes[id].op, Op::Const(_)));

    out.gap();
    if module.instances.iter().any(|instance| instance.count.is_some()) {
        let mut connections = module.instances.iter().flat_map(|instance| &instance.connections);
        out.line(
            if connections.any(|connection| matches!(connection, Connection::Transposed(_))) {
                "genvar i, j;"
            } else {
                "genvar i;"
            },
        );
    }
    for (section, statements) in clocked::by_section(module).iter().enumerate() {
        let mut part = out.continued();
        for ram in module.memories.iter().filter(|ram| ram.section == section) {
            part.line(format!(
                "(* no_rw_check *) reg {}{} [0:{}];",
                range(ram.width),
                ram.name,
                ram.depth - 1
            ));
        }
        nodes[section].iter().for_each(|&id| declare(&mut part, names, id));
        for &id in &late_drivers[section] {
            part.line(format!("assign {} = {};", names.value(id), names.expression(id)));
        }
        for instance in module.instances.iter().filter(|instance| instance.section == section) {
            names.instance(&mut part, instance, options);
        }
        for ram in module.memories.iter().filter(|ram| ram.last_section == section) {
            names.memory_block(&mut part, ram);
        }
        names.register_blocks(&mut part, statements, options.reset, section);
        out.section(&module.sections[section], part);
    }

    let unread: Vec<String> =
        names.unread().into_iter().map(|(id, bits)| names.select(id, bits)).collect();
    if !unread.is_empty() {
        out.gap();
        out.comment("Bits that this configuration does not need.");
        out.line(format!("wire unused = &{{1'b0, {}}};", unread.join(", ")));
    }
}

fn declare(out: &mut Text, names: &Names<'_>, id: NodeId) {
    let module = names.module;
    let node = &module.nodes[id];
    let (name, range) = (names.value(id), range(node.width));
    let code = match node.op {
        Op::Input(_) | Op::Register(_) | Op::ReadData | Op::Wire(_) | Op::InstanceOutput { .. }
            if module.ports.contains(&id) =>
        {
            return;
        }
        Op::Alias(_) if names.stands_for_its_driver(id) => return,
        _ if module.ports.contains(&id) => {
            return out.line(format!("assign {name} = {};", names.expression(id)));
        }
        Op::Const(_) => format!("localparam {range}{name} = {};", names.expression(id)),
        Op::Register(_) | Op::ReadData => format!("reg  {range}{name};"),
        Op::InstanceOutput { member: Some(1..), .. } => return,
        Op::InstanceOutput { instance, member: Some(0), .. }
            if let Some(count) = module.instances[instance].count =>
        {
            format!("wire {range}{} [0:{}];", module.name_of(id), count - 1)
        }
        Op::Wire(_) | Op::InstanceOutput { .. } => format!("wire {range}{name};"),
        _ => format!("wire {range}{name} = {};", names.expression(id)),
    };
    out.noted(code, node.note.as_deref());
}
