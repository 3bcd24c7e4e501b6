//! Gzip, bzip2, xz and Zstandard, each with any number of streams and with zeros after them.

use std::io::{self, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use lzma_rust2::XzReader;
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use crate::input::error::{Cause, Fault, Result};
use crate::input::memory::Allowance;

/// Zstandard is decoded so many bytes at a time, between two looks at the limits.
const ZSTANDARD_STEP: usize = 1 << 20;

/// A limit that was reached inside a decoder, on its way out through [`Read`].
#[derive(Debug, thiserror::Error)]
#[error("a limit was reached")]
pub(super) struct Refusal(pub(super) Fault);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Compression {
    Gzip,
    Bzip2,
    Xz,
    Zstandard,
}

impl Compression {
    pub(super) fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x1F, 0x8B, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, 0x41 | 0x72, ..] => Some(Self::Bzip2),
            [0xFD, b'7', b'z', b'X', b'Z', ..] => Some(Self::Xz),
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => {
                Some(Self::Zstandard)
            }
            _ => None,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip file",
            Self::Bzip2 => "bzip2 file",
            Self::Xz => "xz file",
            Self::Zstandard => "Zstandard file",
        }
    }
}

/// Reads one stream after another.
pub(super) struct Streams<'a> {
    compression: Compression,
    state: Decoding<'a>,
    /// The most that all streams may unpack to.
    limit: u64,
    memory: Allowance,
    /// The bytes given so far. A decoder's window holds no more than these.
    given: usize,
}

enum Decoding<'a> {
    Between(&'a [u8]),
    Gzip(Box<GzDecoder<&'a [u8]>>),
    Bzip2(BzDecoder<&'a [u8]>),
    Xz(Box<XzReader<&'a [u8]>>),
    /// With the bytes that it has not read.
    Zstandard(Box<FrameDecoder>, &'a [u8]),
}

impl<'a> Streams<'a> {
    pub(super) fn new(
        compression: Compression,
        bytes: &'a [u8],
        limit: u64,
        memory: Allowance,
    ) -> Self {
        Self { compression, state: Decoding::Between(bytes), limit, memory, given: 0 }
    }

    pub(super) fn unread(&self) -> &'a [u8] {
        match &self.state {
            Decoding::Between(rest) | Decoding::Zstandard(_, rest) => rest,
            Decoding::Gzip(decoder) => decoder.get_ref(),
            Decoding::Bzip2(decoder) => decoder.get_ref(),
            Decoding::Xz(decoder) => decoder.inner(),
        }
    }

    fn start(&self, bytes: &'a [u8]) -> io::Result<Decoding<'a>> {
        Ok(match (self.compression, bytes) {
            (Compression::Gzip, _) => Decoding::Gzip(GzDecoder::new(bytes).into()),
            (Compression::Bzip2, _) => Decoding::Bzip2(BzDecoder::new(bytes)),
            // However large a dictionary or a window is said to be, it grows only with the data.
            (Compression::Xz, _) => Decoding::Xz(XzReader::new(bytes, false).into()),
            // A skippable frame: its length, and then so many bytes to pass over.
            (
                Compression::Zstandard,
                &[0x50..=0x5F, 0x2A, 0x4D, 0x18, a, b, c, d, ref rest @ ..],
            ) => {
                let length = u32::from_le_bytes([a, b, c, d]) as usize;
                Decoding::Between(rest.get(length..).ok_or(io::ErrorKind::UnexpectedEof)?)
            }
            (Compression::Zstandard, _) => {
                let mut decoder = FrameDecoder::new();
                let mut rest = bytes;
                decoder.set_max_window_size(u64::MAX);
                decoder.init(&mut rest).map_err(io::Error::other)?;
                Decoding::Zstandard(decoder.into(), rest)
            }
        })
    }
}

impl Read for Streams<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !buffer.is_empty() {
            let read = match &mut self.state {
                &mut Decoding::Between(rest) => {
                    let Some(start) = rest.iter().position(|&byte| byte != 0) else { break };
                    self.state = self.start(&rest[start..])?;
                    continue;
                }
                Decoding::Gzip(decoder) => decoder.read(buffer)?,
                Decoding::Bzip2(decoder) => decoder.read(buffer)?,
                Decoding::Xz(decoder) => {
                    let with_dictionary = self.memory.check_limit(2 * self.given);
                    with_dictionary.map_err(|fault| io::Error::other(Refusal(fault)))?;
                    decoder.read(buffer)?
                }
                Decoding::Zstandard(decoder, rest) => {
                    // The decoder gives nothing until its window is full, which may take 2 GiB.
                    let mut decoded = 0;
                    while !decoder.is_finished() && decoder.can_collect() == 0 {
                        let admitted =
                            admit_window(decoded, self.limit, self.memory.holding(self.given));
                        admitted.map_err(|fault| io::Error::other(Refusal(fault)))?;
                        let step = BlockDecodingStrategy::UptoBytes(ZSTANDARD_STEP);
                        decoder.decode_blocks(&mut *rest, step).map_err(io::Error::other)?;
                        decoded += ZSTANDARD_STEP;
                    }
                    let read = decoder.read(buffer)?;
                    let stored = decoder.get_checksum_from_data();
                    if read == 0 && stored.is_some() && stored != decoder.get_calculated_checksum()
                    {
                        return Err(io::Error::other("its checksum is wrong"));
                    }
                    read
                }
            };
            if read > 0 {
                self.given += read;
                return Ok(read);
            }
            self.state = Decoding::Between(self.unread());
        }
        Ok(0)
    }
}

/// Fails unless a window that holds `decoded` bytes may grow further. It doubles as it does so, and
/// all of it is then copied out.
fn admit_window(decoded: usize, limit: u64, memory: Allowance) -> Result {
    if decoded as u64 > limit {
        return Err(Cause::UnpacksTooLarge(limit).into());
    }
    memory.admit(3 * decoded)
}
