//! `hullgen run`
