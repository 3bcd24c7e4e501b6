//! The program's allocator. It is the system's, with two additions.
//!
//! - A failed allocation ends the program with a message, where Rust would abort.
//! - On Linux, large blocks are put in huge pages, which many systems give only on request. With
//!   them, a graph of a million nodes takes a sixth less time, which otherwise goes to page faults.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

use super::out_of_memory;

/// The allocator that `main.rs` installs. It is no part of the library's interface.
#[derive(Debug)]
pub struct Allocator;

// SAFETY: every call goes to the system's allocator as it came, and its result comes back unchanged.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        checked(unsafe { System.realloc(block, layout, bytes) }, bytes)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn checked(block: *mut u8, bytes: usize) -> *mut u8 {
    if block.is_null() {
        out_of_memory::exit();
    }
    ask_for_huge_pages(block, bytes);
    block
}

#[cfg(target_os = "linux")]
#[inline]
fn ask_for_huge_pages(block: *mut u8, bytes: usize) {
    /// A block of this many bytes holds a whole huge page of 2 MiB, wherever it starts.
    const LARGE_BYTES: usize = 4 << 20;

    if bytes < LARGE_BYTES {
        return;
    }
    // SAFETY: this only reads a number that the C library was given at the start. Unlike rustix's
    // `page_size`, it opens no file, and so cannot fail or panic where there is no /proc.
    let page_bytes = unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
    let Some(into_page) = block.addr().checked_rem(page_bytes) else { return };
    let first_page = block.wrapping_sub(into_page).cast();
    // SAFETY: these pages hold the block, and this advice changes neither what is in them nor who
    // may use them. A system that has no huge pages refuses it, which does no harm.
    unsafe { libc::madvise(first_page, into_page + bytes, libc::MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn ask_for_huge_pages(_: *mut u8, _: usize) {}
