//! The memory that reading takes, and the advice that it gives.

use std::io::{Cursor, Write};
use std::process::{Command, Output};

use crate::sandbox::Sandbox;

/// The rows of the matrices here. Their 810,000 arcs need over 50 MB.
const SIZE: usize = 900;

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn npy(description: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header =
        format!("{{'descr': '{description}', 'fortran_order': False, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

/// A folder of small files, each of which unpacks to a full matrix of ones.
fn with_packed_matrices() -> (Sandbox, [&'static str; 3]) {
    let sandbox = Sandbox::new();
    let ones = vec![1; SIZE * SIZE];
    let dense = zip(&[("arr_0.npy", &npy("|u1", &format!("({SIZE}, {SIZE})"), &ones))]);
    let one_block = zip(&[
        ("format.npy", &npy("|S3", "()", b"bsr")),
        ("shape.npy", &npy("<u2", "(2,)", &(SIZE as u16).to_le_bytes().repeat(2))),
        ("indptr.npy", &npy("|u1", "(2,)", &[0, 1])),
        ("indices.npy", &npy("|u1", "(1,)", &[0])),
        ("data.npy", &npy("|u1", &format!("(1, {SIZE}, {SIZE})"), &ones)),
    ]);
    let text = zip(&[("ones.txt", ("1 ".repeat(SIZE) + "\n").repeat(SIZE).as_bytes())]);
    let names = ["dense.npz", "sparse.npz", "text.zip"];
    for (name, bytes) in names.iter().zip([dense, one_block, text]) {
        assert!(bytes.len() < 20_000);
        std::fs::write(sandbox.path().join(name), bytes).unwrap();
    }
    (sandbox, names)
}

/// Runs a line of the shell, in which `$0` is the program.
fn shell(sandbox: &Sandbox, line: &str) -> Output {
    let mut shell = Command::new("sh");
    shell.args(["-c", line, env!("CARGO_BIN_EXE_ohmscope")]).current_dir(sandbox.path());
    shell.output().unwrap()
}

#[test]
fn a_small_file_that_unpacks_to_a_large_matrix_is_refused_before_it_takes_the_memory() {
    let (sandbox, names) = with_packed_matrices();
    for name in names {
        sandbox.fails(&format!("summary {name} --memory-limit 35MB"), 1, "what it unpacks to");
    }
}

#[test]
fn under_any_limit_on_addresses_such_a_file_is_read_or_refused() {
    let (sandbox, names) = with_packed_matrices();
    for name in names {
        // A node that is not there ends the run as soon as the graph has been read.
        let is_read = (60..400).step_by(15).any(|megabytes| {
            let line =
                format!("ulimit -v {megabytes}000; exec \"$0\" near {name} absent --threads 1");
            let output = shell(&sandbox, &line);
            let said = String::from_utf8_lossy(&output.stderr);
            // Below the size of the program itself, the system cannot even start it.
            let is_started = output.status.code() != Some(127);
            assert!(
                !is_started || output.status.code() == Some(1),
                "{line}: {:?} {said}",
                output.status
            );
            assert!(
                !is_started || said.contains("memory") || said.contains("absent"),
                "{line}: {said}"
            );
            said.contains("absent")
        });
        assert!(is_read, "{name}");
    }
}

#[test]
fn advice_that_names_a_column_can_be_pasted_into_a_shell() {
    let sandbox = Sandbox::new();
    let name = "$(touch ran) `touch ran` it's";
    sandbox.write("links.csv", &format!("from,to,{name}\na,b,2\nb,a,3\n"));
    sandbox.write("keys.csv", &format!("id,{name}\n1,a\n2,b\n"));
    sandbox.write("names.csv", &format!("id,{name}\na,x\nb,x\n"));
    let id = format!("--id '{}'", name.replace('\'', r"'\''"));
    for (command, mistake, flag, end, result) in [
        ("summary links.csv", "", "--weight", " to use", "weights from"),
        ("summary kite.txt --node-table keys.csv", "", "--node-key", " to match", "2 of 4 nodes"),
        ("summary kite.txt --node-table names.csv", &id, "--label", " in place of", "the labels"),
    ] {
        let said = shell(&sandbox, &format!("\"$0\" {command} {mistake}")).stderr;
        let said = String::from_utf8(said).unwrap();
        let advice = &said[said.find(flag).unwrap_or_else(|| panic!("{said}"))..];
        let advice = &advice[..advice.find(end).unwrap_or_else(|| panic!("{said}"))];
        let followed = shell(&sandbox, &format!("\"$0\" {command} {advice}"));
        let said = String::from_utf8(followed.stderr).unwrap();
        assert!(followed.status.success() && said.contains(result), "{advice}: {said}");
        assert!(!sandbox.files().contains(&"ran".to_owned()), "{advice}");
    }
}
