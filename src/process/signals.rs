//! Which signals the process was started with set to be ignored.

/// Whether `signal` is ignored, as `nohup` and a script's `&` arrange. Such a signal must get no handler.
#[allow(unsafe_code)]
pub(crate) fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros are a valid `sigaction`. With no new action, the call changes nothing, and
    // only writes the current one to `current`.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut current) == 0
            && current.sa_sigaction == libc::SIG_IGN
    }
}
