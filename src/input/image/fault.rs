//! What can go wrong in a decoder, in plain words.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use image::ImageFormat;

use crate::error::{Error, Result};

thread_local! {
    static IS_DECODING: Cell<bool> = const { Cell::new(false) };
}

pub fn damaged(format: ImageFormat) -> Error {
    let name = name_of(format);
    Error::input(format!("this {name} image is damaged or cut short; copy or save it again"))
}

pub fn unsupported(format: ImageFormat, feature: &str) -> Error {
    let name = name_of(format);
    Error::input(format!(
        "this {name} image has {feature}, which hullgen does not read; save it again as PNG"
    ))
}

fn name_of(format: ImageFormat) -> String {
    format!("{format:?}").to_uppercase()
}

/// Turns a panic in `decode` into an error, and keeps its report off standard error.
pub fn guarded<T>(decode: impl FnOnce() -> Result<T>) -> Result<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_DECODING.get() {
                report(panic);
            }
        }));
    });
    IS_DECODING.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(decode));
    IS_DECODING.set(false);
    outcome.unwrap_or_else(|_| {
        Err(Error::input("the decoder failed on this image; save it again, in another format"))
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_panic_becomes_an_error() {
        let error = super::guarded::<()>(|| panic!("out of range")).unwrap_err();
        assert!(error.to_string().starts_with("the decoder failed"));
    }
}
