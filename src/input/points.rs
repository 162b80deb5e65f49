//! Tells the point formats apart and runs the right parser.

use super::collect::{Collector, Sink, Survey};
use super::options::refuse;
use super::{Options, Placement, json, qhull, table, tsplib, wkt};
use crate::error::{Error, Result};
use crate::geometry::Point;

pub fn read(
    text: &str,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<(Vec<Point>, Placement)> {
    let text = unfenced(text).unwrap_or(text);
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

/// The inside of a Markdown code block. Its lines keep their numbers.
fn unfenced(text: &str) -> Option<&str> {
    let inside = text.strip_prefix("```")?.trim_end().strip_suffix("```")?;
    Some(&inside[inside.find('\n')?..])
}

fn parse(
    text: &str,
    options: &Options,
    sink: &mut dyn Sink,
    notes: &mut Vec<String>,
) -> Result<()> {
    let columns = options.columns.as_ref();
    let fixed_notation = |kind| refuse("--decimal", &options.decimal, kind);
    if json::matches(text) {
        fixed_notation("JSON")?;
        json::parse(text, columns, sink, notes)
    } else if wkt::matches(text) {
        fixed_notation("WKT")?;
        refuse("--columns", &columns, "WKT")?;
        wkt::parse(text, sink, notes)
    } else if tsplib::matches(text) {
        fixed_notation("a TSPLIB file")?;
        tsplib::parse(text, columns, sink)
    } else if let Some(heading) = qhull::Heading::of(text) {
        fixed_notation("a qhull file")?;
        qhull::parse(text, heading, columns, sink)
    } else {
        table::parse(text, options, sink, notes)
    }
}
