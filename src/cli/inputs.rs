//! What the commands that take points or images share: reading them, and `--plot`.

use std::path::{Path, PathBuf};

use super::console;
use crate::error::{Error, Result};
use crate::input::{self, Input, Options};
use crate::output::file::{self, PendingFile};
use crate::output::plot::{Format, Plot};
use crate::output::report::Played;

/// Reads each file, and each image of a folder, and passes on the readers' notes.
pub fn read_all(paths: &[PathBuf], options: &Options) -> Result<Vec<Input>> {
    let read = |path: &PathBuf| {
        let input = input::read(path, options)?;
        input.notes.iter().for_each(|note| console::note(format!("{}: {note}", input.name)));
        Ok(input)
    };
    input::expand(paths)?.iter().map(read).collect()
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

    /// For a picture of the only one of `inputs`.
    pub fn for_inputs(path: Option<&Path>, inputs: &[Input]) -> Result<Option<Self>> {
        if path.is_some() && inputs.len() > 1 {
            return Err(Error::input(format!(
                "--plot draws one input, and there are {}; name just one",
                inputs.len()
            )));
        }
        path.map(Self::new).transpose()
    }

    pub fn draw_played(self, played: &Played<'_>) -> Result<()> {
        self.file.finish_with(&played.plot(self.format)?)
    }

    pub fn draw(self, plot: &Plot<'_>) -> Result<()> {
        self.file.finish_with(&plot.render(self.format)?)
    }
}
