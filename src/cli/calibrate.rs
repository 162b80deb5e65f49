//! `hullgen calibrate`
