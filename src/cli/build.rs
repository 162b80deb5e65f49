//! `hullgen build`
