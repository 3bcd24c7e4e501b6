//! Every form of a matrix holds the same entries in the same order.

use serde_json::json;

use crate::sandbox::{Sandbox, assert_near, column};

const HITTING: &str = "matrix kite.txt --measure hitting --nodes d,a,d --nodes c";
const ENTRIES: [f64; 9] = [0.0, 1.0, 3.0, 6.0, 0.0, 2.0, 4.0, 1.5, 0.0];

fn assert_entries(entries: impl Iterator<Item = f64>) {
    let entries: Vec<_> = entries.collect();
    assert_eq!(entries.len(), ENTRIES.len());
    entries.into_iter().zip(ENTRIES).for_each(|(entry, exact)| assert_near(&entry.into(), exact));
}

#[test]
fn json_csv_and_the_table_run_from_row_to_column() {
    let sandbox = Sandbox::new();
    let matrix = sandbox.json(HITTING);
    assert_eq!(matrix["ids"], json!(["d", "a", "c"]));
    let rows: Vec<Vec<f64>> = serde_json::from_value(matrix["rows"].clone()).unwrap();
    assert_entries(rows.into_iter().flatten());
    for form in ["", " --csv"] {
        let text = sandbox.text(&format!("{HITTING}{form}"));
        assert_entries(text.split([' ', ',', '\n']).filter_map(|cell| cell.parse().ok()));
    }
}

#[test]
fn npy_has_an_aligned_header_and_little_endian_doubles() {
    let sandbox = Sandbox::new();
    sandbox.text(&format!("{HITTING} -o times.NPY"));
    let file = sandbox.read("times.NPY");
    let (header, entries) = file.split_at(128);
    assert_eq!(header[..10], *b"\x93NUMPY\x01\x00\x76\x00");
    let literal = "{'descr': '<f8', 'fortran_order': False, 'shape': (3, 3), }";
    assert_eq!(header[10..], *format!("{literal:117}\n").as_bytes());
    assert_entries(entries.chunks(8).map(|bytes| f64::from_le_bytes(bytes.try_into().unwrap())));
}

#[test]
fn an_order_applies_to_all_nodes_or_to_those_named() {
    let sandbox = Sandbox::new();
    let ranking = column(&sandbox.json("rank @example")["nodes"], "id");
    assert_eq!(sandbox.json("matrix @example --order rank")["ids"], json!(ranking));
    assert_eq!(sandbox.json("matrix kite.txt --nodes d,b --order id")["ids"], json!(["b", "d"]));
}

/// The width and the pixels of a PNG.
fn decode(file: Vec<u8>) -> (usize, Vec<[u8; 3]>) {
    let mut reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut bytes).unwrap().width;
    (width as usize, bytes.as_chunks().0.to_vec())
}

#[test]
fn a_png_puts_the_longest_time_in_its_row_and_column() {
    const GREY: [u8; 3] = [0xbb; 3];
    const BRIGHTEST: [u8; 3] = [253, 231, 37];
    let sandbox = Sandbox::new();
    sandbox.text("matrix kite.txt --measure hitting --nodes a,d -o times.png");
    let (width, pixels) = decode(sandbox.read("times.png"));
    let bright = pixels.iter().position(|&pixel| pixel == BRIGHTEST).unwrap();
    // From a to d is the top right cell: the zero from a to a lies to its left, and that from d to d below.
    assert_eq!(pixels[bright - 1], GREY);
    let cell = pixels[bright..].iter().take_while(|&&pixel| pixel == BRIGHTEST).count();
    assert_eq!(pixels[bright + cell * width], GREY);
}

#[test]
fn every_measure_has_a_picture_at_every_size() {
    let sandbox = Sandbox::new();
    sandbox.text("generate ws -n 1101 --neighbors 2 --rewire 0.01 -o large.txt");
    let measures =
        "resistance commute hitting affinity laplacian pseudoinverse normalized-laplacian";
    for measure in measures.split(' ') {
        for graph in ["kite.txt --nodes a", "large.txt --undirected --order id"] {
            sandbox.text(&format!("matrix {graph} --measure {measure} -o map.png"));
            assert!(decode(sandbox.read("map.png")).0 < 1400);
        }
    }
    sandbox.text("matrix @example -o map.svg");
    assert!(String::from_utf8(sandbox.read("map.svg")).unwrap().contains("data:image/png;base64,"));
}
