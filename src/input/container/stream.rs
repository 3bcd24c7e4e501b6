//! Reads a stream to its end, within a limit, with progress, and without aborting if memory runs out.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::compression::Refusal;
use crate::input::error::{Cause, Fault, Result};
use crate::input::limits;
use crate::input::memory::Allowance;
use crate::progress::Progress;

/// The most bytes read between two looks at the limit and at cancellation.
const STEP: usize = 1 << 20;
/// The first size of a buffer, which holds a small file whole.
const FIRST_STEP: usize = 1 << 14;

pub(in crate::input) fn read_file(path: &Path, progress: &Progress) -> Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    if size > limits::FILE_BYTES {
        return Err(Cause::TooLarge.into());
    }
    read_plain(file, size, progress)
}

pub(in crate::input) fn read_stdin(progress: &Progress) -> Result<Vec<u8>> {
    read_plain(io::stdin().lock(), 0, progress)
}

fn read_plain(reader: impl Read, size: u64, progress: &Progress) -> Result<Vec<u8>> {
    progress.begin("Reading the file", size)?;
    let mut bytes = Vec::new();
    // With one byte to spare, the end is found without growing the buffer.
    bytes.try_reserve_exact((size as usize).saturating_add(1)).map_err(|_| Cause::OutOfMemory)?;
    read_all(reader, bytes, Fault::from, progress, |_, bytes| match bytes.len() as u64 {
        0..=limits::FILE_BYTES => Ok(()),
        _ => Err(Cause::TooLarge.into()),
    })
}

/// Runs a decoder to its end. `limit` says how much it may have given by now.
pub(super) fn unpack<R: Read>(
    decoder: R,
    what: &'static str,
    limit: impl Fn(&R) -> u64,
    memory: Allowance,
    progress: &Progress,
) -> Result<Vec<u8>> {
    progress.begin("Unpacking", 0)?;
    read_all(
        decoder,
        Vec::new(),
        |error| explain(what, error),
        progress,
        |decoder, bytes| match limit(decoder) {
            limit if bytes.len() as u64 > limit => Err(Cause::UnpacksTooLarge(limit).into()),
            _ => memory.check_limit(bytes.len() + STEP),
        },
    )
}

/// Runs a decoder to its end without keeping what it gives, and returns the size of that.
pub(super) fn count(
    mut decoder: impl Read,
    what: &'static str,
    limit: u64,
    progress: &Progress,
) -> Result<u64> {
    let mut total = 0;
    loop {
        progress.check()?;
        let step = io::copy(&mut decoder.by_ref().take(STEP as u64), &mut io::sink());
        match step.map_err(|error| explain(what, error))? {
            0 => return Ok(total),
            read if total + read > limit => return Err(Cause::UnpacksTooLarge(limit).into()),
            read => total += read,
        }
    }
}

fn explain(what: &'static str, error: io::Error) -> Fault {
    match error.downcast::<Refusal>() {
        Ok(Refusal(fault)) => fault,
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Cause::CutOff(what).into(),
        Err(error) if error.kind() == io::ErrorKind::OutOfMemory => Cause::OutOfMemory.into(),
        Err(error) => Cause::damaged(what, error).into(),
    }
}

fn read_all<R: Read>(
    mut reader: R,
    mut bytes: Vec<u8>,
    explain: impl Fn(io::Error) -> Fault,
    progress: &Progress,
    check: impl Fn(&R, &[u8]) -> Result,
) -> Result<Vec<u8>> {
    loop {
        if bytes.len() == bytes.capacity() {
            let growth = FIRST_STEP.max(bytes.len() / 2);
            bytes.try_reserve_exact(growth).map_err(|_| Cause::OutOfMemory)?;
        }
        let step = STEP.min(bytes.capacity() - bytes.len());
        let read = reader.by_ref().take(step as u64).read_to_end(&mut bytes).map_err(&explain)?;
        check(&reader, &bytes)?;
        progress.advance(read as u64)?;
        if read < step {
            return Ok(bytes);
        }
    }
}
