//! The link tests.
