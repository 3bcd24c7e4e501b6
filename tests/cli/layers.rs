//! Holds the source to the table of layers on the architecture page.

use std::path::Path;

fn source_under(path: &Path) -> String {
    match path.read_dir() {
        Ok(entries) => entries.map(|entry| source_under(&entry.unwrap().path())).collect(),
        Err(_) => std::fs::read_to_string(path).unwrap(),
    }
}

/// The modules named after each `crate::`, alone or in braces.
fn imports(source: &str) -> Vec<&str> {
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let paths = source.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap().split(',').collect(),
        None => vec![rest],
    });
    paths.filter_map(|path| path.trim_start().split(|letter| !is_word(letter)).next()).collect()
}

#[test]
fn imports_point_one_way() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = std::fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let table = page.lines().skip_while(|line| !line.starts_with("| folder")).skip(2);
    let rows: Vec<Vec<&str>> =
        table.take_while(|line| !line.is_empty()).map(|line| line.split('|').collect()).collect();
    let layers: Vec<&str> = rows.iter().map(|row| row[1].trim_matches([' ', '`'])).collect();
    let folders = root
        .join("src")
        .read_dir()
        .unwrap()
        .filter(|entry| entry.as_ref().unwrap().path().is_dir());
    assert_eq!(folders.count(), layers.len());

    for (place, (layer, row)) in layers.iter().zip(&rows).enumerate() {
        let source = source_under(&root.join("src").join(layer));
        for used in
            imports(&source).into_iter().filter(|used| used != layer && layers.contains(used))
        {
            assert!(
                row[3].contains(used) && layers[..place].contains(&used),
                "{layer} uses {used}"
            );
        }
    }
}
