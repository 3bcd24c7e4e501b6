//! GNU screen, and terminals that measure some names differently from the explorer.

use base64::Engine;

use super::*;

/// What GNU screen sends on to the terminal outside: the insides of the device control strings.
fn passed_on_by_screen(received: &[u8]) -> String {
    let received = String::from_utf8_lossy(received);
    let pieces = received.split("\x1bP").skip(1).map(|rest| rest.split("\x1b\\").next().unwrap());
    pieces.inspect(|piece| assert!(piece.len() < 768, "screen would cut {piece:?}")).collect()
}

#[test]
fn in_gnu_screen_a_copy_goes_through_in_pieces_and_true_colour_is_not_assumed() {
    let in_screen = "TERM=screen STY=1.host";
    let over_ssh_from_screen_or_tmux = "TERM=screen-256color";
    for environment in [in_screen, over_ssh_from_screen_or_tmux] {
        let folder = TempDir::new().unwrap();
        let mut pty =
            Pty::run(folder.path(), &format!("{environment} COLORTERM=truecolor {EXPLORE}"));
        pty.shows("▀").press(&[PICK, PICK, COPY]).shows("Sent the selection");

        let passed = passed_on_by_screen(&pty.received);
        let encoded = passed.strip_prefix("\x1b]52;c;").unwrap().strip_suffix('\x07').unwrap();
        let copied = base64::engine::general_purpose::STANDARD.decode(encoded).unwrap();
        assert_eq!(serde_json::from_slice::<Value>(&copied).unwrap()["k"], 2);

        let received = String::from_utf8_lossy(&pty.received);
        let is_sent_directly = received.contains(&format!("\x1b]52;c;{encoded}"));
        assert_eq!(is_sent_directly, environment != in_screen);
        assert!(!received.contains("8;2;"), "true colour under {environment}");
    }
}

/// Like tmux, the emulator of these tests adds up the widths of a grapheme's characters.
#[test]
fn names_of_uncertain_width_leave_no_stale_pieces() {
    let awkward = ["चेन्नई", "ｶﾞｷﾞ", "👩‍👩‍👧", "👍🏽", "❤️", "🇮🇳", "東京", "x", "கொழும்பு", "y z"];
    let mut edges = "source,target,weight\n".to_owned();
    for (place, name) in awkward.iter().cycle().take(40).enumerate() {
        let name = name.repeat(1 + place / awkward.len());
        edges += &format!("hub,{name},{0}\n{name},hub,{0}\n", place + 1);
    }
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("names.csv"), edges).unwrap();
    let mut pty = Pty::run(folder.path(), r#"exec "$0" names.csv"#);
    pty.shows("rank 1 ");
    let quiet = Duration::from_millis(300);
    for (keys, rank) in [(DOWN.repeat(25), 26), (BOTTOM.into(), 41), (UP.repeat(30), 11)] {
        for key in keys.chars() {
            pty.press(&[&key.to_string()]).read(quiet);
        }
        pty.shows(&format!("rank {rank} "));
        pty.until("a screen that Ctrl-L does not change", |pty| {
            let cells = |pty: &mut Pty| {
                let rows = pty.settle(quiet).screen();
                rows.lines().map(|row| row.trim_end().to_owned()).collect::<Vec<_>>()
            };
            let (patched, is_finished) = (cells(pty), !pty.screen().contains("ing…"));
            if is_finished {
                pty.press(&[CTRL_L]).read(pty::PATIENCE);
                assert_eq!(patched, cells(pty));
            }
            is_finished
        });
    }
}
