//! A fast reader for the rows of large downloads: two small numbers and perhaps a weight.
//!
//! It stops at any row that is less plain, and leaves that to the general reader.

use crate::input::collector::{Collector, Direction};
use crate::input::error::Result;
use crate::input::number::Notation;

pub(super) struct NumberedRows {
    /// The bytes that may stand between two fields.
    pub(super) separators: [u8; 2],
    /// The notation of the third field, if there is one.
    pub(super) weights: Option<Notation>,
    pub(super) direction: Direction,
}

impl NumberedRows {
    /// Reads rows from the offset `at` for as long as they are plain, and returns where it stopped.
    pub(super) fn read(&self, text: &str, mut at: usize, graph: &mut Collector) -> Result<usize> {
        let bytes = text.as_bytes();
        loop {
            while matches!(bytes.get(at), Some(b'\n' | b'\r')) {
                at += 1;
            }
            let Some((source, target, ends_end, end)) = self.row(bytes, at) else { return Ok(at) };
            graph.at(at)?;
            let (source, target) =
                (graph.numbered_node(source.into()), graph.numbered_node(target.into()));
            let weight = self
                .weights
                .map_or(Ok(1.0), |notation| graph.weight(&text[ends_end + 1..end], notation))?;
            graph.link(source, target, weight, self.direction);
            at = end + 1;
        }
    }

    /// The two ends of a plain row, the offset past them, and that of its line break.
    #[inline]
    fn row(&self, bytes: &[u8], at: usize) -> Option<(u32, u32, usize, usize)> {
        let past_separator = |at: usize| self.separators.contains(bytes.get(at)?).then_some(at + 1);
        let (source, source_end) = number(bytes, at)?;
        let (target, ends_end) = number(bytes, past_separator(source_end)?)?;
        let mut end = ends_end;
        if self.weights.is_some() {
            let start = past_separator(ends_end)?;
            let length =
                bytes[start..].iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count();
            end = (length > 0).then_some(start + length)?;
        }
        matches!(bytes.get(end)?, b'\n' | b'\r').then_some((source, target, ends_end, end))
    }
}

/// The number of up to eight digits at `at`, and where it ends. One with a leading zero is refused,
/// since `007` is not `7`.
///
/// All eight bytes are handled at once, because a loop over an unknown count of digits mispredicts.
#[inline]
fn number(bytes: &[u8], at: usize) -> Option<(u32, usize)> {
    const EACH_BYTE: u64 = u64::from_le_bytes([1; 8]);
    let digits =
        u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?) ^ (EACH_BYTE * u64::from(b'0'));
    // Adding 0x76 sets the top bit of a byte above 9.
    let others = (digits.wrapping_add(EACH_BYTE * 0x76) | digits) & (EACH_BYTE * 0x80);
    let length = others.trailing_zeros() / 8;
    if length == 0 || (length > 1) & (digits & 0xFF == 0) {
        return None;
    }
    // Neighbours are joined three times: into numbers of two digits, of four, and of eight.
    let ones = digits << (64 - 8 * length);
    let twos = (ones * 10 + (ones >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_FFFF_0000_FFFF;
    Some(((fours.wrapping_mul(10_000) + (fours >> 32)) as u32, at + length as usize))
}

#[cfg(test)]
mod tests {
    use super::number;

    #[test]
    fn eight_bytes_at_once_agree_with_one_at_a_time() {
        for value in (0..100_000_000).step_by(9973).chain([9, 10, 99_999_999]) {
            for next in [" ", "/", ":", "é"] {
                let text = format!("{value}{next}1234567");
                assert_eq!(number(text.as_bytes(), 0), Some((value, value.to_string().len())));
            }
        }
        for text in ["007 1234", "x1234567", "1 2"] {
            assert_eq!(number(text.as_bytes(), 0), None);
        }
    }
}
