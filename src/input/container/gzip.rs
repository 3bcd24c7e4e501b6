//! Gzip with any number of members, and with the zeros that some `tar` programs pad it with.

use std::io::{self, Read};

use flate2::bufread::GzDecoder;

pub(super) struct Members<'a>(GzDecoder<&'a [u8]>);

impl<'a> Members<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self(GzDecoder::new(bytes))
    }

    pub(super) fn unread(&self) -> &'a [u8] {
        self.0.get_ref()
    }
}

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let read = self.0.read(buffer)?;
            if read > 0 || buffer.is_empty() || self.unread().iter().all(|&byte| byte == 0) {
                return Ok(read);
            }
            *self = Self::new(self.unread());
        }
    }
}
