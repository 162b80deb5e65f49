//! Instances, and arrays of them as `generate` loops.

use super::VerilogOptions;
use super::expression::{literal, range};
use super::naming::Names;
use super::place::{Linear, Place, Selection, loop_count};
use super::text::Text;
use crate::hdl::Bits;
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

        let Some(count) = loop_count(instance) else {
            // Verilator warns if an instance shares its name with a signal inside it.
            return port_map(out, &format!("{module} u_{}", instance.name), &ports);
        };
        let member = |out: &mut Text| {
            for (input, connection) in circuit.inputs().zip(&instance.connections) {
                if let Connection::Transposed(source) = connection {
                    let (column, first) = (circuit.name_of(input), instance.outputs[*source][0]);
                    let rows = self.get(first).unwrap_or_default();
                    let assignment = if self.patterns.is_bus(Place::of(self.module, first).net) {
                        format!("assign {column}[j] = {rows}[{count}*j + i];")
                    } else {
                        format!("assign {column}[j] = {rows}[j][i];")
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
        let is_alone = loop_count(instance).is_none();
        match connection {
            Connection::Shared(id) => self.value(*id),
            Connection::Sliced(id) => self.selection(self.field_of(*id, width)),
            Connection::Index if is_alone => literal(&Bits::zero(width)),
            Connection::Transposed(source) if is_alone => self.value(instance.outputs[*source][0]),
            Connection::Index => format!("i[{}:0]", width - 1),
            Connection::Transposed(_) => port.to_owned(),
            Connection::Each(ids) => {
                let row = self.patterns.feed(ids);
                if let [run] = &row.runs[..] {
                    return self.item(run);
                }
                let array = self.unused(&format!("{}_{port}", instance.name));
                out.line(format!("wire {}{array} [0:{}];", range(width), ids.len() - 1));
                self.assign_row(out, &array, row, |run| format!("[{}]", run.index()));
                format!("{array}[i]")
            }
        }
    }

    fn output_net(&self, instance: &Instantiation, wire: NodeId) -> String {
        match self.module.nodes[wire].op {
            _ if loop_count(instance).is_none() => self.value(wire),
            Op::InstanceOutput { member: None, .. } => self.selection(self.field_of(wire, 1)),
            _ => self.selection(Selection {
                word: Linear::INDEX,
                ..Place::of(self.module, wire).into()
            }),
        }
    }

    /// Field `i` of a declared node.
    fn field_of(&self, vector: NodeId, width: usize) -> Selection {
        let whole = Place::of(self.module, vector).into();
        Selection { low: Linear::INDEX * width, width: Linear::fixed(width), ..whole }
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
