//! The mean-point hull.
