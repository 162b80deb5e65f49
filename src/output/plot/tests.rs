use std::path::Path;

use resvg::usvg::roxmltree::{Document, Node};

use super::{Chart, Format, Mark, Plot};
use crate::geometry::{Mask, Point, Resolution, convex_hull};
use crate::input::{Content, Input, Placement};

fn input(content: Content) -> Input {
    let (name, placement) = (String::new(), Placement::default());
    Input { name, frame: None, content, placement, notes: Vec::new(), selection: None }
}

/// Plots `content`, with the vertices found in reverse order.
fn plotted(title: &str, grid: &str, content: Content, format: Format) -> Vec<u8> {
    let hull = match &content {
        Content::Points(points) => convex_hull(points),
        Content::Mask(mask) => convex_hull(&mask.row_ends()),
    };
    let found: Vec<Point> = hull.iter().rev().copied().collect();
    let (input, resolution) = (&input(content), grid.parse().unwrap());
    let plot = Plot {
        title: title.to_owned(),
        input,
        resolution,
        hull: &hull,
        found: &found,
        measures: None,
    };
    plot.render(format).unwrap()
}

fn svg(grid: &str, content: Content) -> String {
    String::from_utf8(plotted("title", grid, content, Format::Svg)).unwrap()
}

fn points(pairs: &[(u16, u16)]) -> Content {
    Content::Points(pairs.iter().copied().map(Point::from).collect())
}

fn by_id<'a>(document: &'a Document, id: &str) -> Node<'a, 'a> {
    document.descendants().find(|node| node.attribute("id") == Some(id)).unwrap()
}

fn texts<'a>(parent: Node<'a, 'a>) -> Vec<&'a str> {
    parent.descendants().filter(|node| node.has_tag_name("text")).filter_map(|n| n.text()).collect()
}

fn number(node: Node, attribute: &str) -> f64 {
    node.attribute(attribute).unwrap().parse().unwrap()
}

#[test]
fn each_vertex_has_its_number_beside_it_and_outside_the_hull() {
    let svg = svg("100x100", points(&[(20, 20), (80, 20), (80, 80), (20, 80), (50, 50)]));
    let document = Document::parse(&svg).unwrap();
    assert_eq!(by_id(&document, "input").attribute("d").unwrap().matches('M').count(), 5);
    let order = by_id(&document, "order");
    assert_eq!(texts(order), ["1", "2", "3", "4"]);

    let corners = by_id(&document, "hull").attribute("points").unwrap().rsplit(' ');
    let labels = order.children().filter(Node::is_element);
    let outward = [(-1.0, 1.0), (1.0, 1.0), (1.0, -1.0), (-1.0, -1.0)];
    for ((corner, label), (across, down)) in corners.zip(labels).zip(outward) {
        let (x, y) = corner.split_once(',').unwrap();
        let dx = (number(label, "x") - x.parse::<f64>().unwrap()) * across;
        let dy = (number(label, "y") - y.parse::<f64>().unwrap()) * down;
        assert!((1.0..20.0).contains(&dx) && (1.0..20.0).contains(&dy), "{dx} {dy}");
    }
}

#[test]
fn a_mask_is_drawn_pixel_for_pixel() {
    let pixels = [(1, 0), (2, 0), (4, 0), (0, 2)].map(Point::from);
    let mask = Mask::from_points(Resolution::new(5, 3).unwrap(), pixels);
    let svg = svg("5x3", Content::Mask(mask));
    let document = Document::parse(&svg).unwrap();
    assert_eq!(
        by_id(&document, "input").attribute("d"),
        Some("M1 0h2v1h-2zM4 0h1v1h-1zM0 2h1v1h-1z")
    );
}

#[test]
fn a_plot_stays_small_whatever_its_input() {
    let mut rng = fastrand::Rng::with_seed(1);
    let scattered = (0..200_000).map(|_| Point::new(rng.u16(..), rng.u16(..))).collect();
    let squares = (0..640).flat_map(|x| (x % 2..480).step_by(2).map(move |y| Point::new(x, y)));
    let chessboard = Mask::from_points(Resolution::new(640, 480).unwrap(), squares);
    assert!(svg("65536x65536", Content::Points(scattered)).len() < 700_000);
    assert!(svg("640x480", Content::Mask(chessboard)).len() < 700_000);
}

#[test]
fn degenerate_inputs_and_grids_are_drawn() {
    for (grid, pairs, summary) in [
        ("2x2", &[][..], "0 points on a 2x2 grid, 0 vertices"),
        ("65536x65536", &[(65535, 65535)], "1 point on a 65536x65536 grid, 1 vertex"),
        ("65536x2", &[(0, 0), (65535, 0)], "2 points on a 65536x2 grid, 2 vertices"),
        ("2x65536", &[(0, 0), (1, 9), (0, 65535)], "3 points on a 2x65536 grid, 3 vertices"),
    ] {
        let svg = svg(grid, points(pairs));
        assert!(texts(Document::parse(&svg).unwrap().root()).contains(&summary), "{svg}");
        assert!(!svg.contains("NaN") && !svg.contains("inf"));
    }
}

#[test]
fn the_title_stays_text() {
    let svg = plotted("</title><b>&\u{1}", "9x9", points(&[(1, 1)]), Format::Svg);
    let svg = String::from_utf8(svg).unwrap();
    assert_eq!(texts(Document::parse(&svg).unwrap().root())[0], "</title><b>&\u{fffd}");
}

#[test]
fn a_png_shows_the_title_and_the_hull() {
    let png = plotted("title", "9x9", points(&[(1, 1), (7, 2), (3, 7)]), Format::Png);
    let picture = image::load_from_memory(&png).unwrap().into_rgb8();
    let count = |rows: std::ops::Range<u32>, colour: [u8; 3]| {
        picture.enumerate_pixels().filter(|(_, y, p)| rows.contains(y) && p.0 == colour).count()
    };
    assert!(count(0..60, [0x1f, 0x29, 0x33]) > 50);
    assert!(count(60..picture.height(), [0x15, 0x65, 0xc0]) > 2000);
}

#[test]
fn the_extension_picks_the_format() {
    assert_eq!(Format::of(Path::new("a.b/hull.SVG")), Ok(Format::Svg));
    assert_eq!(Format::of(Path::new("hull.png")), Ok(Format::Png));
    assert!(Format::of(Path::new("hull.pdf")).unwrap_err().to_string().contains(".svg or .png"));
}

fn chart(marks: &[(&str, f64, f64)]) -> Chart {
    let mark =
        |&(label, x, y): &(&str, f64, f64)| Mark { label: label.into(), x, y, filled: y < 5280.0 };
    Chart {
        title: "Designs".into(),
        x_label: "latency".into(),
        y_label: "LUTs".into(),
        marks: marks.iter().map(mark).collect(),
        limit: Some(("<limit>".into(), 5280.0)),
    }
}

#[test]
fn a_chart_spaces_equal_ratios_equally_and_labels_marks_that_coincide() {
    let marks = [("a", 10.0, 200.0), ("b", 100.0, 2e3), ("c", 1e3, 2e4), ("d", 100.0, 2e3)];
    let svg = String::from_utf8(chart(&marks).render(Format::Svg).unwrap()).unwrap();
    let document = Document::parse(&svg).unwrap();
    let texts = texts(document.root());
    assert!(["a", "b", "c", "d", "<limit>", "1k", "LUTs"].iter().all(|text| texts.contains(text)));
    let dots: Vec<_> = document.descendants().filter(|node| node.has_tag_name("circle")).collect();
    for (axis, sign) in [("cx", 1.0), ("cy", -1.0)] {
        let step = |at: usize| sign * (number(dots[at + 1], axis) - number(dots[at], axis));
        assert!(step(0) > 100.0 && (step(0) - step(1)).abs() < 0.2);
    }
}

#[test]
fn a_chart_takes_no_marks_but_not_a_zero() {
    assert!(chart(&[]).render(Format::Svg).is_ok());
    assert!(chart(&[("a", 0.0, 1.0)]).render(Format::Svg).is_err());
}
