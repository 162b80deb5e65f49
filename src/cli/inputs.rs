//! What the commands that take points or images share: reading them, and `--plot`.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use super::console;
use crate::error::{Error, Result};
use crate::input::{self, Input, Options};
use crate::output::file::{self, PendingFile};
use crate::output::plot::{Format, Plot};
use crate::output::report::Played;

/// Hands each file, each image of a folder and each frame of a video to `take` as it is read, and
/// passes on the readers' notes.
fn read_each(
    paths: &[PathBuf],
    options: &Options,
    mut take: impl FnMut(Input) -> Result<ControlFlow<()>>,
) -> Result<()> {
    for path in input::expand(paths)? {
        let options = Options { in_folder: !paths.contains(&path), ..options.clone() };
        let mut inputs = input::read(&path, &options)?;
        for input in &mut inputs {
            let input = input?;
            input.notes.iter().for_each(|note| console::note(format!("{}: {note}", input.name)));
            if take(input)?.is_break() {
                return Ok(());
            }
        }
        inputs.last_note().inspect(|note| console::note(note));
    }
    Ok(())
}

/// The same inputs one at a time, unless there is to be a `plot`, which comes with the only one.
pub fn read_in_turn(
    paths: &[PathBuf],
    options: &Options,
    plot: Option<&Path>,
    mut take: impl FnMut(&Input, Option<PlotFile>) -> Result<ControlFlow<()>>,
) -> Result<()> {
    if plot.is_none() {
        return read_each(paths, options, |input| take(&input, None));
    }
    let (inputs, plot) = read_for_plot(paths, options, plot)?;
    take(&inputs[0], plot).map(drop)
}

/// All the inputs, with what a `plot` needs of them, and its file.
pub fn read_for_plot(
    paths: &[PathBuf],
    options: &Options,
    plot: Option<&Path>,
) -> Result<(Vec<Input>, Option<PlotFile>)> {
    let options = Options { keep_photograph: plot.is_some(), ..options.clone() };
    let (mut inputs, mut held) = (Vec::new(), 0);
    read_each(paths, &options, |input| {
        if plot.is_some() && !inputs.is_empty() {
            let remedy = if input.frame > Some(1) { "save one frame" } else { "name just one" };
            return Err(Error::input(format!(
                "--plot draws one input, and there are several; {remedy}"
            )));
        }
        held += input.frame.map_or(0, |_| input.grid().pixels());
        input::check_held_pixels(held).map_err(|error| error.within(&input.name))?;
        inputs.push(input);
        Ok(ControlFlow::Continue(()))
    })?;
    Ok((inputs, plot.map(PlotFile::new).transpose()?))
}

/// The file that `--plot` names, checked before any work is done.
pub struct PlotFile {
    pub format: Format,
    pub file: PendingFile,
}

impl PlotFile {
    pub fn new(path: &Path) -> Result<Self> {
        Ok(Self { format: Format::of(path)?, file: PendingFile::new(path, file::Content::Plot)? })
    }

    pub fn draw_played(self, played: &Played<'_>) -> Result<()> {
        self.file.finish_with(&played.plot(self.format)?)
    }

    pub fn draw(self, plot: &Plot<'_>) -> Result<()> {
        self.file.finish_with(&plot.render(self.format)?)
    }
}
