//! The size tests.
