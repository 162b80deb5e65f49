//! `--measure`: rotating calipers behind any engine that sends hulls.

mod hardware;
mod model;
mod pace;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::{Followed, Stage};
use crate::circuits::{Answers, Requests};
use crate::engines::model::{Model, Sink};
use crate::engines::{Case, Cycles, Engine, Settings, Workload};
use crate::error::Result;
use crate::geometry::bound::most_vertices;
use crate::geometry::measures::Measures;
use crate::hdl::Module;
use crate::protocols::{HullLayout, Protocol};
use model::Measuring;
use pace::Size;

#[derive(Clone, Copy)]
struct Measure {
    layout: HullLayout,
    /// The most points that the engine holds, if it stores them.
    capacity: Option<usize>,
}

/// An engine without hulls gets no stage, so it refuses the flag as one that it does not use.
pub fn configure(settings: &Settings, engine: &dyn Engine) -> Result<Option<Box<dyn Stage>>> {
    let protocol = engine.protocol();
    let layout = protocol.gives.hull_layout().filter(|_| settings.measure == Some(true));
    Ok(layout.map(|layout| Box::new(Measure { layout, capacity: protocol.capacity() }) as _))
}

impl Measure {
    fn largest(self) -> Size {
        Size::largest_on(self.layout.grid)
    }

    /// The most vertices of a hull.
    fn vertices(self) -> usize {
        most_vertices(self.layout.grid).min(self.capacity.unwrap_or(usize::MAX))
    }

    /// What the stage adds to the latency of a hull that spans the grid.
    fn latency(self, vertices: u64) -> u64 {
        self.largest().delay(vertices) + Measures::schema().end() as u64
    }
}

impl Stage for Measure {
    fn settings(&self) -> Settings {
        Settings { measure: Some(true), ..Settings::default() }
    }

    fn summary(&self) -> String {
        "Rotating calipers follow each hull with ten words: its area, Feret diameter, width and \
         smallest rectangle."
            .to_owned()
    }

    fn protocol(&self, inner: &dyn Engine) -> Protocol {
        Protocol { is_measured: true, ..inner.protocol() }
    }

    fn hardware<'m>(
        &self,
        inner: &Arc<dyn Engine>,
        m: &'m Module,
        requests: Requests<'m>,
    ) -> Answers<'m> {
        let hulls = inner.hardware(m, requests);
        m.section("Measure each hull.");
        m.instance("measure", hardware::part(*self), hulls)
    }

    fn model<'a>(&'a self, inner: &'a dyn Engine) -> Box<dyn Model + 'a> {
        let mut measuring = Measuring::new(self.layout);
        let stage = move |word, offered, sink: &mut dyn Sink| measuring.take(word, offered, sink);
        Box::new(Followed { engine: inner.model(), stage })
    }

    fn estimate(&self, inner: &dyn Engine, workload: Workload, case: Case) -> Cycles {
        inner.estimate(workload, case).delayed(self.latency(workload.vertices))
    }

    fn interval(&self, inner: &dyn Engine, workload: Workload, case: Case) -> u64 {
        let (plain, busy) = (inner.interval(workload, case), self.latency(workload.vertices) - 1);
        // The engine goes on while a hull is measured, until it has something to answer.
        if inner.protocol().takes_scripts() {
            plain + busy
        } else {
            plain.max(inner.hull_count(workload, case) * (workload.vertices + busy))
        }
    }

    fn cycle_formulas(&self) -> Vec<String> {
        let (per_vertex, least) = (self.latency(4) - self.latency(3), Size::SMALLEST.round());
        let fixed = self.latency(3) - 3 * per_vertex;
        let round = self.largest().round();
        let smaller = match round > least {
            true => format!(
                " Its rounds last {round} cycles, and those of a small hull as few as {least}."
            ),
            false => String::new(),
        };
        vec![
            format!(
                "Measuring adds at most `{per_vertex} h + {fixed}` cycles to a hull of `h` vertices.{smaller}"
            ),
            format!(
                "It adds {} cycles to a single vertex, and one to any other word. The next answer waits until the measures have left.",
                self.latency(1)
            ),
        ]
    }
}
