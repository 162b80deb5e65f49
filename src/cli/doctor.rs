//! `hullgen doctor`

use clap::Args;
use serde_json::json;

use super::console;
use crate::error::Result;
use crate::tools::{self, Tool};

/// List the external tools, their versions, and how to get the missing ones
#[derive(Args)]
#[command(after_help = "Example:\n  hullgen doctor")]
pub struct Doctor {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Doctor {
    pub fn run(self) -> Result<()> {
        if self.json {
            let entry = |tool: &Tool| {
                let path = tool.locate().ok().map(|path| path.display().to_string());
                json!({"name": tool.name(), "path": path, "version": tool.version(), "needed_for": tool.purpose, "install": tool.install})
            };
            return console::print(
                json!({"tools": tools::ALL.iter().map(entry).collect::<Vec<_>>()}),
            );
        }
        let row = |tool: &Tool| {
            let state = match tool.locate() {
                Ok(path) => format!(
                    "{} ({})",
                    console::verdict(true, tool.version().unwrap_or("found".into())),
                    path.display()
                ),
                Err(_) => format!("{}: {}", console::verdict(false, "missing"), tool.install),
            };
            vec![tool.name().to_owned(), tool.purpose.to_owned(), state]
        };
        let heading = ["tool", "needed for", "version"].map(String::from).to_vec();
        let rows: Vec<_> = [heading].into_iter().chain(tools::ALL.iter().map(row)).collect();
        console::print(format!(
            "{}\ngenerate, size, hull, rank and the built-in simulator need none of these.",
            console::table(&rows)
        ))
    }
}
