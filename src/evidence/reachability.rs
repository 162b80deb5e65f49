//! Unbounded checks by ABC's property-directed reachability, which finds its own invariants.

use crate::tools::{Scratch, Tool, YOSYS};

pub(super) const ABC: Tool = Tool { programs: &["yosys-abc", "berkeley-abc"], ..YOSYS };

#[derive(Clone, Copy)]
pub(super) enum PowerUp {
    Zeros,
    Anything,
}

/// Whether the assertion in module `check` of `verilog` always holds, if `seconds` decide it.
pub(super) fn always_holds(verilog: &str, power_up: PowerUp, seconds: u32) -> Option<bool> {
    let scratch = Scratch::new().unwrap();
    scratch.write("all.v", verilog).unwrap();
    let zeros = if let PowerUp::Zeros = power_up { "-init" } else { "" };
    let script = format!(
        "read_verilog -formal all.v; hierarchy -top check; proc; flatten; memory -nordff; techmap; \
         dffunmap; aigmap; setundef -zero -undriven {zeros}; opt_clean; write_aiger -zinit check.aig"
    );
    YOSYS.run(scratch.path(), ["-q", "-p", &script]).unwrap();
    let script =
        format!("read_aiger check.aig; strash; scorr; dc2; scorr -F 3; dc2; pdr -T {seconds}");
    let said = ABC.run(scratch.path(), ["-c", &script]).unwrap();
    let is_proved = said.contains("Property proved");
    (is_proved || said.contains("was asserted")).then_some(is_proved)
}
