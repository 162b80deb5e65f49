//! `hullgen doctor`

use std::path::Path;

use clap::Args;
use serde_json::json;

use super::console;
use crate::error::Result;
use crate::fpga::flow::versions;
use crate::tools::{self, Tool};

/// List the external tools, their versions, and how to get those that are missing or too old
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
                let version = tool.version();
                let upgrade =
                    version.as_ref().and_then(|version| versions::upgrade(*tool, version));
                json!({
                    "name": tool.name(), "path": path, "version": version,
                    "oldest": versions::oldest(*tool), "too_old": upgrade.is_some(),
                    "needed_for": tool.purpose, "install": tool.install,
                })
            };
            return console::print(
                json!({"tools": tools::ALL.iter().map(entry).collect::<Vec<_>>()}),
            );
        }
        let row = |tool: &Tool| {
            let state = match tool.locate() {
                Ok(path) => found(*tool, &path),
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

fn found(tool: Tool, path: &Path) -> String {
    let version = tool.version();
    let upgrade = version.as_ref().and_then(|version| versions::upgrade(tool, version));
    let version = console::verdict(upgrade.is_none(), version.unwrap_or("found".into()));
    let complaint = upgrade.map(|remedy| format!(" is too old: {remedy}")).unwrap_or_default();
    format!("{version} ({}){complaint}", path.display())
}
