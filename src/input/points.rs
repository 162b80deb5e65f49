//! Tells the point formats apart and runs the right parser.

use super::collect::{Collector, Sink, Survey};
use super::{Options, Placement, table};
use crate::error::{Error, Result};
use crate::geometry::Point;

pub fn read(
    text: &str,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<(Vec<Point>, Placement)> {
    let mut collector = Collector::new(options.scale);
    match parse(text, options, &mut collector, notes) {
        Ok(()) => Ok(collector.finish(notes)),
        Err(error) if collector.needs_scale => {
            let mut survey = Survey::new();
            // A later fault only ends the survey early. The first one is the one to report.
            parse(text, options, &mut survey, notes).ok();
            Err(Error::input(format!("{error}; {}", survey.advice())))
        }
        Err(error) => Err(error),
    }
}

fn parse(
    text: &str,
    options: &Options,
    sink: &mut dyn Sink,
    notes: &mut Vec<String>,
) -> Result<()> {
    table::parse(text, options, sink, notes)
}
