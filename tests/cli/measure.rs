//! `--measure`, through the commands.

use serde_json::{Value, json};

use crate::support::Workspace;

/// 10 by 5, tilted by atan(3 / 4), with a point inside.
const BLOCK: &str = "3,0\n11,6\n8,10\n0,4\n5,5\n";

fn with_block() -> Workspace {
    let here = Workspace::new();
    here.write("block.csv", BLOCK);
    here
}

fn sorted_numbers(list: &Value) -> Vec<f64> {
    let mut numbers: Vec<f64> = serde_json::from_value(list.clone()).unwrap();
    numbers.sort_by(f64::total_cmp);
    numbers
}

#[test]
fn hull_prints_the_measures_as_comments_of_a_point_file() {
    let here = with_block();
    let text = here.hullgen("hull block.csv --measure").ok();
    assert!(text.contains("\n# area 50, width 5, Feret diameter 11.18 from "), "{text}");
    assert!(
        text.contains("\n# rectangle 10 x 5 at 36.87 degrees, corners 11,6  8,10  0,4  3,0\n"),
        "{text}"
    );
    assert_eq!(here.piped("hull - --json", text.as_bytes()).json()["points"], 4);
    assert!(here.hullgen("hull block.csv --json").json().get("measures").is_none());
}

#[test]
fn every_engine_sends_the_measures_that_hull_computes() {
    let here = with_block();
    let expected = here.hullgen("hull block.csv --measure --json").json()["measures"].take();
    assert_eq!((&expected["area"], &expected["feret"]), (&json!(50.0), &json!(2862.0 / 256.0)));
    for engine in ["wrap", "quadwrap", "slope", "asc", "scanline --copies 2", "scanline --video"] {
        let run = here.hullgen(&format!("sim {engine} block.csv --measure --json")).json();
        assert_eq!((&run["measures"], &run["match"]), (&expected, &json!(true)), "{engine}");
    }
}

#[test]
fn the_figures_are_in_the_units_of_the_file() {
    let here = Workspace::new();
    here.write("metres.csv", "-0.97,2.00\n-0.89,2.06\n-0.92,2.10\n-1.00,2.04\n");
    for command in ["hull", "sim wrap"] {
        let measures = &here
            .hullgen(&format!("{command} metres.csv --scale 100 --measure --json"))
            .json()["measures"];
        assert_eq!((&measures["area"], &measures["width"]), (&json!(0.005), &json!(0.05)));
        assert_eq!(sorted_numbers(&measures["rectangle"]), [0.05, 0.1]);
        assert_eq!(measures["corners"][0], json!([-0.89, 2.06]));
        let text = here.hullgen(&format!("{command} metres.csv --scale 100 --measure")).ok();
        assert!(text.contains("area 0.005, width 0.05, Feret diameter 0.1118 from"), "{text}");
    }
}

#[test]
fn an_empty_image_has_no_measures() {
    let here = Workspace::new();
    here.write("blank.pbm", "P1 2 2 0 0 0 0");
    for command in ["hull", "sim scanline --video"] {
        let options = "blank.pbm --foreground dark --measure --plot blank.svg --json";
        let run = here.hullgen(&format!("{command} {options}")).json();
        assert_eq!(run.get("measures"), Some(&Value::Null));
    }
}

#[test]
fn a_script_measures_its_reports_alone() {
    let here = Workspace::new();
    here.write("steps.ops", "insert 0 0\ninsert 4 0\ninsert 0 3\nquery 1 1\nreport\n");
    let run = here.hullgen("sim asc --script steps.ops --measure --json").json();
    let steps = run["operations"].as_array().unwrap();
    let measured: Vec<_> = steps.iter().map(|step| step.get("measures").is_some()).collect();
    assert_eq!(measured, [false, false, false, false, true]);
    assert_eq!((&run["measures"]["area"], &run["measures"]["feret"]), (&json!(6.0), &json!(5.0)));
}

#[test]
fn a_plot_holds_the_feret_line_and_the_whole_rectangle() {
    let here = Workspace::new();
    // Corners of its rectangle lie off the grid.
    here.write("kite.csv", "0,0\n70,30\n100,100\n30,70\n");
    here.hullgen("sim wrap kite.csv --measure --plot kite.svg").ok();
    let svg = here.read("kite.svg");
    assert_holds_the_rectangle(&svg);
    assert!(svg.contains("Feret diameter 141.42"));
    assert!(svg.find("id=\"hull\"").unwrap() < svg.find("class=\"feret\"").unwrap());

    here.write("steps.csv", "0,0\n1,0\n2,1\n3,2\n4,3\n5,4\n5,5\n4,5\n3,4\n2,3\n1,2\n0,1\n");
    here.hullgen("blobs steps.csv --measure --outline corners --plot steps.svg").ok();
    assert_holds_the_rectangle(&here.read("steps.svg"));
}

fn assert_holds_the_rectangle(svg: &str) {
    let numbers = |after: &str| -> Vec<f64> {
        let list = svg.split(after).nth(1).unwrap().split('"').next().unwrap();
        list.split([' ', ',']).map(|number| number.parse().unwrap()).collect()
    };
    let (page, corners) = (numbers("viewBox=\""), numbers("class=\"rectangle\" points=\""));
    assert_eq!((corners.len(), numbers("class=\"feret\" points=\"").len()), (8, 4));
    for corner in corners.chunks(2) {
        assert!((0.0..page[2]).contains(&corner[0]) && (50.0..page[3]).contains(&corner[1]));
    }
}

#[test]
fn size_compares_every_hull_engine_with_the_stage() {
    let sized =
        Workspace::new().hullgen("size --resolution 16x16 --points 4 --measure --json").json();
    let designs = sized["designs"].as_array().unwrap();
    let has_stage =
        |design: &Value| design["flags"].as_array().unwrap().contains(&json!("--measure"));
    assert!(designs.len() > 5 && designs.iter().all(has_stage));
}

#[test]
fn the_package_describes_the_words_and_keeps_the_setting() {
    let here = Workspace::new();
    here.hullgen("generate scanline --resolution 64x48 --measure --out core").ok();
    let sheet = here.read("core/README.md");
    assert!(
        sheet.contains("| 0, 1 | `twice_area`: twice the area") && sheet.contains("`measure`"),
        "{sheet}"
    );
    here.hullgen("generate scanline --config core/hullgen.toml --out again").ok();
    let file = "rtl/hull_scanline_measure.v";
    assert_eq!(here.read(&format!("again/{file}")), here.read(&format!("core/{file}")));
    here.hullgen("generate ranknet --measure --out ranks").fails(2, &["does not use --measure"]);
}
