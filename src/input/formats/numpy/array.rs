//! A `.npy` file: a header that is a Python dictionary, and then the array's bytes.

use crate::input::error::{Cause, Result};
use crate::input::number::whole;

pub(in crate::input) const MAGIC: &[u8] = b"\x93NUMPY";
const WHAT: &str = "NumPy array";

/// An array whose bytes are all there. They stay in the file, so a header allocates nothing.
pub(super) struct Array<'a> {
    pub(super) shape: Vec<usize>,
    by_column: bool,
    /// NumPy's letter for the type, and the bytes of an element.
    kind: u8,
    width: usize,
    is_big_endian: bool,
    bytes: &'a [u8],
}

impl<'a> Array<'a> {
    pub(super) fn new(file: &'a [u8]) -> Result<Self> {
        let (length, rest) = match file.strip_prefix(MAGIC) {
            Some(&[1, _, a, b, ref rest @ ..]) => (u16::from_le_bytes([a, b]) as usize, rest),
            Some(&[2 | 3, _, a, b, c, d, ref rest @ ..]) => {
                (u32::from_le_bytes([a, b, c, d]) as usize, rest)
            }
            _ => return Err(Cause::damaged(WHAT, "it does not start as one").into()),
        };
        let (header, bytes) = rest.split_at_checked(length).ok_or(Cause::CutOff(WHAT))?;
        let header = String::from_utf8_lossy(header).replace('"', "'").replace(' ', "");
        let value = |key: &str| header.split_once(&format!("'{key}':")).map(|parts| parts.1);
        let unreadable = || Cause::damaged(WHAT, "its header cannot be read");

        let shape = value("shape")
            .and_then(|it| it.strip_prefix('(')?.split_once(')'))
            .ok_or_else(unreadable)?
            .0;
        let sizes = shape
            .split_terminator(',')
            .map(|size| usize::try_from(whole(size.trim_end_matches('L'))?).ok());
        let shape: Vec<usize> = sizes.collect::<Option<_>>().ok_or_else(unreadable)?;
        let description = value("descr").ok_or_else(unreadable)?;
        let (order, kind, width) = element(description).ok_or_else(|| {
            Cause::unsupported(
                "a NumPy array of objects, records or complex numbers",
                "save real numbers, as with astype(float)",
            )
        })?;
        let size = shape.iter().try_fold(width, |size, &length| size.checked_mul(length));
        let bytes = size.and_then(|size| bytes.get(..size)).ok_or(Cause::CutOff(WHAT))?;
        let by_column = value("fortran_order").is_some_and(|it| it.starts_with("True"));
        Ok(Self { shape, by_column, kind, width, is_big_endian: order == b'>', bytes })
    }

    pub(super) fn len(&self) -> usize {
        self.bytes.len() / self.width
    }

    pub(super) fn is_text(&self) -> bool {
        matches!(self.kind, b'S' | b'U')
    }

    pub(super) fn is_integer(&self) -> bool {
        matches!(self.kind, b'i' | b'u')
    }

    /// The letters of an array that is one short ASCII word.
    pub(super) fn word(&self) -> String {
        self.bytes
            .iter()
            .filter(|byte| byte.is_ascii_alphabetic())
            .take(8)
            .map(|&it| char::from(it))
            .collect()
    }

    /// The place in storage of an element of a matrix.
    pub(super) fn place(&self, row: usize, column: usize) -> usize {
        if self.by_column { column * self.shape[0] + row } else { row * self.shape[1] + column }
    }

    /// The place in storage of an element of an array with three axes.
    pub(super) fn place_in_block(&self, block: usize, row: usize, column: usize) -> usize {
        if self.by_column {
            (column * self.shape[1] + row) * self.shape[0] + block
        } else {
            (block * self.shape[1] + row) * self.shape[2] + column
        }
    }

    /// The element in this place, which is below [`len`](Self::len), of an array that is not text.
    pub(super) fn number(&self, place: usize) -> f64 {
        let (bits, unused) = (self.bits(place), 64 - 8 * self.width as u32);
        match (self.kind, self.width) {
            (b'f', 8) => f64::from_bits(bits),
            (b'f', 4) => f32::from_bits(bits as u32).into(),
            (b'f', _) => half(bits as u16),
            (b'i', _) => ((bits << unused) as i64 >> unused) as f64,
            _ => bits as f64,
        }
    }

    /// The element in this place, if there is one and it is a whole number that is not negative.
    pub(super) fn whole(&self, place: usize) -> Option<u64> {
        let number = (place < self.len() && !self.is_text()).then(|| self.number(place))?;
        let is_whole = number.fract() == 0.0 && (0.0..2f64.powi(53)).contains(&number);
        match self.is_integer() {
            true => (number >= 0.0).then(|| self.bits(place)),
            false => is_whole.then_some(number as u64),
        }
    }

    fn bits(&self, place: usize) -> u64 {
        let bytes = self.bytes[place * self.width..][..self.width].iter();
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        if self.is_big_endian { bytes.fold(0, append) } else { bytes.rev().fold(0, append) }
    }
}

/// The byte order, the kind and the width in a description such as `'<f8'`.
fn element(description: &str) -> Option<(u8, u8, usize)> {
    let description = description.strip_prefix('\'')?.split_once('\'')?.0;
    let (&[order, kind], count) = description.as_bytes().split_first_chunk()?;
    match (kind, whole(str::from_utf8(count).ok()?)? as usize) {
        (b'b', width @ 1)
        | (b'i' | b'u', width @ (1 | 2 | 4 | 8))
        | (b'f', width @ (2 | 4 | 8))
        | (b'S', width @ 1..) => Some((order, kind, width)),
        (b'U', letters @ 1..) => Some((order, kind, letters.checked_mul(4)?)),
        _ => None,
    }
}

/// A 16-bit float: a sign, five bits of exponent and ten of fraction.
fn half(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 0x1F), f64::from(bits & 0x3FF) / 1024.0);
    let size = match exponent {
        0 => fraction * 2f64.powi(-14),
        0x1F if fraction == 0.0 => f64::INFINITY,
        0x1F => f64::NAN,
        _ => (1.0 + fraction) * 2f64.powi(exponent - 15),
    };
    if bits >> 15 == 1 { -size } else { size }
}
