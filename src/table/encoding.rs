//! Bytes as text: UTF-8, UTF-16 or Windows-1252.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

pub const UTF_8: &str = "UTF-8";

/// The text, with any byte-order mark still on it, and the name of its encoding.
pub fn decode(bytes: Vec<u8>) -> (String, &'static str) {
    let by = |encoding: &'static encoding_rs::Encoding, bytes: &[u8]| {
        (encoding.decode_without_bom_handling(bytes).0.into_owned(), encoding.name())
    };
    if let Some(is_little_endian) = utf_16_order(&bytes) {
        // Half a character at the end is dropped.
        return by(if is_little_endian { UTF_16LE } else { UTF_16BE }, &bytes[..bytes.len() & !1]);
    }
    match String::from_utf8(bytes) {
        Ok(text) => (text, UTF_8),
        Err(error) if error.as_bytes().starts_with(b"\xEF\xBB\xBF") => by(encoding_rs::UTF_8, error.as_bytes()),
        Err(error) => by(WINDOWS_1252, error.as_bytes()),
    }
}

/// Whether it is little-endian: by its byte-order mark, or else by the zero in every other byte of ASCII text.
fn utf_16_order(bytes: &[u8]) -> Option<bool> {
    let start = &bytes[..bytes.len().min(1024)];
    let zeros_at = |side: usize| start.chunks_exact(2).filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count();
    match start {
        [0xFF, 0xFE, ..] => Some(true),
        [0xFE, 0xFF, ..] => Some(false),
        _ => [true, false]
            .into_iter()
            .find(|is_little_endian| zeros_at(usize::from(*is_little_endian)) * 4 > start.len()),
    }
}
