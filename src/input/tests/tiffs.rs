//! TIFF as GDAL and tifffile write it. `tests/data/make_tiffs.py` makes the files.

use std::fs;

use super::images::fixtures_in;
use super::{assert_refused, open, options, read};
use crate::geometry::{Mask, Point, Resolution};
use crate::input::Content;

fn file(name: &str) -> Vec<u8> {
    fs::read(fixtures_in("tiff").iter().find(|path| path.ends_with(name)).unwrap()).unwrap()
}

#[test]
fn every_layout_gives_the_same_mask() {
    let block = (20..37).flat_map(|y| (18..45).map(move |x| Point::new(x, y)));
    let expected = Content::Mask(Mask::from_points(Resolution::new(50, 40).unwrap(), block));
    let mut paths = fixtures_in("tiff");
    paths.retain(|path| path.file_name().unwrap().to_string_lossy().starts_with("block-"));
    assert_eq!(paths.len(), 20);
    for path in paths {
        let input = read(fs::read(&path).unwrap(), "").unwrap();
        assert!(input.content == expected, "{path:?} {:?}", input.notes);
        assert!(!input.notes.concat().contains("several frames"), "{path:?}");
    }
}

#[test]
fn long_lzw_words_may_cross_the_rows_of_a_tile() {
    let Content::Mask(mask) = read(file("disc-lzw-tiles.tif"), "").unwrap().content else {
        panic!()
    };
    let is_inside = |at: &Point| at.squared_distance(Point::new(300, 290)) < 170 * 170;
    let grid = (0..451).flat_map(|y| (0..462).map(move |x| Point::new(x, y)));
    assert!(mask.points().eq(grid.filter(is_inside)));
}

#[test]
fn no_data_is_neither_an_object_nor_a_label() {
    let labels = read(file("labels-nodata-0.tif"), "").unwrap();
    assert!(labels.notes[0].contains("its nodata tag marks 0,"));
    assert_eq!(labels.selection.unwrap().labels, [1.into(), 2.into()]);
    assert_eq!(read(file("empty-nodata-255.tif"), "").unwrap().count(), 0);
}

#[test]
fn a_flag_reads_every_page_by_one_rule() {
    let pages = open("sample", file("stack.tif"), &options("--all-frames")).unwrap();
    assert_eq!(Vec::from_iter(pages.map(|page| page.unwrap().count())), [0, 459, 559]);
}

#[test]
fn imagej_may_keep_a_stack_behind_one_page() {
    use tiff::encoder::{TiffEncoder, colortype::Gray8};
    let frame = |count: usize| {
        Vec::from_iter((0..400).map(|at| if (42..42 + count).contains(&at) { 255 } else { 0 }))
    };
    let counts = |pixels: &[u8]| {
        let mut bytes = std::io::Cursor::new(Vec::new());
        let mut encoder = TiffEncoder::new(&mut bytes).unwrap();
        let mut image = encoder.new_image::<Gray8>(20, pixels.len() as u32 / 20).unwrap();
        image
            .encoder()
            .write_tag(tiff::tags::Tag::ImageDescription, "ImageJ=1.54\nimages=3\n")
            .unwrap();
        image.encoder().write_tag(tiff::tags::Tag::ImageLength, 20u32).unwrap();
        image.write_data(pixels).unwrap();
        let pages = open("sample", bytes.into_inner(), &options("--all-frames")).unwrap();
        Vec::from_iter(pages.map(|page| page.unwrap().count()))
    };
    assert_eq!(counts(&[2, 3, 4].map(frame).concat()), [2, 3, 4]);
    assert_eq!(counts(&frame(2)), [2]);
}

#[test]
fn a_file_that_is_cut_short_is_damaged() {
    for name in ["block-rgb-planes-tiles.tif", "disc-lzw-tiles.tif"] {
        let file = file(name);
        assert_refused(&[(&file[..file.len() - 40], "", "damaged or cut short")]);
    }
}

#[test]
fn a_stated_pixel_size_is_told_but_a_screens_is_not() {
    use tiff::encoder::{Rational, TiffEncoder, colortype::Gray8};
    use tiff::tags::{ResolutionUnit, Tag};
    for (unit, pixels, description, size) in [
        (ResolutionUnit::None, 4, "ImageJ=1.54\nunit=micron\n", Some("0.25 µm")),
        (ResolutionUnit::Inch, 1000, "", Some("25.4 µm")),
        (
            ResolutionUnit::Inch,
            72,
            r#"<Pixels PhysicalSizeX="0.65" PhysicalSizeY="0.65"/>"#,
            Some("0.65 µm"),
        ),
        (ResolutionUnit::Inch, 72, "", None),
    ] {
        let mut bytes = std::io::Cursor::new(Vec::new());
        let mut encoder = TiffEncoder::new(&mut bytes).unwrap();
        let mut image = encoder.new_image::<Gray8>(2, 2).unwrap();
        image.resolution(unit, Rational { n: pixels, d: 1 });
        image.encoder().write_tag(Tag::ImageDescription, description).unwrap();
        image.write_data(&[0, 0, 0, 255]).unwrap();
        let notes = read(bytes.into_inner(), "").unwrap().notes.concat();
        let told =
            notes.split_once("its pixels are ").and_then(|(_, rest)| rest.split(" wide").next());
        assert_eq!(told, size, "{notes}");
    }
}
