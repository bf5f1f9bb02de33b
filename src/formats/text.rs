//! The one place where the bytes of a file become text.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, Result};

/// The largest file that is read, and the most that a compressed array may expand to.
pub(crate) const MAX_BYTES: usize = 1 << 31;

/// The contents of a file or a pipe.
pub(crate) fn bytes(path: &Path) -> Result<Vec<u8>> {
    let failed = |cause: std::io::Error| Error::input(format!("cannot read {}: {cause}", path.display()));
    let too_large = || Error::input("the file is larger than 2 GiB").at(path.display());
    let file = std::fs::File::open(path).map_err(failed)?;
    let length = file.metadata().map_err(failed)?.len();
    if length > MAX_BYTES as u64 {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(length as usize);
    file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
    if bytes.len() > MAX_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// The text of a file, as [`decode`] gives it.
pub(crate) fn read(path: &Path) -> Result<String> {
    Ok(decode(&bytes(path)?))
}

/// Text in UTF-8, UTF-16 or UTF-32, with plain spaces and `\n` for every line end.
///
/// Other bytes are read as Windows-1252. That can misspell a name, but no number.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let text = characters(bytes);
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    let text = if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    };
    if text.is_ascii() { text } else { text.replace(['\u{a0}', '\u{202f}'], " ").replace('\u{200b}', "") }
}

fn characters(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    let wide = |unit: fn([u8; 4]) -> u32| -> String {
        let units = bytes.as_chunks().0.iter();
        units.map(|&four| char::from_u32(unit(four)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    let encoding = match bytes {
        [0xff, 0xfe, 0, 0, ..] => return wide(u32::from_le_bytes).into(),
        [0, 0, 0xfe, 0xff, ..] => return wide(u32::from_be_bytes).into(),
        [1..=127, 0, 1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, 0, 1..=127, ..] => UTF_16BE,
        _ => match Encoding::for_bom(bytes) {
            Some((marked, _)) => marked,
            None if str::from_utf8(bytes).is_ok() => UTF_8,
            None => WINDOWS_1252,
        },
    };
    encoding.decode_without_bom_handling(bytes).0
}

/// `name:line:column` of a byte of a text.
pub(crate) fn place(name: &str, text: &str, offset: usize) -> String {
    let before = &text.as_bytes()[..offset.min(text.len())];
    let line = before.iter().filter(|&&byte| byte == b'\n').count() + 1;
    let last = before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
    format!("{name}:{line}:{}", String::from_utf8_lossy(last).chars().count() + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let (saved, clean) = ("a = 1\r\nb\u{a0}= \"é\"\r", "a = 1\nb = \"é\"\n");
        let marked = format!("\u{feff}{saved}");
        let forms: [Vec<u8>; 7] = [
            saved.into(),
            marked.clone().into(),
            saved.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            WINDOWS_1252.encode(saved).0.into(),
        ];
        for form in forms {
            assert_eq!(decode(&form), clean);
        }
    }

    #[test]
    fn columns_count_characters() {
        assert_eq!(place("p", "a\néé!", 6), "p:2:3");
    }
}
