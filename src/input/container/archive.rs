//! Zip and tar archives as one thing: a list of files that can be read.

use std::io::{Cursor, Read};

use zip::ZipArchive;
use zip::result::ZipError;

use super::stream;
use crate::input::error::{Cause, Result};
use crate::input::limits;
use crate::progress::Progress;

const ZIP: &str = "zip archive";
const TAR: &str = "tar archive";
const TAR_BLOCK: usize = 512;

pub(super) struct Archive<'a> {
    names: Vec<String>,
    files: Files<'a>,
}

enum Files<'a> {
    /// With the place of each file among the entries, which include folders.
    Zip(ZipArchive<Cursor<&'a [u8]>>, Vec<usize>),
    Tar(Vec<&'a [u8]>),
}

impl<'a> Archive<'a> {
    pub(super) fn zip(bytes: &'a [u8]) -> Result<Self> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(zip_fault)?;
        let (places, names) = (zip.file_names().enumerate())
            .map(|(place, name)| (place, name.map_or_else(|_| place.to_string(), String::from)))
            .filter(|(_, name)| !name.ends_with(['/', '\\']))
            .unzip();
        Ok(Self { names, files: Files::Zip(zip, places) })
    }

    pub(super) fn tar(bytes: &'a [u8]) -> Result<Self> {
        let damaged = |error| Cause::damaged(TAR, error);
        let (mut names, mut files, mut end) = (Vec::new(), Vec::new(), 0);
        let mut tar = tar::Archive::new(Cursor::new(bytes));
        for entry in tar.entries_with_seek().map_err(damaged)? {
            let entry = entry.map_err(damaged)?;
            let rest = bytes.get(entry.raw_file_position() as usize..).unwrap_or_default();
            let file = rest.get(..entry.size() as usize).ok_or(Cause::CutOff(TAR))?;
            end = bytes.len() - rest.len() + file.len().next_multiple_of(TAR_BLOCK);
            if entry.header().entry_type().is_file() {
                let name = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
                names.push(name.trim_start_matches("./").into());
                files.push(file);
            }
        }
        // Only the empty block at the end shows that no file is missing.
        if bytes.len() < end + TAR_BLOCK {
            return Err(Cause::CutOff(TAR).into());
        }
        Ok(Self { names, files: Files::Tar(files) })
    }

    pub(super) fn names(&self) -> &[String] {
        &self.names
    }

    /// Workbooks are zip archives too. Those of a kind that we cannot read are refused.
    pub(super) fn is_workbook(&self) -> Result<bool> {
        let has = |part: &str| self.names.iter().any(|name| name.eq_ignore_ascii_case(part));
        if has("xl/workbook.bin") || has("mimetype") && has("content.xml") {
            let what = "an OpenDocument or binary workbook".into();
            return Err(Cause::Unsupported { what, way_out: "save it as xlsx or CSV" }.into());
        }
        Ok(matches!(self.files, Files::Zip(..)) && has("xl/workbook.xml"))
    }

    /// The whole of a file. `outermost` is the size of the file that the user named.
    pub(super) fn read(
        &mut self,
        index: usize,
        outermost: usize,
        progress: &Progress,
    ) -> Result<Vec<u8>> {
        match &mut self.files {
            Files::Zip(zip, places) => {
                let file = zip.by_index(places[index]).map_err(zip_fault)?;
                let limit = limits::unpacked_bytes(file.compressed_size().min(outermost as u64));
                if file.size() > limit {
                    return Err(Cause::UnpacksTooLarge(limit).into());
                }
                stream::unpack(file, ZIP, |_| limit, progress)
            }
            Files::Tar(files) => Ok(files[index].to_vec()),
        }
    }

    /// At most `length` bytes from the start of a file.
    pub(super) fn peek(&mut self, index: usize, length: usize) -> Result<Vec<u8>> {
        match &mut self.files {
            Files::Zip(zip, places) => {
                let mut start = Vec::new();
                let file = zip.by_index(places[index]).map_err(zip_fault)?;
                file.take(length as u64)
                    .read_to_end(&mut start)
                    .map_err(|it| Cause::damaged(ZIP, it))?;
                Ok(start)
            }
            Files::Tar(files) => Ok(files[index][..length.min(files[index].len())].to_vec()),
        }
    }
}

/// Unpacks every part of a zip archive once, to prove it whole and within the limit, before a
/// reader that checks neither sees it.
pub(in crate::input) fn check_unpacked_size(bytes: &[u8], progress: &Progress) -> Result {
    let mut archive = Archive::zip(bytes)?;
    let (limit, mut total) = (limits::unpacked_bytes(bytes.len() as u64), 0);
    for index in 0..archive.names.len() {
        total += archive.read(index, bytes.len(), progress)?.len() as u64;
        if total > limit {
            return Err(Cause::UnpacksTooLarge(limit).into());
        }
    }
    Ok(())
}

/// The oldest tar files have no magic number, but every header has a checksum.
pub(super) fn is_tar(bytes: &[u8]) -> bool {
    const CHECKSUM: std::ops::Range<usize> = 148..156;
    let Some(block) = bytes.get(..TAR_BLOCK).filter(|block| block.contains(&0)) else {
        return bytes.get(257..263) == Some(b"ustar\0");
    };
    let counted = |(at, &byte)| u32::from(if CHECKSUM.contains(&at) { b' ' } else { byte });
    let sum: u32 = block.iter().enumerate().map(counted).sum();
    tar::Header::from_byte_slice(block).cksum().is_ok_and(|stored| stored == sum)
}

fn zip_fault(error: ZipError) -> Cause {
    match error {
        ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
            Cause::Unsupported {
                what: "a zip archive with a password or an unusual compression".into(),
                way_out: "unpack it first",
            }
        }
        _ => Cause::damaged(ZIP, error),
    }
}
