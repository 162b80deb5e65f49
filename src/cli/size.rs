//! `hullgen size`
