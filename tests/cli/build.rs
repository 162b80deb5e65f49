//! The build tests.
