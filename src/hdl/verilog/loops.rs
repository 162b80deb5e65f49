//! Rows of assignments, with each run as a `generate` loop.

use super::naming::Names;
use super::place::Linear;
use super::rows::{Row, Run};
use super::text::Text;

impl Names<'_> {
    /// Drives the vector `target` with the items of `row`, first lowest.
    pub fn assign_fields(&self, out: &mut Text, target: &str, row: &Row) {
        let width_of = |&id: &usize| self.module.nodes[id].width;
        self.assign_row(out, target, row, |run| {
            let (start, width) = (run.indices.start, width_of(&run.sample));
            let low = row.items[..start].iter().map(width_of).sum();
            let next = if run.is_loop() { low + width } else { low };
            Linear::through(start, low, next).part_select(Linear::fixed(width))
        });
    }

    /// Gives each item of `row` to the part of `target` that `brackets` selects.
    pub fn assign_row(
        &self,
        out: &mut Text,
        target: &str,
        row: &Row,
        brackets: impl Fn(&Run) -> String,
    ) {
        let loops = row.runs.iter().filter(|run| run.is_loop()).count();
        let write = |out: &mut Text, run: &Run| {
            let assignment = format!("assign {target}{} = {};", brackets(run), self.item(run));
            if !run.is_loop() {
                return out.line(assignment);
            }
            let (start, end) = (run.indices.start, run.indices.end);
            let suffix = if loops == 1 { String::new() } else { format!("_from_{start}") };
            let label = self.unused(&format!("each_{target}{suffix}"));
            let head = format!("for (i = {start}; i < {end}; i = i + 1) begin : {label}");
            out.block(head, |out| out.line(assignment), "end");
        };
        let body = |out: &mut Text| row.runs.iter().for_each(|run| write(out, run));
        if loops == 0 {
            return body(out);
        }
        out.block("generate", body, "endgenerate");
        out.gap();
    }
}
