//! The terminal: taking it over, drawing on it, and giving it back whatever happens.

mod clipboard;
mod events;
mod painter;
mod window;

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{panic, thread};

use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::style::{Attribute, SetAttribute};
use crossterm::terminal::{
    self, DisableLineWrap, EnableLineWrap, EnterAlternateScreen, LeaveAlternateScreen,
};
use crossterm::{cursor, execute};
use ratatui::buffer::Buffer;

pub(super) use events::{die_by, listen};
use painter::Painter;
pub(super) use window::size;

use super::multiplexer::GnuScreen;
use crate::process;

/// Whether the terminal is ours. It is global because the panic hook is.
static TAKEN: AtomicBool = AtomicBool::new(false);

/// The terminal in raw mode on its alternate screen, until this is dropped.
pub(super) struct Terminal {
    painter: Painter,
}

impl Terminal {
    pub(super) fn open() -> io::Result<Self> {
        restore_on_panic();
        process::before_out_of_memory_exit(restore);
        let mut terminal = Self { painter: Painter::default() };
        terminal.take()?;
        Ok(terminal)
    }

    fn take(&mut self) -> io::Result<()> {
        TAKEN.store(true, Ordering::SeqCst);
        terminal::enable_raw_mode()?;
        self.repaint();
        execute!(io::stdout(), EnterAlternateScreen, DisableLineWrap, cursor::Hide)?;
        // The old Windows console has no such mode, and pastes arrive there as keys.
        let _ = execute!(io::stdout(), EnableBracketedPaste);
        Ok(())
    }

    /// Makes the next frame a whole one.
    pub(super) fn repaint(&mut self) {
        self.painter = Painter::default();
    }

    /// Sends what differs from the last frame in one write, and nothing if nothing does.
    pub(super) fn draw(&mut self, frame: Buffer) -> io::Result<()> {
        send(&self.painter.paint(frame))
    }

    /// Asks the terminal, by OSC 52, to put `text` on the clipboard of the machine that it runs on.
    pub(super) fn copy(&mut self, text: &str) -> io::Result<()> {
        let screen = GnuScreen::detect(|name| std::env::var(name).ok());
        if screen == GnuScreen::Possible {
            // If it is screen after all, it prints a part of the sequence.
            self.repaint();
        }
        send(&clipboard::sequence(text, screen))
    }

    /// Gives the terminal back and stops, until the shell continues us. False if there is no shell.
    pub(super) fn suspend(&mut self) -> io::Result<bool> {
        restore();
        let stopped = events::stop();
        self.take().map(|()| stopped)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        restore();
    }
}

/// Writes to the terminal, unless a thread that ran out of memory has just given it back. Nothing
/// is allocated under the lock, which that thread would need.
fn send(bytes: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    if TAKEN.load(Ordering::SeqCst) {
        out.write_all(bytes.as_bytes())?;
    }
    out.flush()
}

/// The one clean-up, for every way out. It allocates nothing. The terminal may be dead, so its
/// errors are ignored.
fn restore() {
    if TAKEN.swap(false, Ordering::SeqCst) {
        let plain = SetAttribute(Attribute::Reset);
        let _ = execute!(io::stdout(), DisableBracketedPaste);
        let _ = execute!(io::stdout(), plain, EnableLineWrap, LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
    }
}

/// A panic on this thread gives the terminal back before it is reported. One on another thread is
/// caught there and shown in the explorer, so it must neither print nor touch the terminal.
fn restore_on_panic() {
    let owner = thread::current().id();
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if thread::current().id() == owner {
            restore();
            report(panic);
        }
    }));
}
