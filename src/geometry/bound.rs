//! The most vertices that a hull on a board can have.
