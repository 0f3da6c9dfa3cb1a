//! Bytes as text: UTF-8, UTF-16 or Windows-1252.

use std::string::FromUtf8Error;

pub const UTF_8: &str = "UTF-8";
/// In bytes, for the few characters of a log that are not ASCII, so that its text is not moved to grow.
const ROOM: usize = 4096;

/// The text, with any byte-order mark still on it, and the name of its encoding.
pub fn decode(bytes: Vec<u8>) -> (String, &'static str) {
    match utf_16_order(&bytes) {
        Some(true) => (utf_16(&bytes, u16::from_le_bytes), "UTF-16LE"),
        Some(false) => (utf_16(&bytes, u16::from_be_bytes), "UTF-16BE"),
        None => match String::from_utf8(bytes).map_err(FromUtf8Error::into_bytes) {
            Ok(text) => (text, UTF_8),
            Err(bytes) if bytes.starts_with(b"\xEF\xBB\xBF") => (String::from_utf8_lossy(&bytes).into_owned(), UTF_8),
            Err(bytes) => (windows_1252(&bytes), "windows-1252"),
        },
    }
}

/// Half a character at the end is dropped.
fn utf_16(bytes: &[u8], unit: impl Fn([u8; 2]) -> u16) -> String {
    let characters = char::decode_utf16(bytes.as_chunks().0.iter().map(|pair| unit(*pair)));
    let mut text = String::with_capacity(bytes.len() / 2 + ROOM);
    text.extend(characters.map(|own| own.unwrap_or(char::REPLACEMENT_CHARACTER)));
    text
}

fn windows_1252(bytes: &[u8]) -> String {
    /// From 0x80 to 0x9F. Every other byte is the character of its own number.
    const OWN: [char; 32] = [
        '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}', '‘',
        '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
    ];
    let mut text = String::with_capacity(bytes.len() + ROOM);
    for block in bytes.chunks(256) {
        match str::from_utf8(block) {
            Ok(ascii) if block.is_ascii() => text += ascii,
            _ => text.extend(
                block.iter().map(|byte| *OWN.get(usize::from(byte.wrapping_sub(0x80))).unwrap_or(&char::from(*byte))),
            ),
        }
    }
    text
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
