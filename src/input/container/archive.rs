//! Zip and tar archives as one thing: a list of files that can be read.

use std::io::{Cursor, Read};

use foldhash::HashMap;
use zip::read::ZipFile;
use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use super::stream;
use crate::input::error::{Cause, Result};
use crate::input::formats::numpy::Parts;
use crate::input::limits;
use crate::input::memory::Allowance;
use crate::progress::Progress;

const ZIP: &str = "zip archive";
const TAR: &str = "tar archive";
/// The bytes of a tar header. Each file is padded to a multiple of this.
const TAR_BLOCK: usize = 512;

pub(super) struct Archive<'a> {
    names: Vec<String>,
    files: Files<'a>,
    /// The size of the file that the user named, which bounds what this may unpack to.
    outermost: usize,
}

enum Files<'a> {
    /// With the place of each file among the entries, which include folders.
    Zip(ZipArchive<Cursor<&'a [u8]>>, Vec<usize>),
    Tar(Vec<&'a [u8]>),
}

impl<'a> Archive<'a> {
    pub(super) fn zip(bytes: &'a [u8], outermost: usize) -> Result<Self> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(zip_fault)?;
        let (places, names) = (zip.file_names().enumerate())
            .map(|(place, name)| (place, name.map_or_else(|_| place.to_string(), String::from)))
            .filter(|(_, name)| !name.ends_with(['/', '\\']))
            .map(|(place, name)| (place, name.trim_start_matches("./").to_owned()))
            .unzip();
        Ok(Self { names, files: Files::Zip(zip, places), outermost })
    }

    pub(super) fn tar(bytes: &'a [u8], outermost: usize) -> Result<Self> {
        let damaged = |error| Cause::damaged(TAR, error);
        let (mut names, mut files, mut end) = (Vec::new(), Vec::new(), 0);
        let mut places = HashMap::default();
        let mut tar = tar::Archive::new(Cursor::new(bytes));
        for entry in tar.entries_with_seek().map_err(damaged)? {
            let entry = entry.map_err(damaged)?;
            let rest = bytes.get(entry.raw_file_position() as usize..).unwrap_or_default();
            let file = rest.get(..entry.size() as usize).ok_or(Cause::CutOff(TAR))?;
            end = bytes.len() - rest.len() + file.len().next_multiple_of(TAR_BLOCK);
            if entry.header().entry_type().is_file() {
                let name = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
                let name = name.trim_start_matches("./").to_owned();
                // An update appends a new copy of a file, which replaces the earlier one.
                let place = *places.entry(name.clone()).or_insert(files.len());
                match files.get_mut(place) {
                    Some(earlier) => *earlier = file,
                    None => {
                        names.push(name);
                        files.push(file);
                    }
                }
            }
        }
        // Only the empty block at the end shows that no file is missing.
        if bytes.len() < end + TAR_BLOCK {
            return Err(Cause::CutOff(TAR).into());
        }
        Ok(Self { names, files: Files::Tar(files), outermost })
    }

    pub(super) fn names(&self) -> &[String] {
        &self.names
    }

    pub(super) fn has(&self, file: &str) -> bool {
        self.names.iter().any(|name| name.eq_ignore_ascii_case(file))
    }

    /// Workbooks are zip archives too. Those of a kind that we cannot read are refused.
    pub(super) fn is_workbook(&self) -> Result<bool> {
        let has = |part| self.has(part);
        if has("xl/workbook.bin") || has("mimetype") && has("content.xml") {
            let what = "an OpenDocument or binary workbook";
            return Err(Cause::unsupported(what, "save it as xlsx or CSV").into());
        }
        Ok(matches!(self.files, Files::Zip(..)) && has("xl/workbook.xml"))
    }

    /// The whole of a file.
    pub(super) fn read(
        &mut self,
        index: usize,
        memory: Allowance,
        progress: &Progress,
    ) -> Result<Vec<u8>> {
        match &mut self.files {
            Files::Zip(zip, places) => {
                let (file, limit) = open_within_limit(zip, places[index], self.outermost)?;
                stream::unpack(file, ZIP, |_| limit, memory, progress)
            }
            Files::Tar(files) => {
                memory.admit(files[index].len())?;
                Ok(files[index].to_vec())
            }
        }
    }

    /// Every file, if all of them together are within the limits.
    pub(super) fn read_all(&mut self, memory: Allowance, progress: &Progress) -> Result<Parts> {
        let limit = limits::unpacked_bytes(self.outermost as u64);
        let mut parts = Parts::new();
        let mut total = 0;
        for index in 0..self.names.len() {
            let bytes = self.read(index, memory.holding(total), progress)?;
            total += bytes.len();
            if total as u64 > limit {
                return Err(Cause::UnpacksTooLarge(limit).into());
            }
            parts.push((self.names[index].clone(), bytes));
        }
        Ok(parts)
    }

    /// Unpacks every file of a zip archive without keeping it, to prove it whole and within the limit.
    /// Returns the size of the files that are no sheets.
    pub(super) fn check_all(&mut self, progress: &Progress) -> Result<usize> {
        let Files::Zip(zip, places) = &mut self.files else { return Ok(0) };
        let limit = limits::unpacked_bytes(self.outermost as u64);
        let mut total = 0;
        let mut beside_sheets = 0;
        for (name, &place) in self.names.iter().zip(places.iter()) {
            let (file, own_limit) = open_within_limit(zip, place, self.outermost)?;
            let size = stream::count(file, ZIP, own_limit.min(limit - total), progress)?;
            total += size;
            if !name.contains("worksheets/") {
                beside_sheets += size as usize;
            }
        }
        Ok(beside_sheets)
    }

    /// At most `length` bytes from the start of a file.
    pub(super) fn peek(&mut self, index: usize, length: usize) -> Result<Vec<u8>> {
        match &mut self.files {
            Files::Zip(zip, places) => {
                let mut start = Vec::new();
                let file = open(zip, places[index])?;
                file.take(length as u64)
                    .read_to_end(&mut start)
                    .map_err(|it| Cause::damaged(ZIP, it))?;
                Ok(start)
            }
            Files::Tar(files) => Ok(files[index][..length.min(files[index].len())].to_vec()),
        }
    }
}

/// A file of a zip archive, and the most that it may unpack to.
fn open_within_limit<'z, 'a>(
    zip: &'z mut ZipArchive<Cursor<&'a [u8]>>,
    place: usize,
    outermost: usize,
) -> Result<(ZipFile<'z, Cursor<&'a [u8]>>, u64)> {
    let file = open(zip, place)?;
    let limit = limits::unpacked_bytes(file.compressed_size().min(outermost as u64));
    if file.size() > limit {
        return Err(Cause::UnpacksTooLarge(limit).into());
    }
    Ok((file, limit))
}

/// The oldest tar files have no magic number, but every header has a checksum.
pub(super) fn is_tar(bytes: &[u8]) -> bool {
    /// Where a header has its checksum, which is computed with spaces in this place.
    const CHECKSUM: std::ops::Range<usize> = 148..156;
    let Some(block) = bytes.get(..TAR_BLOCK).filter(|block| block.contains(&0)) else {
        return bytes.get(257..263) == Some(b"ustar\0");
    };
    let counted = |(at, &byte)| u32::from(if CHECKSUM.contains(&at) { b' ' } else { byte });
    let sum: u32 = block.iter().enumerate().map(counted).sum();
    tar::Header::from_byte_slice(block).cksum().is_ok_and(|stored| stored == sum)
}

/// A file of a zip archive, unless it has a password or a compression that we lack.
fn open<'z, 'a>(
    zip: &'z mut ZipArchive<Cursor<&'a [u8]>>,
    place: usize,
) -> Result<ZipFile<'z, Cursor<&'a [u8]>>> {
    const READ: [CompressionMethod; 3] =
        [CompressionMethod::STORE, CompressionMethod::DEFLATE, CompressionMethod::BZIP2];
    let raw = zip.by_index_raw(place).map_err(zip_fault)?;
    let lacked = match raw.compression() {
        _ if raw.encrypted() => Some("a password"),
        method if READ.contains(&method) => None,
        CompressionMethod::LZMA => Some("LZMA compression"),
        CompressionMethod::DEFLATE64 => Some("Deflate64 compression"),
        CompressionMethod::XZ => Some("xz compression"),
        CompressionMethod::ZSTD => Some("Zstandard compression"),
        _ => Some("an unusual compression"),
    };
    drop(raw);
    match lacked {
        Some(it) => {
            Err(Cause::unsupported(&format!("a zip archive with {it}"), "unpack it first").into())
        }
        None => Ok(zip.by_index(place).map_err(zip_fault)?),
    }
}

fn zip_fault(error: ZipError) -> Cause {
    match error {
        ZipError::UnsupportedArchive(_) => {
            Cause::unsupported("an unusual kind of zip archive", "unpack it first")
        }
        _ => Cause::damaged(ZIP, error),
    }
}
