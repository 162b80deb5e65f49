//! Point files and images.
