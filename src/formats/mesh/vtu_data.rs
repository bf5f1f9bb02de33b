//! The numbers of a VTU array: text, base 64 or raw; inline or appended; plain or compressed.

use std::borrow::Cow;
use std::cell::Cell;
use std::io::Read;

use base64::{Engine, engine::general_purpose::STANDARD};
use roxmltree::Node;

use super::scanner::{Kind, Order, parse_real};
use crate::error::excerpt;
use crate::formats::text::MAX_BYTES;
use crate::{Error, Result};

/// No compressor shrinks a block by more than this.
const MAX_RATIO: usize = 10_000;
/// All arrays together hold at most this many numbers for each byte of the file, and [`MAX_NUMBERS`].
const NUMBERS_PER_BYTE: usize = 500;
const MAX_NUMBERS: usize = 1 << 29;

/// Fills a block, and gives the number of bytes written.
type Expand = fn(&[u8], &mut [u8]) -> Option<usize>;

/// How one file stores its arrays.
pub(super) struct Storage<'a> {
    order: Order,
    header: Kind,
    expand: Option<Expand>,
    appended: &'a [u8],
    raw: bool,
    /// Where the appended arrays start, ascending.
    offsets: Vec<usize>,
    /// How many numbers may still be unpacked.
    allowance: Cell<usize>,
}

pub(super) fn kind(array: Node) -> Result<Kind> {
    let name = array.attribute("type").unwrap_or("");
    let size = |bits| ["8", "16", "32", "64"].iter().position(|known| *known == bits).map(|power| 1 << power);
    let kind = match name.split_at(name.find(|c: char| c.is_ascii_digit()).unwrap_or(0)) {
        ("Int", bits) => size(bits).map(Kind::Signed),
        ("UInt", bits) => size(bits).map(Kind::Unsigned),
        ("Float", bits) => size(bits).filter(|&size| size >= 4).map(Kind::Float),
        _ => None,
    };
    kind.ok_or_else(|| Error::input(format!("numbers of the type `{}` are not read", excerpt(name))))
}

fn offset(array: Node) -> Option<usize> {
    array.attribute("offset")?.trim().parse().ok()
}

fn truncated() -> Error {
    Error::input("the array is truncated: its header announces more bytes than follow")
}

fn too_many() -> Error {
    Error::input(format!("the arrays hold more than {NUMBERS_PER_BYTE} numbers for each byte of the file, or {MAX_NUMBERS} in all"))
        .help("save the mesh with fewer arrays, or without compression")
}

impl<'a> Storage<'a> {
    pub fn new(root: Node, appended: &'a [u8], file_size: usize) -> Result<Self> {
        let expand: Option<Expand> = match root.attribute("compressor").unwrap_or("") {
            "" => None,
            "vtkZLibDataCompressor" => Some(|packed, block| {
                let mut decoder = flate2::read::ZlibDecoder::new(packed);
                decoder.read_exact(block).ok()?;
                // Reading on to the end tests the checksum.
                Some(block.len() + decoder.read(&mut [0]).ok()?)
            }),
            "vtkLZ4DataCompressor" => {
                Some(|packed, block| lz4_flex::block::decompress_into(packed, block).ok())
            }
            "vtkLZMADataCompressor" => Some(|mut packed, mut block| {
                let size = block.len();
                lzma_rs::xz_decompress(&mut packed, &mut block).ok().map(|()| size - block.len())
            }),
            other => return Err(Error::input(format!("the compressor `{}` is not known", excerpt(other)))),
        };
        let mut offsets: Vec<usize> = root.descendants().filter_map(offset).collect();
        offsets.sort_unstable();
        Ok(Self {
            order: if root.attribute("byte_order") == Some("BigEndian") { Order::Big } else { Order::Little },
            header: Kind::Unsigned(if root.attribute("header_type") == Some("UInt64") { 8 } else { 4 }),
            raw: root.children().any(|child| child.attribute("encoding") == Some("raw")),
            expand,
            appended,
            offsets,
            allowance: Cell::new(file_size.saturating_mul(NUMBERS_PER_BYTE).min(MAX_NUMBERS)),
        })
    }

    pub fn values(&self, array: Node) -> Result<Vec<f64>> {
        let kind = kind(array)?;
        let text = || array.children().filter(Node::is_text).filter_map(|child| child.text());
        let stored: Cow<[u8]> = match array.attribute("format").unwrap_or("ascii") {
            "binary" => base64(text().flat_map(str::bytes))?.into(),
            "appended" => {
                let start = offset(array).ok_or_else(|| Error::input("an appended array has no offset"))?;
                let next = self.offsets.get(self.offsets.partition_point(|&offset| offset <= start));
                let end = next.map_or(self.appended.len(), |&next| next);
                let bytes = self.appended.get(start..end).ok_or_else(truncated)?;
                if self.raw {
                    bytes.into()
                } else {
                    base64(bytes.iter().copied().take_while(|&byte| byte != b'<'))?.into()
                }
            }
            _ => {
                let not_number = |word| Error::input(format!("expected a number, found `{}`", excerpt(word)));
                let words = text().flat_map(str::split_ascii_whitespace);
                return words.map(|word| parse_real(word).ok_or_else(|| not_number(word))).collect();
            }
        };
        let bytes = self.unpack(&stored, self.allowance.get().saturating_mul(kind.size()))?;
        let spent = stored.len().max(bytes.len() / kind.size());
        self.allowance.set(self.allowance.get().checked_sub(spent).ok_or_else(too_many)?);
        Ok(bytes.chunks_exact(kind.size()).map(|number| kind.value(number, self.order)).collect())
    }

    /// The bytes behind their header of lengths.
    fn unpack<'b>(&self, stored: &'b [u8], most: usize) -> Result<Cow<'b, [u8]>> {
        let size = self.header.size();
        let entry = |index: usize| {
            let bytes = stored.chunks_exact(size).nth(index).ok_or_else(truncated)?;
            Ok(self.header.value(bytes, self.order) as usize)
        };
        let Some(expand) = self.expand else {
            let length = entry(0)?;
            return stored[size..].get(..length).map(Cow::from).ok_or_else(truncated);
        };
        let (blocks, full, last) = (entry(0)?, entry(1)?, entry(2)?);
        let mut rest = stored.get(blocks.saturating_add(3).saturating_mul(size)..).ok_or_else(truncated)?;
        let mut bytes = Vec::new();
        for block in 0..blocks {
            let packed = rest.split_off(..entry(3 + block)?).ok_or_else(truncated)?;
            let (start, length) = (bytes.len(), if block + 1 == blocks && last > 0 { last } else { full });
            if length > MAX_BYTES - start || length / MAX_RATIO > packed.len() {
                return Err(Error::input(format!(
                    "the header announces a block of {length} bytes, which the file cannot hold"
                )));
            }
            if start + length > most {
                return Err(too_many());
            }
            bytes.resize(start + length, 0);
            if expand(packed, &mut bytes[start..]) != Some(length) {
                return Err(Error::input("a compressed block is damaged"));
            }
        }
        Ok(bytes.into())
    }
}

/// A header may be encoded apart from its data, so padding may come in the middle.
fn base64(text: impl Iterator<Item = u8>) -> Result<Vec<u8>> {
    let text: Vec<u8> = text.filter(|byte| !byte.is_ascii_whitespace()).collect();
    let (mut bytes, mut rest) = (Vec::new(), &text[..]);
    while !rest.is_empty() {
        let end =
            rest.iter().position(|&byte| byte == b'=').map_or(rest.len(), |padding| padding / 4 * 4 + 4);
        let (part, after) = rest.split_at(end.min(rest.len()));
        STANDARD
            .decode_vec(part, &mut bytes)
            .map_err(|error| Error::input(format!("the base 64 text is damaged: {error}")))?;
        rest = after;
    }
    Ok(bytes)
}
