//! Reads the figures out of what Yosys and nextpnr write.

use serde_json::Value;

use crate::fpga::{Family, Resources};

/// The LUTs in each Artix-7 cell that is made of them.
fn artix_luts(cell: &str) -> u64 {
    match cell {
        "INV" | "SRL16E" | "SRLC32E" | "RAM32X1S" | "RAM64X1S" => 1,
        "RAM32X1D" | "RAM64X1D" | "RAM128X1S" => 2,
        "RAM32M" | "RAM64M" | "RAM128X1D" | "RAM256X1S" => 4,
        _ => cell.starts_with("LUT").into(),
    }
}

/// The counts in Yosys's `stat -json`. On the Lattice families, packing gives the LUTs.
pub fn cells(family: Family, statistics: &str) -> Option<Resources> {
    let statistics: Value = serde_json::from_str(&statistics[statistics.find('{')?..]).ok()?;
    let cells = statistics["design"]["num_cells_by_type"].as_object()?;
    let weighed = |weight: &dyn Fn(&str) -> u64| -> u64 {
        cells.iter().map(|(cell, count)| weight(cell) * count.as_u64().unwrap_or(0)).sum()
    };
    let count = |prefix: &str| weighed(&|cell| cell.starts_with(prefix).into());
    let [luts, ffs, brams, dsps] = match family {
        Family::Ice40 => ["SB_LUT4", "SB_DFF", "SB_RAM40", "SB_MAC16"].map(count),
        Family::Ecp5 => {
            let brams = count("DP16KD") + count("PDPW16KD");
            [count("LUT4"), count("TRELLIS_FF"), brams, count("MULT18X18D")]
        }
        Family::Artix7 => {
            let brams = count("RAMB36") + count("RAMB18").div_ceil(2);
            [weighed(&artix_luts), count("FD"), brams, count("DSP48")]
        }
    };
    Some(Resources { luts, ffs, brams, dsps })
}

/// The logic cells in nextpnr's table of device utilisation.
pub fn packed_luts(log: &str) -> Option<u64> {
    let (_, table) = log.split_once("Device utilisation:")?;
    let (_, row) =
        table.split_once("ICESTORM_LC:").or_else(|| table.split_once("TRELLIS_COMB:"))?;
    row.split_once('/')?.0.trim().parse().ok()
}

/// nextpnr's last word on the clock, which follows routing.
pub fn fmax_mhz(log: &str) -> Option<f64> {
    let (_, line) = log.rsplit_once("Max frequency for clock")?;
    line.split_once(" MHz")?.0.rsplit(' ').next()?.parse().ok()
}

/// nextpnr's error, if it is that the design is too dense to place or route.
pub fn crowding(log: &str) -> Option<String> {
    const SIGNS: [&str; 5] = [
        "legal placement",
        "unable to place",
        "failed to place",
        "failed to expand",
        "failed to route",
    ];
    let mut errors = log.lines().filter_map(|line| line.strip_prefix("ERROR: "));
    errors
        .find(|error| SIGNS.iter().any(|sign| error.to_lowercase().contains(sign)))
        .map(str::to_owned)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_clock_is_the_one_after_routing() {
        let log = "Info: Max frequency for clock 'clk$glb': 111.99 MHz (PASS at 110.00 MHz)\n\
                   Warning: Max frequency for clock 'clk$glb': 102.73 MHz (FAIL at 110.00 MHz)\n";
        assert_eq!(fmax_mhz(log), Some(102.73));
    }

    #[test]
    fn only_a_failure_to_place_or_route_is_crowding() {
        let crowded = "Unable to find legal placement for all cells";
        assert_eq!(crowding(&format!("Info: x\nERROR: {crowded}\n")).as_deref(), Some(crowded));
        assert_eq!(crowding("ERROR: package does not have a pin named 'Z9'\n"), None);
    }

    #[test]
    fn artix_counts_lut_ram_as_luts_and_two_small_block_rams_as_one() {
        let statistics = r#"{"design": {"num_cells_by_type": {"LUT2": 3, "LUT6": 4, "RAM32M": 2,
            "CARRY4": 9, "FDRE": 5, "FDSE": 1, "RAMB18E1": 3, "RAMB36E1": 1, "DSP48E1": 2}}}"#;
        assert_eq!(cells(Family::Artix7, statistics).map(Resources::counts), Some([15, 6, 3, 2]));
    }
}
