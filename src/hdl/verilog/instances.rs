//! Instances, and arrays of them as `generate` loops.

use super::VerilogOptions;
use super::expression::range;
use super::naming::Names;
use super::text::Text;
use crate::hdl::netlist::{Connection, Instantiation, NodeId, Op};

impl Names<'_> {
    pub fn instance(&self, out: &mut Text, instance: &Instantiation, options: &VerilogOptions<'_>) {
        let circuit = &instance.circuit;
        let module = options.prefixed(circuit);
        let mut ports: Vec<(&str, String)> = Vec::new();
        ports.extend(circuit.has_clock.then(|| ("clk", "clk".into())));
        ports
            .extend(circuit.has_reset.then(|| (options.reset.port(), options.reset.port().into())));

        out.gap();
        let (mut connections, mut outputs) = (instance.connections.iter(), instance.outputs.iter());
        for &id in &circuit.ports {
            let net = if circuit.is_input(id) {
                connections.next().map(|connection| self.input_net(out, instance, id, connection))
            } else {
                outputs.next().map(|wires| self.output_net(instance, wires[0]))
            };
            ports.push((circuit.name_of(id), net.unwrap_or_default()));
        }

        let Some(count) = instance.count else {
            // Verilator warns if an instance shares its name with a signal inside it.
            return port_map(out, &format!("{module} u_{}", instance.name), &ports);
        };
        let member = |out: &mut Text| {
            for (input, connection) in circuit.inputs().zip(&instance.connections) {
                if let Connection::Transposed(source) = connection {
                    let (column, rows) =
                        (circuit.name_of(input), self.module.name_of(instance.outputs[*source][0]));
                    let assignment = match count {
                        1 => format!("assign {column} = {rows};"),
                        _ => format!("assign {column}[j] = {rows}[j][i];"),
                    };
                    out.line(format!("wire {}{column};", range(count)));
                    out.block(
                        format!("for (j = 0; j < {count}; j = j + 1) begin : {column}_bits"),
                        |out| out.line(assignment),
                        "end",
                    );
                }
            }
            port_map(out, &format!("{module} member"), &ports);
        };
        let head = format!("for (i = 0; i < {count}; i = i + 1) begin : {}", instance.name);
        out.gap();
        out.block("generate", |out| out.block(head, member, "end"), "endgenerate");
    }

    /// The net of an input, after declaring the array that gathers it if it needs one.
    fn input_net(
        &self,
        out: &mut Text,
        instance: &Instantiation,
        input: NodeId,
        connection: &Connection,
    ) -> String {
        let (port, width) = (instance.circuit.name_of(input), instance.circuit.nodes[input].width);
        match connection {
            Connection::Shared(id) => self.value(*id),
            Connection::Sliced(id) if width == 1 => format!("{}[i]", self.value(*id)),
            Connection::Sliced(id) => format!("{}[{width}*i +: {width}]", self.value(*id)),
            Connection::Index => format!("i[{}:0]", width - 1),
            Connection::Transposed(_) => port.to_owned(),
            Connection::Each(ids) => {
                if let Op::InstanceOutput { instance: source, port, member: Some(_) } =
                    self.module.nodes[ids[0]].op
                    && self.module.instances[source].count.is_some()
                    && self.module.instances[source].outputs[port] == *ids
                {
                    return format!("{}[i]", self.module.name_of(ids[0]));
                }
                let array = format!("{}_{port}", instance.name);
                out.line(format!("wire {}{array} [0:{}];", range(width), ids.len() - 1));
                for (member, &id) in ids.iter().enumerate() {
                    out.line(format!("assign {array}[{member}] = {};", self.value(id)));
                }
                format!("{array}[i]")
            }
        }
    }

    fn output_net(&self, instance: &Instantiation, wire: NodeId) -> String {
        if instance.count.is_none() || self.module.nodes[wire].width == 1 {
            return self.value(wire);
        }
        format!("{}[i]", self.module.name_of(wire))
    }
}

fn port_map(out: &mut Text, head: &str, ports: &[(&str, String)]) {
    let longest = ports.iter().map(|(port, _)| port.len()).max().unwrap_or(0);
    let body = |out: &mut Text| {
        for (index, (port, net)) in ports.iter().enumerate() {
            out.line(format!(
                ".{port:longest$} ({net}){}",
                if index + 1 < ports.len() { "," } else { "" }
            ));
        }
    };
    out.block(format!("{head} ("), body, ");");
}
