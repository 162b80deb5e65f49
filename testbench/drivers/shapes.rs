//! Prints what the driver derives from each record of the packet on standard input.

mod eye;

fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    let words = Vec::from_iter(text.split_whitespace().map(|word| word.parse().unwrap()));
    for blob in eye::Frame::parse(&words).unwrap().blobs() {
        let ([x, y], solidity, holes) = (blob.centroid(), blob.solidity(), blob.holes);
        let (pixels, angle, orientation) = (blob.pixels, blob.angle(), blob.orientation());
        println!("{pixels} {x} {y} {solidity} {angle} {orientation} {holes}");
    }
}
