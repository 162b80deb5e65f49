//! What `sim` and `run` share: the controls' flags, and how the answers are printed.

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};
use serde_json::{Value, json};

use super::console;
use super::inputs::PlotFile;
use crate::design::{Core, Design};
use crate::error::{Error, Result};
use crate::input::{Options, Stages};
use crate::output::blobs::Sieve;
use crate::output::report::{Played, Shown};
use crate::protocols::Control;

/// A flag for each control that has one, with the values that the user gave.
#[derive(Clone, Debug, Default)]
pub struct ControlFlags(pub Vec<(Control, u32)>);

impl ControlFlags {
    pub fn names() -> impl Iterator<Item = &'static str> {
        flagged().map(|control| control.name)
    }

    /// `options`, as they must be to send images to `design`. A core with filters makes its own mask.
    pub fn options_for(&self, design: &Design, options: &Options) -> Options {
        let weights =
            self.0.iter().find(|(own, _)| *own == Control::Weights).map(|&(_, value)| value);
        let keep_levels =
            design.protocol().takes.video().is_some_and(|video| !video.filters.is_empty());
        Options { keep_levels, stages: Stages::of(&design.settings(), weights), ..options.clone() }
    }
}

fn flagged() -> impl Iterator<Item = Control> {
    Control::ALL.iter().copied().filter(|control| control.flag.is_some())
}

impl Args for ControlFlags {
    fn augment_args(command: Command) -> Command {
        command.args(flagged().map(|control| {
            let values = move |text: &str| control.parse(text);
            let argument = Arg::new(control.name)
                .long(&*control.key().leak())
                .value_parser(values)
                .allow_hyphen_values(!control.bytes.is_empty());
            argument
                .value_name(control.flag)
                .help(format!("{}: {}", control.owner, control.meaning))
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for ControlFlags {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let given = |control: Control| Some((control, *matches.get_one(control.name)?));
        Ok(Self(flagged().filter_map(given).collect()))
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

/// Refuses the flags of a table of blobs for a `design` that sends none.
pub fn check_sieve(sieve: Sieve, design: &Design) -> Result<()> {
    if sieve != Sieve::default() && design.protocol().gives.header().is_none() {
        return Err(Error::input(
            "--max-pixels, --skip-border and --pixel-size are only for blobs; leave them out",
        ));
    }
    Ok(())
}

/// Draws the plot, and gives the rest of what there is to show.
pub fn show(played: &Played<'_>, plot: Option<PlotFile>) -> Result<Shown> {
    plot.map_or(Ok(()), |plot| plot.draw_played(played))?;
    let shown = played.show()?;
    shown.notes.iter().for_each(console::note);
    Ok(shown)
}

/// What answered the requests, and whether it agrees with the model.
pub struct Verdict<'a> {
    pub core: &'a Core,
    pub mismatch: Option<String>,
    /// Further keys of the JSON.
    pub keys: Vec<(&'static str, Value)>,
    /// The last lines of the text: before "matches the model", and after it.
    pub around: [String; 2],
}

impl Verdict<'_> {
    /// Prints it after `shown`, and fails on a mismatch.
    pub fn print(self, mut shown: Shown, as_json: bool) -> Result<()> {
        let (design, matches) = (&self.core.design, self.mismatch.is_none());
        if as_json {
            shown.add_keys([("engine", json!(design.kind.name)), ("flags", json!(design.flags()))]);
            shown.add_keys([("match", json!(matches))].into_iter().chain(self.keys));
            console::print(Value::from(shown.json))?;
        } else {
            let verdict =
                console::verdict(matches, if matches { "matches" } else { "does not match" });
            let [before, after] = self.around;
            let account =
                format!("{design}\n\n{}\n{before} {verdict} the model{after}.", shown.text);
            match shown.table {
                Some(table) => console::print(table).map(|()| console::aside(account))?,
                None => console::print(account)?,
            }
        }
        self.mismatch.map_or(Ok(()), |what| Err(Error::design(what)))
    }
}
