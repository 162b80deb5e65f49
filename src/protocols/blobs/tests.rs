use super::packet::{Packet, record, trailer};
use super::*;
use crate::geometry::blobs::find_blobs;
use crate::geometry::{Mask, Point};
use crate::protocols::video::{Flaw, Scene};

fn format(labels: usize) -> RecordFormat {
    let video = VideoFormat::new(Resolution::new(8, 4).unwrap(), 2, 8).unwrap();
    RecordFormat {
        video,
        connectivity: Connectivity::Eight,
        outline: Outline::Centres,
        features: FeatureSet::default(),
        is_continuous: false,
        labels,
        pool: 99,
    }
}

fn answer(blobs: &[&Blob], status: Status) -> Answer {
    Answer::packet(blobs.iter().flat_map(|blob| record(blob)).chain([trailer(status, blobs.len())]))
}

#[test]
fn the_reference_objects_to_every_kind_of_wrong_answer() {
    let points = [(0, 0), (1, 0), (5, 0), (5, 1), (5, 2)].map(Point::from);
    let mask = Mask::from_points(format(1).video.resolution, points);
    let frame = Scene::of_mask(&mask);
    let blobs: Vec<_> = find_blobs(&mask, Connectivity::Eight, Outline::Centres).collect();
    let [flat, tall] = [&blobs[0], &blobs[1]];
    let heavier = Blob { pixels: 4, ..tall.clone() };
    let broken = Scene { flaw: Some(Flaw::LineLength { row: 2, beats: 3 }), ..frame.clone() };
    let mut miscounted = answer(&[flat, tall], Status::Ok);
    *miscounted.words.last_mut().unwrap() = trailer(Status::Ok, 1);
    for (labels, frame, answer, objection) in [
        (5, &frame, answer(&[tall, flat], Status::Ok), None),
        (5, &frame, answer(&[tall], Status::Ok), Some("misses a blob of 2 pixels")),
        (5, &frame, answer(&[flat, &heavier], Status::Ok), Some("sends a blob of 4 pixels")),
        (5, &frame, answer(&[flat, tall, tall], Status::Ok), Some("sends a blob of 3 pixels")),
        (5, &frame, miscounted, Some("not whole records")),
        (5, &frame, answer(&[], Status::Overflow), Some("answers overflow")),
        (2, &frame, answer(&[], Status::Overflow), Some("answers overflow")),
        (1, &frame, answer(&[flat], Status::Overflow), None),
        (5, &broken, answer(&[flat], Status::Malformed), None),
        (5, &broken, answer(&[flat, tall], Status::Malformed), Some("sends a blob of 3 pixels")),
        (5, &broken, answer(&[flat], Status::Ok), Some("reference answers malformed")),
    ] {
        let said =
            reference::Reference::new(format(labels)).objection(frame, mask.clone(), &answer);
        assert_eq!(said.is_some(), objection.is_some(), "{answer}: {said:?}");
        assert!(said.unwrap_or_default().contains(objection.unwrap_or_default()), "{answer}");
    }
}

#[test]
fn a_packet_is_read_from_its_data_alone() {
    let [low, high] = [(1, 2), (3, 4)].map(Point::from);
    let blob = Blob {
        pixels: 5,
        bounds: [low, high],
        sums: [7 << 32 | 6, 9 << 32 | 8],
        hull: vec![high],
        ..Blob::default()
    };
    let sent = answer(&[&blob], Status::Overflow);
    let data = Vec::from_iter(sent.beats().map(|beat| beat.data.field(0, 32)));
    assert_eq!(data, [0x1000_0001, 5, 0x2_0001, 0x4_0003, 6, 7, 8, 9, 0x4_0003, 0x2200_0001]);
    let read = packet::with_roles(sent.beats().cloned().collect());
    assert_eq!(Packet::read(&read), Some(Packet { blobs: vec![blob], status: Status::Overflow }));
    assert_eq!(trailer(Status::Ok, (1 << 24) + 3), trailer(Status::Ok, 3));
}

#[test]
fn the_demand_is_that_of_the_blobs_that_are_open_at_once() {
    let peak = |is_lit: fn(u16, u16) -> bool| {
        let grid = Resolution::new(12, 300).unwrap();
        let mask = Mask::from_points(grid, grid.points().filter(|at| is_lit(at.x, at.y)));
        let peaks = demand::peaks(&mask, Connectivity::Four);
        peaks.fold((0, 0), |most, own| (own.labels.max(most.0), own.vertices.max(most.1)))
    };
    assert_eq!(peak(|_, _| false), (0, 0));
    assert_eq!(peak(|x, _| x % 2 == 0), (6, 24));
    assert_eq!(peak(|x, y| x % 2 == 0 && y % 2 == 0), (6, 12));
    assert_eq!(peak(|x, y| x % 2 == y % 2), (7, 14));
    assert_eq!(peak(|x, y| x.abs_diff(5) + y.abs_diff(5) < 5), (1, 6));
}

#[test]
fn features_lie_between_the_sums_and_the_vertices() {
    let ring = (0..9).filter(|&at| at != 4).map(|at| Point::new(1 + at % 3, at / 3));
    let mask = Mask::from_points(format(1).video.resolution, ring);
    for (features, words) in [
        ("holes,moments,perimeter", &[0x1009_0004, 38, 0, 16, 0, 14, 0, 16, 24, 1][..]),
        ("holes,perimeter", &[0x1003_0004, 16, 24, 1]),
        ("holes", &[0x1001_0004, 1]),
    ] {
        let search = Search { features: features.parse().unwrap(), ..Search::default() };
        let blob = search.blobs(&mask).next().unwrap();
        let sent = answer(&[&blob], Status::Ok);
        let data = Vec::from_iter(sent.beats().map(Beat::word));
        assert_eq!([&data[..1], &data[8..data.len() - 5]].concat(), words);
        assert_eq!(packet::records(&packet::with_roles(sent.beats().cloned().collect())), [blob]);
    }
}
