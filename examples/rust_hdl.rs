//! Places a hull core in a rust-hdl design, simulates the design and emits it whole:
//!
//! ```text
//! cargo run --example rust_hdl > outline.v
//! ```

use std::error::Error;
use std::sync::mpsc;

use hullgen::rust_hdl_core::prelude::*;
use hullgen::rust_hdl_widgets::prelude::*;
use hullgen::{Core, CoreBlock, Point, Settings};

/// The points that the design holds.
pub const POINTS: [(u16, u16); 7] =
    [(312, 236), (96, 152), (540, 96), (228, 178), (60, 268), (404, 310), (330, 420)];

/// Plays the points of a ROM into a hull core once, and shows each vertex for a cycle.
#[derive(LogicBlock)]
pub struct Outline {
    clock: Signal<In, Clock>,
    x: Signal<Out, Bits<16>>,
    y: Signal<Out, Bits<16>>,
    valid: Signal<Out, Bit>,
    last: Signal<Out, Bit>,
    hull: CoreBlock,
    power_on: AutoReset,
    points: ROM<Bits<32>, 4>,
    index: DFF<Bits<4>>,
    last_index: Constant<Bits<4>>,
}

impl Outline {
    /// `core` is any engine that takes sets, one point a beat.
    pub fn new(core: &Core) -> hullgen::Result<Self> {
        let word = |(x, y): (u16, u16)| (u32::from(y) << 16 | u32::from(x)).to_bits();
        Ok(Self {
            clock: Signal::default(),
            x: Signal::default(),
            y: Signal::default(),
            valid: Signal::default(),
            last: Signal::default(),
            hull: core.block()?,
            power_on: AutoReset::default(),
            points: POINTS.into_iter().map(word).into(),
            index: DFF::default(),
            last_index: Constant::new((POINTS.len() - 1).to_bits()),
        })
    }
}

impl Logic for Outline {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, index);
        clock!(self, clock, hull, power_on);
        self.hull.reset.next = self.power_on.reset.val();

        self.points.address.next = self.index.q.val();
        self.hull.s_axis_tdata.next = self.points.data.val();
        self.hull.s_axis_tvalid.next = self.index.q.val() <= self.last_index.val();
        self.hull.s_axis_tlast.next = self.index.q.val() == self.last_index.val();
        if self.power_on.reset.val() {
            self.index.d.next = 0.into();
        } else if self.hull.s_axis_tready.val() && self.index.q.val() <= self.last_index.val() {
            self.index.d.next = self.index.q.val() + 1;
        }

        self.hull.m_axis_tready.next = true;
        self.x.next = self.hull.m_axis_tdata.val().get_bits::<16>(0);
        self.y.next = self.hull.m_axis_tdata.val().get_bits::<16>(16);
        self.valid.next = self.hull.m_axis_tvalid.val() && !self.power_on.reset.val();
        self.last.next = self.hull.m_axis_tlast.val();
    }
}

/// Each vertex under rust-hdl's `Simulation`, with the clock edges that come before it shows.
pub fn vertices(outline: Outline) -> Result<Vec<(Point, u64)>, SimError> {
    let (sender, receiver) = mpsc::channel();
    let mut simulation = Simulation::new();
    simulation.add_clock(5, |top: &mut Box<Outline>| top.clock.next = !top.clock.val());
    simulation.add_testbench(move |mut sim: Sim<Outline>| {
        let mut top = sim.init()?;
        for edges in 1.. {
            wait_clock_cycle!(sim, clock, top);
            if top.valid.val() {
                let vertex = Point::new(top.x.val().to_u16(), top.y.val().to_u16());
                sender.send((vertex, edges)).map_err(|_| SimError::SimTerminated)?;
                if top.last.val() {
                    break;
                }
            }
        }
        sim.done(top)
    });
    simulation.run(Box::new(outline), 100_000)?;
    Ok(receiver.try_iter().collect())
}

/// The design and the core as one text, whose top module is `top`.
pub fn verilog(mut outline: Outline) -> String {
    outline.connect_all();
    generate_verilog(&outline)
}

/// Prints the vertices to standard error, and the Verilog to standard output.
pub fn main() -> Result<(), Box<dyn Error>> {
    let mut settings = Settings::default();
    settings.resolution = Some("640x480".parse()?);
    settings.points = Some(POINTS.len());
    let core = Core::new("wrap", &settings)?;

    for (vertex, edges) in vertices(Outline::new(&core)?).map_err(|fault| format!("{fault:?}"))? {
        eprintln!("{vertex} after {edges} cycles");
    }
    print!("{}", verilog(Outline::new(&core)?));
    Ok(())
}
