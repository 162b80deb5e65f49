//! Angle units and a MAXNET: a beam starts along +x and turns toward +y. Which of eight targets does
//! it meet first?
//!
//! `cargo run --example first_in_sight -- DIR` cosimulates the circuit, and writes its Verilog into
//! the new folder DIR.

use std::error::Error;
use std::{env, fs};

use hullgen::hdl::{Circuit, Module, Simulator};
use hullgen::parts::{Pair, angle_units, maxnet};
use hullgen::{Point, ResetStyle, Resolution};

const TARGETS: [(u16, u16); 8] =
    [(600, 40), (300, 20), (320, 470), (90, 300), (500, 260), (639, 333), (200, 130), (420, 410)];

fn describe(grid: Resolution) -> hullgen::Result<Circuit> {
    let m = Module::new("first_in_sight", "The first target that a turning beam meets.");
    let point = |name: &str| Pair::from_word(m.input(name, 32).note("y in [31:16], x below"), grid);
    let (start, origin) = (m.input("start", 1), point("origin"));
    let targets = Vec::from_iter((0..TARGETS.len()).map(|index| point(&format!("target{index}"))));

    m.section("The smallest angle has the largest key. Of targets in line, the farthest wins.");
    let keys = angle_units::instance("angles", grid, start, origin, &targets);
    let winner = maxnet::instance("maxnet", keys);

    m.section("A target outside the quadrant has a key of zero.");
    let (arriving, found) = (m.reg_reset("arriving", 1, 0), m.reg("found", 1));
    arriving.set(keys.restart | (arriving & !keys.last));
    m.when(keys.restart, || found.set(0)).else_when(arriving & keys.bits.any(), || found.set(1));
    m.output("done", winner.valid);
    m.output("found", found);
    m.output("target", winner.index);
    m.finish()
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = env::args().nth(1).ok_or("name a new folder for the Verilog")?;
    let (grid, targets) = (Resolution::new(640, 480)?, TARGETS.map(Point::from));
    let circuit = describe(grid)?;

    let mut simulator = Simulator::new(&circuit);
    simulator.reset();
    for (index, &target) in targets.iter().enumerate() {
        simulator.drive(&format!("target{index}"), target.word().into())?;
    }
    let cycles =
        angle_units::DELAY + angle_units::key_bits(grid) - 1 + maxnet::delay(targets.len());
    for origin in [(0, 0), (100, 100), (10, 290), (400, 400), (500, 420)].map(Point::from) {
        simulator.drive("origin", origin.word().into())?;
        for cycle in 0..cycles {
            simulator.drive("start", (cycle == 0).into())?;
            simulator.tick();
        }
        let keys = targets.map(|target| angle_units::key(grid, origin, target));
        let expected = maxnet::winner(&keys).filter(|&index| keys[index] > 0);
        let first = (simulator.read("found")? == 1).then_some(simulator.read("target")? as usize);
        if simulator.read("done")? != 1 || first != expected {
            return Err(format!("from {origin}, the circuit and its twins disagree").into());
        }
        let first = first.map_or("nothing".to_owned(), |index| targets[index].to_string());
        println!("From {origin}: {first}");
    }

    fs::create_dir(&folder).map_err(|cause| format!("cannot make {folder}: {cause}"))?;
    for file in circuit.verilog(ResetStyle::SyncHigh)? {
        fs::write(format!("{folder}/{}", file.file_name()), file.text)?;
    }
    println!("The circuit matches its twins, in {cycles} cycles each. Wrote {folder}.");
    Ok(())
}
