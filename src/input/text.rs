//! Bytes to text, whatever saved them, and the user's text back into messages.

use encoding_rs::{Encoding, WINDOWS_1252};

use super::source::Source;
use super::{binary, on_line};
use crate::error::{Error, Result};

type ByteOrder = fn([u8; 2]) -> u16;

/// A file's text, and what is known of it besides.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub text: &'a str,
    /// Whether it was in a code page, which had to be guessed.
    pub legacy: bool,
    /// Whether it is named `.xyz`, so that its first numbers are x and y even if they count up.
    pub xyz: bool,
}

/// Decodes UTF-8, UTF-16 or a legacy code page, and ends every line in `\n`.
/// Also tells whether it was a code page.
pub fn read(source: Source) -> Result<(String, bool)> {
    binary::check_known(&source)?;
    let wide = wide_byte_order(&source.head);
    if wide.is_none() {
        binary::check_unknown(&source.head)?;
    }
    let mut bytes = source.into_bytes()?;
    if let Some(byte_order) = wide {
        let (units, odd_byte) = bytes.as_chunks();
        let text = char::decode_utf16(units.iter().copied().map(byte_order));
        bytes = match text.collect::<std::result::Result<String, _>>() {
            Ok(text) if odd_byte.is_empty() => text.into_bytes(),
            _ => {
                return Err(Error::input(
                    "this UTF-16 text is damaged or cut short; save it again",
                ));
            }
        };
    }
    if let Some((_, length)) = Encoding::for_bom(&bytes) {
        bytes.drain(..length);
    }
    unify_line_ends(&mut bytes);
    if let Some(offset) = memchr::memchr(0, &bytes) {
        return Err(on_line(line_at(&bytes, offset), binary::UNKNOWN));
    }
    // Digits and separators are the same in every code page, so a wrong guess only garbles labels.
    Ok(match String::from_utf8(bytes) {
        Ok(text) => (text, false),
        Err(error) => (WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into(), true),
    })
}

/// How to read the code units of UTF-16, known by its mark or by the zero in every other byte.
fn wide_byte_order(bytes: &[u8]) -> Option<ByteOrder> {
    let (units, _) = bytes[..bytes.len().min(512)].as_chunks();
    let orders: [ByteOrder; 2] = [u16::from_le_bytes, u16::from_be_bytes];
    let marked = |order: &ByteOrder| units.first().is_some_and(|&first| order(first) == 0xfeff);
    let mostly_ascii = |order: &ByteOrder| {
        2 * units.iter().filter(|&&unit| (1..0x80).contains(&order(unit))).count() > units.len()
    };
    orders.into_iter().find(marked).or_else(|| orders.into_iter().find(mostly_ascii))
}

/// Works in place, since the text may be most of the memory in use.
fn unify_line_ends(bytes: &mut Vec<u8>) {
    const DOS_END_OF_FILE: u8 = 0x1a;
    bytes.pop_if(|last| *last == DOS_END_OF_FILE);
    if memchr::memchr(b'\r', bytes).is_none() {
        return;
    }
    let mut after_return = false;
    bytes.retain_mut(|byte| {
        let second_half = after_return && *byte == b'\n';
        after_return = *byte == b'\r';
        if after_return {
            *byte = b'\n';
        }
        !second_half
    });
}

/// The line, from 1, that holds the byte at `offset`.
pub fn line_at(text: &[u8], offset: usize) -> usize {
    memchr::memchr_iter(b'\n', &text[..offset]).count() + 1
}

/// The user's text for a message: quoted, short, and with control characters escaped.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(48) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// The first few of `names`, quoted.
pub fn listed(names: &[impl AsRef<str>]) -> String {
    shortened(names.iter().map(|name| quoted(name.as_ref())))
}

/// The first few of `items`, with commas.
pub fn shortened(mut items: impl Iterator<Item = String>) -> String {
    const SHOWN: usize = 12;
    let mut shown: Vec<_> = items.by_ref().take(SHOWN).collect();
    shown.extend(items.next().map(|_| "...".to_owned()));
    shown.join(", ")
}

/// "1 point", "2 points".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The lines that are neither blank nor comments, trimmed, each with its number.
pub fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = (1..).zip(text.lines().map(str::trim));
    lines.filter(|(_, line)| !line.is_empty() && comment_in(line).is_none())
}

/// The text of a line that is all comment.
pub fn comment_in(line: &str) -> Option<&str> {
    const SPREADSHEET_FAULTS: [&str; 7] =
        ["#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];
    match line.as_bytes() {
        [b'#', ..] if SPREADSHEET_FAULTS.iter().any(|f| line.starts_with(f)) => None,
        [b'#' | b'%', ..] => Some(&line[1..]),
        [b'/', b'/', ..] => Some(&line[2..]),
        _ => None,
    }
}
