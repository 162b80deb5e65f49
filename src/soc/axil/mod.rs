//! `NAME_axil`: the core behind the registers of a [`RegisterMap`].

mod port;

use std::collections::BTreeMap;

use super::registers::{ANSWER_DEPTH, Access, Field, IDENTITY, Intake, Register, RegisterMap};
use crate::error::Result;
use crate::hdl::{Circuit, Module, Record, Signal, Stream, record};
use port::Port;

pub const NAME: &str = "axil";

const SUMMARY: &str = "\
The core behind an AXI4-Lite port. The data sheet has the register map.

The bus never waits on the core. A write without room, a read of an empty FIFO and an unknown \
address get SLVERR, and change nothing.";

record! {
    #[derive(Copy)]
    struct AnswerBeat<'m> { data, last, status }
}

/// Signals by the name of a field, or of an input of the core.
type Signals<'m> = BTreeMap<String, Signal<'m>>;

impl RegisterMap {
    pub fn circuit(&self, core: &Circuit) -> Result<Circuit> {
        let m = Module::new(NAME, SUMMARY);
        let port = Port::new(&m);
        let irq = m.output("irq", m.wire("irq", 1)).note("a level: enabled, and a word waits");
        let mut signals = Signals::new();
        let core_is_ready = match self.intake {
            Intake::Video => keep_video_ports(&m, core, &mut signals),
            _ => m.wire("request_ready", 1),
        };

        m.section("Settings. A write changes the bytes that its strobes mark.");
        let mut granted = Vec::new();
        for register in self.registers.iter().filter(|register| register.access == Access::Both) {
            let name = format!("writes_{}", register.name.to_lowercase());
            let is_selected = port.write.selects(register).named(&name);
            granted.push(is_selected);
            for field in &register.fields {
                signals.insert(field.name.to_owned(), setting(port, is_selected, field));
            }
        }

        let mut has_room = m.constant(1, 0);
        if self.intake != Intake::Video {
            m.section("Requests. A point needs all four strobes, and room in this register.");
            let valid = m.reg_reset("request_valid", 1, 0);
            let more = self.selected(port.write, "INPUT").named("writes_input");
            let last = self.selected(port.write, "INPUT_LAST").named("writes_input_last");
            has_room = !valid;
            let is_point = ((more | last) & port.strobes.all() & has_room).named("is_point");
            granted.push(is_point);
            let request = Stream { payload: last, valid, ready: core_is_ready };
            gather(port, is_point, request, core, &mut signals);
        }

        m.section("Writes. The address and the data are taken together.");
        port.write.respond(m.or(granted).named("write_is_granted"));

        m.section("The core, and the FIFO in which its answers wait.");
        let fifo_is_ready = m.wire("answer_ready", 1);
        signals.insert("m_axis_tready".to_owned(), fifo_is_ready);
        let inputs = signals.iter().filter(|(name, _)| core.port(name).is_some());
        let core = m.instance_by_name("core", core, inputs.map(|(name, &signal)| (name, signal)));
        core_is_ready.assign(core.output("s_axis_tready"));
        let [data, last, status, valid] =
            ["data", "last", "user", "valid"].map(|name| core.output(&format!("m_axis_t{name}")));
        let answers =
            Stream { payload: AnswerBeat { data, last, status }, valid, ready: fifo_is_ready };
        let words = answers.queue("axil_fifo", ANSWER_DEPTH);
        irq.assign(signals["irq_enable"] & words.valid);

        m.section("Reads. One that is refused gives zero.");
        let state = [
            ("has_room", has_room),
            ("has_word", words.valid),
            ("word_is_last", words.payload.last & words.valid),
            ("word_status", words.payload.status.gated(words.valid)),
        ];
        signals.extend(state.map(|(name, signal)| (name.to_owned(), signal.named(name))));
        self.read(port, words.map(|word| word.data), &signals);
        m.finish()
    }

    fn selected<'m>(&self, channels: port::Channels<'m>, name: &str) -> Signal<'m> {
        let named = self.registers.iter().filter(|register| register.name == name);
        channels.data.module().or(named.map(|register| channels.selects(register)))
    }

    fn read<'m>(&self, port: Port<'m>, words: Stream<'m, Signal<'m>>, signals: &Signals<'m>) {
        let m = words.valid.module();
        let is_word = (self.selected(port.read, "OUTPUT") & words.valid).named("reads_output");
        words.ready.assign(port.read.happens() & is_word);
        let case = |register: &Register| {
            let name = register.name.to_lowercase();
            let selects = || port.read.selects(register).named(&format!("reads_{name}"));
            match register.name {
                "OUTPUT" => (is_word, words.payload),
                "ID" => (selects(), m.parameter("IDENTITY", 32, IDENTITY.into())),
                _ => (selects(), contents(m, register, signals).named(&format!("{name}_word"))),
            }
        };
        let readable = self.registers.iter().filter(|register| register.access != Access::Write);
        let cases: Vec<_> = readable.map(case).collect();
        let is_granted = m.or(cases.iter().map(|case| case.0)).named("read_is_granted");
        m.when(port.read.happens(), || port.read.data.set(m.one_hot(cases)));
        port.read.respond(is_granted);
    }
}

/// Repeats the core's `s_axis` ports, and gives the wire of `s_axis_tready`.
fn keep_video_ports<'m>(m: &'m Module, core: &Circuit, signals: &mut Signals<'m>) -> Signal<'m> {
    let ready = m.wire("s_axis_tready", 1);
    for &id in core.ports.iter().filter(|&&id| core.name_of(id).starts_with("s_axis")) {
        let (name, node) = (core.name_of(id), &core.nodes[id]);
        let port =
            if core.is_input(id) { m.input(name, node.width) } else { m.output(name, ready) };
        node.note.iter().for_each(|note| _ = port.note(note));
        signals.extend(core.is_input(id).then(|| (name.to_owned(), port)));
    }
    ready
}

/// The flip-flops of a field that is written and read back.
fn setting<'m>(port: Port<'m>, is_selected: Signal<'m>, field: &Field) -> Signal<'m> {
    let (m, bits) = (port.strobes.module(), field.bits.clone());
    let value = m.reg_reset(field.name, bits.len(), field.reset.into());
    let is_written = port.write.happens() & is_selected;
    let (strobes, new) = (port.strobes, port.write.data.slice(bits.clone()));
    if bits.len() <= 8 {
        m.when(is_written & strobes.bit(bits.start / 8), || value.set(new));
    } else {
        let bytes = new.fields(8).into_iter().zip(value.fields(8)).zip(bits.start / 8..);
        let merged = m.concat(bytes.map(|((new, old), byte)| strobes.bit(byte).mux(new, old)));
        m.when(is_written, || value.set(merged));
    }
    value.note(field.meaning.replace('`', ""))
}

/// The register's fields in their places, with zeros between them.
fn contents<'m>(m: &'m Module, register: &Register, signals: &Signals<'m>) -> Signal<'m> {
    let (mut parts, mut next) = (Vec::new(), 0);
    for Field { name, bits, .. } in &register.fields {
        parts.extend((bits.start > next).then(|| m.constant(bits.start - next, 0)));
        parts.push(signals[*name]);
        next = bits.end;
    }
    m.concat(parts).zext(32)
}

/// Gathers the written points into beats for the core. The payload of `request` says that a write
/// ends its set. Every beat but a set's last is full, since an absent lane may use up capacity.
fn gather<'m>(
    port: Port<'m>,
    is_point: Signal<'m>,
    request: Stream<'m, Signal<'m>>,
    core: &Circuit,
    signals: &mut Signals<'m>,
) {
    let (m, point, is_last) = (is_point.module(), port.write.data, request.payload);
    let lanes = core.port("s_axis_tdata").map_or(1, |id| core.nodes[id].width / 32);
    let (data, last) = (m.reg("request_data", 32 * lanes), m.reg("request_last", 1));
    let user = signals.get("operation").map(|&code| (code.reg_like("request_operation"), code));
    let filled = (lanes > 1).then(|| m.reg_reset("filled", lanes, 0).note("a bit for each lane"));

    m.when(port.write.happens() & is_point, || {
        last.set(is_last);
        user.inspect(|&(user, code)| user.set(code));
        match filled {
            Some(filled) => {
                let lanes_so_far = filled.fields(1).into_iter().zip(data.fields(32));
                data.set(m.concat(lanes_so_far.map(|(is_filled, old)| is_filled.mux(old, point))));
                filled.set(m.concat([m.constant(1, 1), filled.low(lanes - 1)]));
                request.valid.set(is_last | filled.bit(lanes - 2));
            }
            None => {
                data.set(point);
                request.valid.set(1);
            }
        }
    })
    .else_when(request.moves(), || {
        request.valid.set(0);
        filled.inspect(|filled| filled.set(0));
    });

    let keep = filled.map(|filled| {
        m.concat(filled.fields(1).into_iter().map(|lane| lane.repeat(4))).named("request_keep")
    });
    let ports = [
        ("s_axis_tdata", Some(data)),
        ("s_axis_tvalid", Some(request.valid)),
        ("s_axis_tlast", Some(last)),
        ("s_axis_tuser", user.map(|(user, _)| user)),
        ("s_axis_tkeep", keep),
    ];
    signals.extend(ports.into_iter().filter_map(|(name, signal)| Some((name.to_owned(), signal?))));
}
