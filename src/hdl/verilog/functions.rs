//! The functions that stand for rows of operators. Each unrolls to the row that it replaced.

use super::expression::range;
use super::idioms::{Function, Purpose};
use super::naming::Names;
use super::text::Text;

impl Purpose {
    fn name_and_summary(self) -> (&'static str, &'static str) {
        match self {
            Self::CountOnes => ("count_ones", "How many of the flags are high."),
            Self::PositionOf => ("position_of", "The position of the one flag that is high."),
            Self::OrOf => ("or_of", "The bitwise OR of the words."),
            Self::Select => ("word_of", "The word of the one flag that is high, or zero."),
            Self::TrailingZeros => {
                ("trailing_zeros", "How many flags are low below the lowest high one.")
            }
            Self::BitLength => {
                ("bit_length", "The position of the highest high flag, from 1; or zero.")
            }
        }
    }
}

impl Names<'_> {
    /// A function has its sizes in its name if the module has another for the same purpose.
    pub fn function_name(&self, function: Function) -> String {
        let Function { purpose, count, width } = function;
        let (stem, _) = purpose.name_and_summary();
        let is_sibling = |other: &Function| other.purpose == purpose && *other != function;
        if self.patterns.functions().iter().any(is_sibling) {
            self.unused(&format!("{stem}_{count}x{width}"))
        } else {
            self.unused(stem)
        }
    }

    pub fn declare_functions(&self, out: &mut Text) {
        for function in self.patterns.functions() {
            out.gap();
            out.comment(function.purpose.name_and_summary().1);
            self.declare_function(out, function);
        }
    }

    fn declare_function(&self, out: &mut Text, function: Function) {
        let Function { purpose, count, width } = function;
        let name = self.function_name(function);
        // A local name must not hide one of the module's.
        let [flags, words, k] = ["flags", "words", "k"].map(|stem| self.unused(stem));
        let flags_input = format!("input {}{flags}", range(count));
        let words_input = format!("input {}{words}", range(count * width));
        let word = format!("{words}[{width}*{k} +: {width}]");
        let position = format!("{k}[{}:0]", width - 1);
        let joins = |term: String| format!("{name} = {name} {term};");
        let joins_if_flagged = |value| joins(format!("| ({value} & {{{width}{{{flags}[{k}]}}}})"));
        let (inputs, step) = match purpose {
            Purpose::CountOnes => {
                (flags_input, joins(format!("+ {{{}'d0, {flags}[{k}]}}", width - 1)))
            }
            Purpose::PositionOf => (flags_input, joins_if_flagged(&position)),
            Purpose::OrOf => (words_input, joins(format!("| {word}"))),
            Purpose::Select => (format!("{flags_input}, {words_input}"), joins_if_flagged(&word)),
            Purpose::TrailingZeros => {
                (flags_input, format!("if ({flags}[{k}]) {name} = {position};"))
            }
            Purpose::BitLength => {
                (flags_input, format!("if ({flags}[{k} - 1]) {name} = {position};"))
            }
        };
        let (start, indices) = match purpose {
            Purpose::TrailingZeros => {
                (count, format!("{k} = {}; {k} >= 0; {k} = {k} - 1", count - 1))
            }
            Purpose::BitLength => (0, format!("{k} = 1; {k} <= {count}; {k} = {k} + 1")),
            _ => (0, format!("{k} = 0; {k} < {count}; {k} = {k} + 1")),
        };
        let statements = |out: &mut Text| {
            out.line(format!("{name} = {width}'d{start};"));
            out.line(format!("for ({indices})"));
            out.indented(|out| out.line(step));
        };
        let body = |out: &mut Text| {
            out.line(format!("integer {k};"));
            out.block("begin", statements, "end");
        };
        out.block(format!("function {}{name}({inputs});", range(width)), body, "endfunction");
    }
}
