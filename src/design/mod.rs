//! A whole design: an engine inside its stages, behind AXI ports, with a name and a reset style.

mod core;
mod instance;
#[cfg(feature = "rust-hdl")]
mod rust_hdl;
mod shell;

use std::fmt;
use std::sync::Arc;

pub use self::core::Core;
#[cfg(feature = "rust-hdl")]
pub use rust_hdl::CoreBlock;

use crate::engines::{Engine, Kind, Settings};
use crate::error::{Error, Result};
use crate::hdl::{Circuit, ResetStyle, identifier};
use crate::protocols::{Protocol, Takes};
use crate::soc::Attachments;
use crate::stages;

/// The release of hullgen, which generated files and bitstreams record.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Tools shorten or refuse longer module names, and every module's name starts with this one.
const LONGEST_NAME: usize = 64;

/// Checked settings for an engine. It may be too large to generate.
#[derive(Clone)]
pub struct Design {
    pub kind: Kind,
    pub engine: Arc<dyn Engine>,
    pub attachments: Attachments,
    pub name: String,
    pub reset: ResetStyle,
}

impl Design {
    /// The engine must use every one of `settings`, and takes what else it needs from `fallback`.
    pub fn new(kind: Kind, settings: &Settings, fallback: &Settings) -> Result<Self> {
        let all = settings.or(fallback);
        let engine = stages::around((kind.configure)(&all)?.into(), &all)?;
        let design = Self {
            kind,
            attachments: Attachments::new(&all, &engine.protocol())?,
            engine,
            name: settings.name.clone().unwrap_or_else(|| Self::default_name(kind)),
            reset: settings.reset.unwrap_or_default(),
        };
        let used = design.settings();
        if let Some(unused) = settings.first_unused(&used) {
            let flags: Vec<_> = (used.entries().iter())
                .filter(|(_, value)| value.is_some())
                .map(|(key, _)| format!("--{key}"))
                .collect();
            let deals_sets = matches!(design.protocol().takes, Takes::Sets(_));
            let hint = if deals_sets && unused.starts_with("--lanes") {
                ", and --lanes with --copies"
            } else {
                ""
            };
            return Err(Error::input(format!(
                "{} does not use {unused} here; leave it out. It takes {}{hint}",
                kind.name,
                flags.join(", ")
            )));
        }
        let too_long = (design.name.len() > LONGEST_NAME).then_some("is longer than 64 characters");
        match too_long.or(identifier::objection(&design.name)) {
            Some(objection) => Err(design.bad_name(objection)),
            None => Ok(design),
        }
    }

    pub fn protocol(&self) -> Protocol {
        self.engine.protocol()
    }

    /// The top module. It may take long for a design that [`Engine::check_size`] refuses.
    pub fn circuit(&self) -> Result<Circuit> {
        shell::circuit(&*self.engine)
    }

    /// Every setting, defaults included.
    pub fn settings(&self) -> Settings {
        Settings {
            name: Some(self.name.clone()),
            reset: Some(self.reset),
            ..self.attachments.settings().or(&self.engine.settings())
        }
    }

    /// The flags that give this design, without the default name and reset style.
    pub fn flags(&self) -> Vec<String> {
        let mut settings = self.settings();
        settings.name.take_if(|name| *name == Self::default_name(self.kind));
        settings.reset.take_if(|reset| *reset == ResetStyle::default());
        settings.flags()
    }

    fn default_name(kind: Kind) -> String {
        format!("hull_{}", kind.name)
    }

    fn bad_name(&self, objection: &str) -> Error {
        Error::input(format!(
            "the name {:?} {objection}; choose another, such as --name {}",
            self.name,
            Self::default_name(self.kind)
        ))
    }
}

/// The engine and its flags, as on a command line. Checked settings need no quoting.
impl fmt::Display for Design {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.kind.name, self.flags().join(" "))
    }
}
