//! The bytes that put text on the clipboard of the user's own machine: the OSC 52 sequence.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::explorer::multiplexer::GnuScreen;

const OSC_52: &str = "\x1b]52;c;";
/// Ends a control string.
const TERMINATOR: &str = "\x1b\\";
/// The bytes in each piece that goes through GNU screen. It ends a control string after 768 bytes,
/// or 256 before version 4.2, and prints the rest as text.
const PIECE_BYTES: usize = 240;

pub(super) fn sequence(text: &str, screen: GnuScreen) -> String {
    let encoded = STANDARD.encode(text);
    let direct = format!("{OSC_52}{encoded}{TERMINATOR}");
    match screen {
        GnuScreen::Absent => direct,
        GnuScreen::Present => through_screen(&encoded),
        // Whatever is there obeys one of the two. Others read the first as an empty copy.
        GnuScreen::Possible => through_screen(&encoded) + &direct,
    }
}

/// GNU screen ignores OSC 52, but passes on whatever a device control string holds. So the
/// sequence goes in short pieces, which the terminal outside receives as one.
fn through_screen(encoded: &str) -> String {
    let starts = (0..encoded.len()).step_by(PIECE_BYTES);
    let pieces = starts.map(|start| &encoded[start..encoded.len().min(start + PIECE_BYTES)]);
    // It ends in a bell, because screen would take the usual terminator for that of the piece.
    let pieces = [OSC_52].into_iter().chain(pieces).chain(["\x07"]);
    pieces.map(|piece| format!("\x1bP{piece}{TERMINATOR}")).collect()
}
