//! The answer of `size`, for a reader.

use super::build::BuildCommand;
use super::report::{Report, generate_command, label};
use crate::cli::console::{self, verdict};
use crate::engines::Case;
use crate::fpga::Family;
use crate::fpga::sizing::USABLE_PERCENT;
use crate::fpga::sizing::survey::{KeepsUp, Row, recommend};

/// `value` to three figures, with a metric prefix from 100,000 up.
fn brief(value: f64) -> String {
    let prefixes = [(1e15, "P"), (1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
    let prefix = prefixes.into_iter().find(|&(unit, _)| value >= f64::max(unit, 1e5));
    let (unit, prefix) = prefix.unwrap_or((1.0, ""));
    let is_whole = prefix.is_empty() && value.fract() == 0.0;
    let decimals = if is_whole { 0.0 } else { 2.0 - (value / unit).log10().floor() };
    format!("{:.*}{prefix}", decimals.clamp(0.0, 12.0) as usize, value / unit)
}

impl Report {
    pub fn text(&self) -> String {
        [self.about_resolution(), self.table(), self.notes(), self.recommendation()].join("\n")
    }

    fn about_resolution(&self) -> String {
        let implied = self.implied();
        let facts = [
            ("coordinates", format!("{} and {} bits", implied.x_bits, implied.y_bits)),
            ("angle key", format!("{} bits", implied.key_bits)),
            ("smallest turn", format!("{} degrees", brief(implied.smallest_turn_degrees))),
            (
                "exact slope banks",
                format!(
                    "{} evenly spaced, or {} at the fewest",
                    implied.even_banks, implied.exact_banks
                ),
            ),
            ("hull vertices", format!("at most {}", implied.most_vertices)),
        ];
        let rows = facts.map(|(name, value)| vec![format!("  {name}"), value]);
        format!("At {}:\n{}", self.resolution, console::table(&rows))
    }

    fn table(&self) -> String {
        let place = if self.board.is_some() { "fits" } else { "smallest board" };
        let mut heading =
            vec!["design", "LUTs", "FFs", "BRAMs", "DSPs", "latency", "worst", "MHz", "a second"];
        heading.extend(self.job.rate.map(|_| "keeps up"));
        heading.extend([place, "most points"]);
        let heading = heading.into_iter().map(String::from).collect();
        let rows: Vec<_> =
            [heading].into_iter().chain(self.rows.iter().map(|row| self.cells(row))).collect();
        format!(
            "For {} points{}, with {} hull vertices typically and {} at worst:\n{}",
            self.job.typical.points,
            self.board.as_ref().map(|board| format!(" on {}", board.id)).unwrap_or_default(),
            self.job.typical.vertices,
            self.job.worst.vertices,
            console::table(&rows)
        )
    }

    fn cells(&self, row: &Row) -> Vec<String> {
        let fits = row.estimate.fits;
        let counts = row
            .estimate
            .resources
            .counts()
            .into_iter()
            .chain([row.typical.latency, row.worst.latency]);
        let mut cells = vec![label(row)];
        cells.extend(counts.map(|count| brief(count as f64)));
        cells.extend([format!("{:.0}", row.estimate.clock_mhz), brief(row.rate(Case::Typical))]);
        cells.extend(self.job.rate.map(|rate| match row.keeps_up(rate) {
            KeepsUp::Always => verdict(true, "yes"),
            KeepsUp::Typically => "typically".to_owned(),
            KeepsUp::No => verdict(false, "no"),
        }));
        cells.push(match (&self.board, fits) {
            (Some(_), _) => verdict(fits, if fits { "yes" } else { "no" }),
            (None, true) => row.board.id.clone(),
            (None, false) => verdict(false, "none"),
        });
        let takes_points = row.design.protocol().resolution().is_some();
        let unlimited = if fits && takes_points { "any" } else { "-" };
        cells.push(row.most_points.map_or(unlimited.to_owned(), |most| most.to_string()));
        cells
    }

    fn notes(&self) -> String {
        let mut notes = vec![
            "These are estimates for the bare core. Latency is in cycles after the last input beat.".to_owned(),
            "\"a second\" counts typical sets or frames at the estimated clock; `build` uses the board's own, or --pll.".to_owned(),
            format!("A design fits if it stays within {USABLE_PERCENT}% of the LUTs together with the serial link."),
        ];
        let homeless = self.rows.iter().find(|row| self.board.is_none() && !row.estimate.fits);
        notes.extend(homeless.map(|row| {
            format!("A design that fits no board has the figures of {}.", row.board.id)
        }));
        if self.rows.iter().any(|row| row.board.family == Family::Artix7) {
            notes
                .push("No tool here times an Artix-7, so its clock is that of an ECP5.".to_owned());
        }
        if self.rows.iter().any(|row| row.board.has_untimed_dsps(row.estimate.resources)) {
            notes.push("On an iCE40 the clock leaves out the paths through DSPs.".to_owned());
        }
        if self.rows.iter().any(Row::finds_blobs) {
            notes.push(format!(
                "blobs is sized for {} runs in every line (--runs): of round blobs typically, and of any shape at worst.",
                self.job.runs_in_line()
            ));
        }
        for row in &self.rows {
            let bound = row.design.engine.error_bound();
            notes.extend(bound.map(|bound| {
                format!(
                    "{} approximates: a point can lie {bound:.2} pixels outside its result.",
                    label(row)
                )
            }));
            if row.design.engine.check_size().is_err() {
                notes.push(format!(
                    "{} is too large to generate; its figures are scaled from a smaller one.",
                    label(row)
                ));
            }
        }
        notes.join("\n") + "\n"
    }

    fn recommendation(&self) -> String {
        let Some((row, reason)) = recommend(&self.rows, self.job) else {
            let without =
                if self.board.is_some() { "without --board to find a larger one, or " } else { "" };
            return format!(
                "None of these fits. Run it {without}with a smaller job or another engine."
            );
        };
        let BuildCommand { line, caveat } = BuildCommand::new(row, self.job);
        format!(
            "Recommended: {}\nReason: {reason}.\n  {}\n  {line}{}",
            label(row),
            generate_command(row),
            caveat.map(|caveat| format!("\n{caveat}")).unwrap_or_default()
        )
    }
}

#[cfg(test)]
mod tests {
    use super::brief;

    #[test]
    fn numbers_are_exact_while_they_are_short() {
        let values = [0.0, 7.0, 99_999.0, 123_456.0, 2_500_000.0, 59.94, 1234.5678, 0.000_440_567];
        assert_eq!(
            values.map(brief),
            ["0", "7", "99999", "123k", "2.50M", "59.9", "1235", "0.000441"]
        );
    }
}
