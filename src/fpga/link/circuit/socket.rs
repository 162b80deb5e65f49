//! The core behind rows of bytes, as many as its ports need.

use rust_hdl_core::prelude::*;

use crate::design::Core;
use crate::hdl::{self, embedded::Embedded};
use crate::protocols::Ports;

/// The beats are packed as their [`Bus`](crate::protocols::Bus) packs them.
#[derive(LogicBlock)]
pub struct Socket {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// The input beat, lowest byte first.
    pub s_bytes: Vec<Signal<In, Bits<8>>>,
    pub s_axis_tvalid: Signal<In, Bit>,
    pub s_axis_tready: Signal<Out, Bit>,
    /// The output beat, likewise.
    pub m_bytes: Vec<Signal<Out, Bits<8>>>,
    pub m_last: Signal<Out, Bit>,
    pub m_axis_tvalid: Signal<Out, Bit>,
    pub m_axis_tready: Signal<In, Bit>,
    _core: Embedded,
    _ports: Ports,
}

impl Socket {
    pub fn new(core: &Core) -> Self {
        let ports = core.design.protocol().ports();
        Self {
            clock: Signal::default(),
            reset: Signal::default(),
            s_bytes: (0..ports.request.bytes()).map(|_| Signal::default()).collect(),
            s_axis_tvalid: Signal::default(),
            s_axis_tready: Signal::default(),
            m_bytes: (0..ports.answer.bytes()).map(|_| Signal::default()).collect(),
            m_last: Signal::default(),
            m_axis_tvalid: Signal::default(),
            m_axis_tready: Signal::default(),
            _core: Embedded::new(&core.circuit, core.name(), core.design.reset),
            _ports: ports,
        }
    }
}

impl Logic for Socket {
    fn update(&mut self) {
        if !self.clock.pos_edge() {
            return;
        }
        let core = &mut self._core;
        let bytes = self.s_bytes.iter().map(|byte| byte.val().to_u64());
        let beat = hdl::Bits::from_fields(8 * self.s_bytes.len(), 8, bytes);
        for (port, bits) in self._ports.request.fields() {
            core.set(port, &beat.slice(bits.start, bits.len()));
        }
        core.set("s_axis_tvalid", &hdl::Bits::new(1, self.s_axis_tvalid.val().into()));
        core.set("m_axis_tready", &hdl::Bits::new(1, self.m_axis_tready.val().into()));
        core.edge(self.reset.val());
        self.s_axis_tready.next = core.get::<1>("s_axis_tready").into();
        self.m_axis_tvalid.next = core.get::<1>("m_axis_tvalid").into();
        let mut beat = hdl::Bits::zero(8 * self.m_bytes.len());
        for (port, bits) in self._ports.answer.fields() {
            beat.set_field(bits.start, bits.len(), core.get::<64>(port).to_u64());
        }
        for (index, byte) in self.m_bytes.iter_mut().enumerate() {
            byte.next = beat.field(8 * index, 8).to_bits();
        }
        self.m_last.next = self._ports.answer.unpack(&beat).last;
    }

    fn connect(&mut self) {
        self.s_axis_tready.connect();
        self.m_bytes.iter_mut().for_each(|byte| byte.connect());
        self.m_last.connect();
        self.m_axis_tvalid.connect();
    }

    /// Only wiring. The core's modules stay in their own files.
    fn hdl(&self) -> Verilog {
        let requests = self._ports.request.fields().into_iter().map(|field| ("s_beat", field));
        let answers = self._ports.answer.fields().into_iter().map(|field| ("m_beat", field));
        let fields: Vec<_> = requests.chain(answers).collect();
        let instance =
            self._core.instance(|port| match fields.iter().find(|(_, (name, _))| *name == port) {
                Some((beat, (_, bits))) => format!("{beat}[{}:{}]", bits.end - 1, bits.start),
                None => port.to_owned(),
            });
        let row = |name: &str, count: usize| {
            Vec::from_iter((0..count).rev().map(|byte| format!("{name}${byte}"))).join(", ")
        };
        let (s_bytes, answer) = (self.s_bytes.len(), &self._ports.answer);
        let code = format!(
            "wire [{}:0] s_beat = {{{}}};\nwire [{}:0] m_beat;\nassign {{{}}} = m_beat;\nassign m_last = {};\n{instance}",
            8 * s_bytes - 1,
            row("s_bytes", s_bytes),
            answer.bits() - 1,
            row("m_bytes", answer.bytes()),
            answer.is_last("m_beat")
        );
        Verilog::Wrapper(Wrapper { code, cores: String::new() })
    }
}
