//! A folder of images as a sequence of frames.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::image::Format;
use super::source::is_standard_input;
use crate::error::{Error, Result};

/// Replaces each folder by its images, in natural order: `frame2` comes before `frame10`.
pub fn expand(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    if paths.iter().filter(|path| is_standard_input(path)).count() > 1 {
        return Err(Error::input("standard input can be read only once; name `-` once"));
    }
    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() && !is_standard_input(path) {
            files.extend(images_in(path)?);
        } else {
            files.push(path.clone());
        }
    }
    Ok(files)
}

fn images_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let unreadable = |cause| Error::file("read", folder, &cause);
    let (mut images, mut arrays) = (Vec::new(), Vec::new());
    for entry in fs::read_dir(folder).map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let (path, hidden) = (entry.path(), entry.file_name().as_encoded_bytes().starts_with(b"."));
        if !hidden && is_frame(&path).map_err(|cause| Error::file("read", &path, &cause))? {
            images.push(path);
        } else if !hidden && path.extension().is_some_and(|ending| ending == "npy") {
            arrays.push(path);
        }
    }
    // Beside images, an array is more likely their calibration than another frame.
    if images.is_empty() {
        images = arrays;
    }
    if images.is_empty() {
        return Err(Error::input(format!(
            "{} holds no PNG, PBM/PGM, BMP, TIFF, GIF, WebP, JPEG or .npy image; name point files one by one",
            folder.display()
        )));
    }
    images.sort_by(|a, b| {
        natord::compare_ignore_case(&a.to_string_lossy(), &b.to_string_lossy()).then(a.cmp(b))
    });
    Ok(images)
}

/// A file named like an image counts even if it is damaged, so that no frame goes missing unseen.
fn is_frame(path: &Path) -> io::Result<bool> {
    if ::image::ImageFormat::from_path(path).is_ok() {
        return Ok(!path.is_dir());
    }
    let mut head = Vec::new();
    if path.is_file() {
        File::open(path)?.take(512).read_to_end(&mut head)?;
    }
    Ok(matches!(Format::of(&head), Some(Format::Image(_))))
}
