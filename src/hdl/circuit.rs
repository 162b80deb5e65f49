//! A finished module.

use std::ops::Deref;
use std::sync::Arc;

use super::netlist::Definition;
use super::{ResetStyle, VerilogFile, VerilogOptions, emit_verilog, identifier};
use crate::error::{Error, Result};

/// A validated module with everything it instantiates.
#[derive(Clone, Debug, PartialEq)]
pub struct Circuit(Arc<Definition>);

#[doc(hidden)]
impl Deref for Circuit {
    type Target = Definition;

    fn deref(&self) -> &Definition {
        &self.0
    }
}

impl Circuit {
    pub(super) fn new(definition: impl Into<Arc<Definition>>) -> Self {
        Self(definition.into())
    }

    /// A Verilog-2005 file for each module, the top one first. The names of the others start with
    /// its name, and a number parts different modules of one name.
    pub fn verilog(&self, reset: ResetStyle) -> Result<Vec<VerilogFile>> {
        let top = self.with_distinct_parts(&mut Vec::new());
        let files = emit_verilog(&top, &VerilogOptions { name: &self.name, reset, origin: "" })?;
        for VerilogFile { module, .. } in &files {
            let is_signal = *module == self.name && self.declares(module);
            let objection = is_signal.then_some("is also that of one of its signals");
            if let Some(objection) = identifier::objection(module).or(objection) {
                return Err(Error::input(format!(
                    "the module name {module:?} {objection}; choose another"
                )));
            }
        }
        Ok(files)
    }

    /// The same circuit as the module `name`.
    pub(crate) fn renamed(&self, name: String) -> Self {
        Self::new(Definition { name, ..Definition::clone(self) })
    }

    /// `seen` has each part so far, and what became of it.
    fn with_distinct_parts(&self, seen: &mut Vec<(Self, Self)>) -> Self {
        let mut definition = Definition::clone(self);
        for part in definition.instances.iter_mut().map(|instance| &mut instance.circuit) {
            if let Some((_, distinct)) = seen.iter().find(|(original, _)| original == part) {
                *part = distinct.clone();
                continue;
            }
            let distinct = part.with_distinct_parts(seen);
            let is_taken = |name: &str| {
                name == Definition::TOP || seen.iter().any(|(_, other)| other.name == name)
            };
            let (mut name, mut number) = (part.name.clone(), 1);
            while is_taken(&name) {
                number += 1;
                name = format!("{}_{number}", part.name);
            }
            let distinct = distinct.renamed(name);
            seen.push((std::mem::replace(part, distinct.clone()), distinct));
        }
        Self::new(definition)
    }
}

#[cfg(test)]
mod tests {
    use crate::hdl::{Module, Part, ResetStyle, Signal};

    #[test]
    fn different_parts_of_one_name_get_modules_of_their_own() {
        let m = Module::new("outer", "");
        for (index, width) in [2, 3, 2].into_iter().enumerate() {
            let inverter = Part::new("flip", "", |_, bits: Signal<'_>| !bits);
            let input = m.input(&format!("a{index}"), width);
            m.output(&format!("y{index}"), m.instance(&format!("flip{index}"), inverter, input));
        }
        let files = m.finish().unwrap().verilog(ResetStyle::SyncHigh).unwrap();
        let modules = Vec::from_iter(files.iter().map(|file| file.module.as_str()));
        assert_eq!(modules, ["outer", "outer_flip", "outer_flip_2"]);
    }

    #[test]
    fn a_users_text_stays_text() {
        let verilog = |name: &str| {
            let m = Module::new(name, "one\nendmodule\rendmodule");
            m.section("two\r\nendmodule\nverilator needs this");
            m.output("y", !m.input("a", 1).note("three\nendmodule"));
            m.finish().unwrap().verilog(ResetStyle::SyncHigh)
        };
        let text = verilog("fine").unwrap().remove(0).text;
        let code = text.split(['\n', '\r']).filter_map(|line| line.split("//").next());
        assert_eq!(code.filter(|line| line.contains("endmodule")).count(), 1, "{text}");
        assert!(text.contains("// - verilator needs this"), "{text}");
        for name in ["a b", "../up", "module", "y"] {
            assert!(verilog(name).unwrap_err().to_string().contains("choose another"), "{name}");
        }
    }
}
