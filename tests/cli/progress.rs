//! Long work on a terminal shows a bar, and Ctrl-C takes it away.

use std::io::{Read, Write};

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

#[test]
fn ctrl_c_stops_long_work_and_erases_its_bar() {
    let terminal = native_pty_system().openpty(PtySize::default()).unwrap();
    let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_ohmscope"));
    command.args("select @example -k 40 --strategy optimum --time-limit 120".split(' '));
    command.env("TERM", "xterm");
    let mut child = terminal.slave.spawn_command(command).unwrap();
    drop(terminal.slave);
    let mut output = terminal.master.try_clone_reader().unwrap();
    let mut keyboard = terminal.master.take_writer().unwrap();

    let (mut screen, mut bytes) = (vt100::Parser::default(), [0; 4096]);
    let has_bar = |screen: &vt100::Parser| screen.screen().contents().contains("% Searching");
    while !has_bar(&screen) {
        let count = output.read(&mut bytes).unwrap();
        assert!(count > 0, "no bar was shown: {}", screen.screen().contents());
        screen.process(&bytes[..count]);
    }
    keyboard.write_all(b"\x03").unwrap();
    while let Ok(count @ 1..) = output.read(&mut bytes) {
        screen.process(&bytes[..count]);
    }
    assert!(child.wait().unwrap().signal().is_some());
    assert!(!has_bar(&screen), "{}", screen.screen().contents());
}
