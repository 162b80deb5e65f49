//! The core behind ports of fixed widths, whatever its lanes.

use rust_hdl_core::prelude::*;

use crate::cosim::StreamPorts;
use crate::engines::Core;
use crate::hdl::{self, embedded::Embedded};

/// The beats are packed as [`StreamPorts`] packs them.
#[derive(LogicBlock)]
pub struct Socket {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// The input beat, lowest byte first.
    pub s_bytes: Vec<Signal<In, Bits<8>>>,
    pub s_axis_tvalid: Signal<In, Bit>,
    pub s_axis_tready: Signal<Out, Bit>,
    pub m_beat: Signal<Out, Bits<40>>,
    pub m_axis_tvalid: Signal<Out, Bit>,
    pub m_axis_tready: Signal<In, Bit>,
    _core: Embedded,
    _ports: StreamPorts,
}

impl Socket {
    pub fn new(core: &Core) -> Self {
        let ports = StreamPorts::of(&core.circuit);
        Self {
            clock: Signal::default(),
            reset: Signal::default(),
            s_bytes: (0..ports.request_bits().div_ceil(8)).map(|_| Signal::default()).collect(),
            s_axis_tvalid: Signal::default(),
            s_axis_tready: Signal::default(),
            m_beat: Signal::default(),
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
        for (port, bits) in self._ports.request_fields() {
            core.set(port, &beat.slice(bits.start, bits.len()));
        }
        core.set("s_axis_tvalid", &hdl::Bits::new(1, self.s_axis_tvalid.val().into()));
        core.set("m_axis_tready", &hdl::Bits::new(1, self.m_axis_tready.val().into()));
        core.edge(self.reset.val());
        self.s_axis_tready.next = core.get::<1>("s_axis_tready").into();
        self.m_axis_tvalid.next = core.get::<1>("m_axis_tvalid").into();
        let fields = self._ports.answer_fields().into_iter();
        let fields = fields.map(|(port, bits)| core.get::<32>(port).to_u64() << bits.start);
        self.m_beat.next = fields.sum::<u64>().into();
    }

    fn connect(&mut self) {
        self.s_axis_tready.connect();
        self.m_beat.connect();
        self.m_axis_tvalid.connect();
    }

    /// Only wiring. The core's modules stay in their own files.
    fn hdl(&self) -> Verilog {
        let requests = self._ports.request_fields().into_iter().map(|field| ("s_beat", field));
        let answers = self._ports.answer_fields().into_iter().map(|field| ("m_beat", field));
        let fields: Vec<_> = requests.chain(answers).collect();
        let instance =
            self._core.instance(|port| match fields.iter().find(|(_, (name, _))| *name == port) {
                Some((beat, (_, bits))) => format!("{beat}[{}:{}]", bits.end - 1, bits.start),
                None => port.to_owned(),
            });
        let bytes: Vec<_> =
            (0..self.s_bytes.len()).rev().map(|byte| format!("s_bytes${byte}")).collect();
        let code = format!(
            "wire [{}:0] s_beat = {{{}}};\nassign m_beat[39:{}] = 0;\n{instance}",
            8 * bytes.len() - 1,
            bytes.join(", "),
            self._ports.answer_bits()
        );
        Verilog::Wrapper(Wrapper { code, cores: String::new() })
    }
}
