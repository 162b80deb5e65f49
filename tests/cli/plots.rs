//! `--plot`, through the command line.

use std::fs;

use crate::support::Workspace;

#[test]
fn only_a_simulation_numbers_the_vertices() {
    let workspace = Workspace::new();
    workspace.hullgen("sim wrap points.csv --plot sim.svg").ok();
    workspace.hullgen("hull points.csv --plot hull.svg").ok();
    for (name, numbered) in [("sim.svg", true), ("hull.svg", false)] {
        let svg = workspace.read(name);
        assert!(svg.contains("24 points") && svg.contains("10 vertices"));
        assert!((1..=10).all(|number| svg.contains(&format!(">{number}</text>")) == numbered));
    }
}

#[test]
fn the_axes_are_in_the_files_own_units() {
    let workspace = Workspace::new();
    workspace.piped("hull - --scale 100 --plot hull.svg", b"-2.37,0\n1,0.5\n0,3\n").ok();
    assert!(workspace.read("hull.svg").contains(">-1.5</text>"));
}

#[test]
fn a_plot_replaces_a_plot_and_nothing_else() {
    let workspace = Workspace::new();
    for name in ["hull.png", "hull.svg"] {
        let plot = |input: &str| {
            workspace.hullgen(&format!("hull {input} --plot {name}")).ok();
            fs::read(workspace.path(name)).unwrap()
        };
        assert_ne!(plot("points.csv"), plot("mask.png"));
    }
    assert!(image::open(workspace.path("hull.png")).unwrap().width() > 640);
    workspace.hullgen("hull mask.png --plot mask.png").fails(2, &["is not a plot"]);
    workspace.hullgen("hull mask.png --plot hull.pdf").fails(2, &[".svg or .png"]);
}

#[test]
fn a_script_is_drawn_at_its_last_reported_hull() {
    let here = Workspace::new();
    here.hullgen("sim asc --script tracking.ops --resolution 640x480 --plot hull.svg").ok();
    let svg = here.read("hull.svg");
    assert!(svg.contains("tracking.ops, operation 49 of 52"), "{svg}");
    assert!(svg.contains("6 points on a 640x480 grid, 5 vertices"), "{svg}");

    here.write("mute.ops", "insert 1 1\ninsert 5 2\ninsert 5 2\n");
    assert!(
        here.hullgen("sim asc --script mute.ops --plot hull.svg").stderr.contains("add `report`")
    );
    assert!(here.read("hull.svg").contains("2 points"));
}
