//! Any core as a rust-hdl `Block`.

use rust_hdl_core::prelude::*;

use super::Core;
use crate::error::{Error, Result};
use crate::hdl::embedded::{Embedded, definitions, from_rust_hdl};
use crate::protocols::controls::with_controls;

macro_rules! value {
    (1) => { Bit };
    ($bits:tt) => { Bits<$bits> };
}

macro_rules! declare {
    ($(#[doc = $doc:literal] $control:ident $name:ident: $bits:tt $rest:tt)*) => {
        /// A core for a rust-hdl design, from [`Core::block`].
        ///
        /// rust-hdl fixes widths at compile time, so the type names them: `IN` for `s_axis_tdata`, `KEEP`
        /// for `s_axis_tkeep` and `OUT` for `m_axis_tdata`. Plain `CoreBlock` suits every core that takes
        /// one point a beat. An input that the core lacks may stay open, and an output that it lacks is low.
        #[derive(LogicBlock)]
        pub struct CoreBlock<const IN: usize = 32, const KEEP: usize = 4, const OUT: usize = 32> {
            /// Named as rust-hdl's `clock!` expects.
            pub clock: Signal<In, Clock>,
            /// Active high, whatever the core's reset style. The core needs one cycle of it at the start.
            pub reset: Signal<In, Bit>,
            /// Points, pixels or values, the first lowest.
            pub s_axis_tdata: Signal<In, Bits<IN>>,
            /// An input beat is on offer.
            pub s_axis_tvalid: Signal<In, Bit>,
            /// The core takes the beat on offer.
            pub s_axis_tready: Signal<Out, Bit>,
            /// The last beat of a set or of a video line.
            pub s_axis_tlast: Signal<In, Bit>,
            /// The operation for `asc`. For video, bit 0 marks the start of a frame.
            pub s_axis_tuser: Signal<In, Bits<3>>,
            /// With several points a beat: a bit for each byte that is present.
            pub s_axis_tkeep: Signal<In, Bits<KEEP>>,
            $(
                /// A control, with a frame's first beat:
                #[doc = $doc]
                pub $name: Signal<In, value!($bits)>,
            )*
            /// A vertex, a word of a blob's record, or the ranks.
            pub m_axis_tdata: Signal<Out, Bits<OUT>>,
            /// An output beat is on offer.
            pub m_axis_tvalid: Signal<Out, Bit>,
            /// The design takes the beat on offer.
            pub m_axis_tready: Signal<In, Bit>,
            /// The last beat of an answer.
            pub m_axis_tlast: Signal<Out, Bit>,
            /// The status; 0 is ok.
            pub m_axis_tuser: Signal<Out, Bits<4>>,
            _core: Embedded,
            _definitions: String,
        }

        impl<const IN: usize, const KEEP: usize, const OUT: usize> CoreBlock<IN, KEEP, OUT> {
            fn new(core: Embedded, definitions: String) -> Self {
                Self {
                    clock: Signal::default(),
                    reset: Signal::default(),
                    s_axis_tdata: Signal::default(),
                    s_axis_tvalid: Signal::default(),
                    s_axis_tready: Signal::default(),
                    s_axis_tlast: Signal::default(),
                    s_axis_tuser: Signal::default(),
                    s_axis_tkeep: Signal::default(),
                    $($name: Signal::default(),)*
                    m_axis_tdata: Signal::default(),
                    m_axis_tvalid: Signal::default(),
                    m_axis_tready: Signal::default(),
                    m_axis_tlast: Signal::default(),
                    m_axis_tuser: Signal::default(),
                    _core: core,
                    _definitions: definitions,
                }
            }

            fn drive_controls(&mut self) {
                $(self._core.set(stringify!($name), &from_rust_hdl::<$bits>(self.$name.val().into()));)*
            }

            fn connect_absent_controls(&mut self) {
                $(if self._core.width(stringify!($name)).is_none() { self.$name.connect(); })*
            }
        }
    };
}
with_controls!(declare);

impl Core {
    /// The core as a rust-hdl block. If the type's widths are not the core's, the error names the
    /// type to write.
    ///
    /// ```
    /// use hullgen::{Core, CoreBlock, Settings};
    ///
    /// let mut settings = Settings::default();
    /// let points: CoreBlock = Core::new("scanline", &settings)?.block()?;
    ///
    /// settings.video = Some(true);
    /// let pixels: CoreBlock<8> = Core::new("scanline", &settings)?.block()?;
    /// # Ok::<(), hullgen::Error>(())
    /// ```
    pub fn block<const IN: usize, const KEEP: usize, const OUT: usize>(
        &self,
    ) -> Result<CoreBlock<IN, KEEP, OUT>> {
        let core = Embedded::new(&self.circuit, self.name(), self.design.reset);
        let widths = ["s_axis_tdata", "s_axis_tkeep", "m_axis_tdata"].map(|port| core.width(port));
        let given = [IN, KEEP, OUT];
        if widths.iter().zip(given).any(|(width, given)| width.is_some_and(|width| width != given))
        {
            return Err(Error::input(format!(
                "{} needs the type {}, not {}",
                self.design,
                type_name(widths),
                type_name(given.map(Some))
            )));
        }
        Ok(CoreBlock::new(core, definitions(&self.verilog()?)))
    }
}

/// The shortest way to write the type. A port that the core lacks takes the default.
fn type_name(widths: [Option<usize>; 3]) -> String {
    const DEFAULTS: [usize; 3] = [32, 4, 32];
    let width = |index: usize| widths[index].unwrap_or(DEFAULTS[index]);
    match (0..3).rfind(|&index| width(index) != DEFAULTS[index]) {
        Some(last) => {
            let widths: Vec<_> = (0..=last).map(|index| width(index).to_string()).collect();
            format!("CoreBlock<{}>", widths.join(", "))
        }
        None => "CoreBlock".to_owned(),
    }
}

impl<const IN: usize, const KEEP: usize, const OUT: usize> Logic for CoreBlock<IN, KEEP, OUT> {
    fn update(&mut self) {
        if !self.clock.pos_edge() {
            return;
        }
        self.drive_controls();
        let (core, bit) = (&mut self._core, |bit: Bit| from_rust_hdl::<1>(bit.into()));
        core.set("s_axis_tdata", &from_rust_hdl(self.s_axis_tdata.val()));
        core.set("s_axis_tvalid", &bit(self.s_axis_tvalid.val()));
        core.set("s_axis_tlast", &bit(self.s_axis_tlast.val()));
        core.set("s_axis_tuser", &from_rust_hdl(self.s_axis_tuser.val()));
        core.set("s_axis_tkeep", &from_rust_hdl(self.s_axis_tkeep.val()));
        core.set("m_axis_tready", &bit(self.m_axis_tready.val()));
        core.edge(self.reset.val());
        self.s_axis_tready.next = core.get::<1>("s_axis_tready").into();
        self.m_axis_tdata.next = core.get("m_axis_tdata");
        self.m_axis_tvalid.next = core.get::<1>("m_axis_tvalid").into();
        self.m_axis_tlast.next = core.get::<1>("m_axis_tlast").into();
        self.m_axis_tuser.next = core.get("m_axis_tuser");
    }

    fn connect(&mut self) {
        self.s_axis_tready.connect();
        self.m_axis_tdata.connect();
        self.m_axis_tvalid.connect();
        self.m_axis_tlast.connect();
        self.m_axis_tuser.connect();
        self.connect_absent_controls();
        let optional: [(&str, &mut dyn Logic); 3] = [
            ("s_axis_tlast", &mut self.s_axis_tlast),
            ("s_axis_tuser", &mut self.s_axis_tuser),
            ("s_axis_tkeep", &mut self.s_axis_tkeep),
        ];
        for (port, signal) in optional {
            if self._core.width(port).is_none() {
                signal.connect();
            }
        }
    }

    fn hdl(&self) -> Verilog {
        let mut code = self._core.instance(|port| match (port, self._core.width(port)) {
            ("s_axis_tuser", Some(1)) => format!("{port}[0]"),
            _ => port.to_owned(),
        });
        for port in ["m_axis_tlast", "m_axis_tuser"] {
            if self._core.width(port).is_none() {
                code += &format!("\nassign {port} = 0;");
            }
        }
        Verilog::Wrapper(Wrapper { code, cores: self._definitions.clone() })
    }
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/rust-hdl.md")]
struct ManualPage;
