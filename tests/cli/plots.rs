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
