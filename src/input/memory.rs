//! Keeps reading within the memory that there is. A failed allocation aborts the process, so a reader
//! asks before it grows, and a file that is too large is refused with a message.

use super::error::{Cause, Result};
use crate::options::ReadOptions;

/// The user's limit is applied to reading only past this many times the size of the file. Ordinary
/// files take up to about 50 times. They are read in full, so that a refusal can then say how much
/// the whole job needs.
const USUAL_EXPANSION: u64 = 100;
/// Nor is it applied below this many bytes, which is little beside what any job needs.
const ALWAYS_GRANTED: u64 = 32 << 20;
/// Memory is asked for again when the need has grown by an eighth, or at first by this many bytes.
const SMALLEST_STEP: usize = 1 << 18;

/// What a reader may take.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Allowance {
    /// The user's limit in bytes, if there is one.
    limit: Option<u64>,
    /// The bytes that may be taken whatever the limit is.
    granted: u64,
    /// The bytes that earlier steps still hold.
    held: u64,
}

impl Allowance {
    /// For a file of `size` bytes, which is in memory.
    pub(super) fn for_file(size: usize, options: &ReadOptions) -> Self {
        let granted = (size as u64).saturating_mul(USUAL_EXPANSION).max(ALWAYS_GRANTED);
        Self { limit: options.memory_limit, granted, held: size as u64 }
    }

    /// What is left while `bytes` more are held.
    pub(super) fn holding(self, bytes: usize) -> Self {
        Self { held: self.held + bytes as u64, ..self }
    }

    /// Fails if `bytes` are past the user's limit.
    pub(super) fn check_limit(self, bytes: usize) -> Result {
        match self.limit {
            Some(limit) if self.held + bytes as u64 > limit.max(self.granted) => {
                Err(Cause::PastMemoryLimit(limit).into())
            }
            _ => Ok(()),
        }
    }

    /// Fails unless `bytes` are within the limit, and the system would give them now.
    pub(super) fn admit(self, bytes: usize) -> Result {
        self.check_limit(bytes)?;
        check_available(bytes)
    }
}

/// An estimate of the memory that loading will take, which is checked as it grows.
pub(super) struct Need {
    allowance: Allowance,
    bytes: usize,
    /// The need up to which the memory is known to be there.
    admitted: usize,
    is_refused: bool,
}

impl Need {
    pub(super) fn within(allowance: Allowance) -> Self {
        Self { allowance, bytes: 0, admitted: SMALLEST_STEP, is_refused: false }
    }

    /// Adds to the need, and says whether there is memory for it. If not, the caller drops what it was
    /// about to store, and the next [`check`](Self::check) fails.
    #[inline]
    pub(super) fn grow(&mut self, bytes: usize) -> bool {
        self.bytes += bytes;
        self.bytes <= self.admitted || self.ask_for_more()
    }

    #[cold]
    fn ask_for_more(&mut self) -> bool {
        if !self.is_refused {
            self.admitted = self.bytes + (self.bytes / 8).max(SMALLEST_STEP);
            self.is_refused = self.allowance.admit(self.admitted).is_err();
        }
        if self.is_refused {
            // Whatever is added from now on is past what was asked for.
            self.bytes = self.admitted;
        }
        !self.is_refused
    }

    /// Fails if the need has been refused.
    #[inline]
    pub(super) fn check(&self) -> Result {
        if !self.is_refused {
            return Ok(());
        }
        self.allowance.check_limit(self.admitted)?;
        Err(Cause::OutOfMemory.into())
    }
}

/// Fails unless the system would give `bytes` now. The trial touches no page, so it takes no time.
pub(super) fn check_available(bytes: usize) -> Result {
    let mut trial = Vec::<u8>::new();
    trial.try_reserve_exact(bytes).map_err(|_| Cause::OutOfMemory)?;
    // Otherwise the compiler may leave out an allocation that is never used.
    std::hint::black_box(&mut trial);
    Ok(())
}

/// Adds to a list that may be many times the size of its file.
pub(super) fn try_push<T>(list: &mut Vec<T>, item: T) -> Result {
    list.try_reserve(1).map_err(|_| Cause::OutOfMemory)?;
    list.push(item);
    Ok(())
}
