//! Holds the source to the two tables of layers on the architecture page.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use crate::imports::{ModulePath, paths_in};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A row of a table: the name in its first column, and the names in its last.
struct Layer {
    name: String,
    listed: Vec<String>,
}

/// The table whose first heading is `heading`.
fn table(heading: &str) -> Vec<Layer> {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let lines = page.lines().skip_while(|line| !line.starts_with(&format!("| {heading} |")));
    let quoted =
        |cell: &str| cell.split('`').skip(1).step_by(2).map(String::from).collect::<Vec<_>>();
    let layer = |line: &str| {
        let cells: Vec<_> = line.split('|').collect();
        Layer { name: quoted(cells[1]).remove(0), listed: quoted(cells[3]) }
    };
    lines.skip(2).take_while(|line| !line.is_empty()).map(layer).collect()
}

/// Each source file under `path`, which is `module`, with the paths that it names.
fn modules(path: &Path, module: &[String]) -> Vec<(ModulePath, Vec<ModulePath>)> {
    let mut found = Vec::new();
    for path in path.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let inner = [module, &[name.into()]].concat();
        if path.is_dir() {
            found.extend(modules(&path, &inner));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let module = if name == "mod" { module.to_vec() } else { inner };
            let paths = paths_in(&fs::read_to_string(&path).unwrap(), &module);
            found.push((module, paths));
        }
    }
    found
}

#[test]
fn each_folder_uses_only_those_that_its_row_names() {
    let (layers, source) = (table("folder"), Path::new(ROOT).join("src"));
    let names: Vec<&str> = layers.iter().map(|layer| &*layer.name).collect();
    let folders = source.read_dir().unwrap().flatten().filter(|entry| entry.path().is_dir());
    let folders: BTreeSet<_> = folders.map(|it| it.file_name().into_string().unwrap()).collect();
    assert_eq!(folders, layers.iter().map(|layer| layer.name.clone()).collect());

    for (place, Layer { name, listed }) in layers.iter().enumerate() {
        assert!(
            listed.iter().all(|used| names[..place].contains(&&**used)),
            "{name} lists a later row"
        );
        let mut files = modules(&source.join(name), std::slice::from_ref(name));
        // The options' test opens a graph with each of them.
        files.retain(|(module, _)| module[..] != ["options", "tests"]);
        for (module, paths) in files {
            for used in paths.iter().filter_map(|path| path.first()) {
                // `lib.rs` exports items of every layer, so a path through it could hide any import.
                let is_export = used.starts_with(char::is_uppercase);
                let is_allowed = if is_export {
                    name == "api" || listed.iter().any(|it| it == "api")
                } else {
                    used == name || listed.contains(used) || !folders.contains(used)
                };
                assert!(is_allowed, "{} uses {used}", module.join("::"));
            }
        }
    }
}

#[test]
fn each_file_of_the_explorer_uses_only_those_before_it() {
    let explorer = vec!["explorer".to_owned()];
    // A folder's `mod.rs` comes after its other files.
    let mut order: Vec<ModulePath> = Vec::new();
    for Layer { name, mut listed } in table("part") {
        let part = [&explorer[..], &[name]].concat();
        if listed == ["*"] {
            // Any order will do for files that do not use one another.
            let folder = Path::new(ROOT).join("src").join(part.join("/"));
            let files = modules(&folder, &part).into_iter().map(|(module, _)| module);
            listed = files.filter_map(|module| module.get(2).cloned()).collect();
        }
        order.extend(listed.into_iter().map(|file| [&part[..], &[file]].concat()));
        order.push(part);
    }
    order.push(explorer.clone());

    let mut files = modules(&Path::new(ROOT).join("src/explorer"), &explorer);
    files.retain(|(module, _)| module.get(1).is_none_or(|part| part != "tests"));
    let found: BTreeSet<_> = files.iter().map(|(module, _)| module).collect();
    let strays: Vec<_> = found.symmetric_difference(&order.iter().collect()).copied().collect();
    assert!(strays.is_empty(), "not in both the table and the source: {strays:?}");

    // The first module in the order that a path lies in is the innermost.
    let place = |path: &ModulePath| order.iter().position(|module| path.starts_with(module));
    for (module, paths) in &files {
        for path in paths {
            assert!(place(path) <= place(module), "{} uses {}", module.join("::"), path.join("::"));
        }
    }
}

#[test]
fn no_file_of_input_imports_one_that_leads_back_to_it() {
    let input = vec!["input".to_owned()];
    let mut files = modules(&Path::new(ROOT).join("src/input"), &input);
    files.retain(|(module, _)| module.get(1).is_none_or(|part| part != "tests"));
    let all: Vec<ModulePath> = files.iter().map(|(module, _)| module.clone()).collect();
    // A path lies in the innermost module that it starts with, and a `mod.rs` uses its folder's files.
    let file_of =
        |path: &ModulePath| all.iter().filter(|it| path.starts_with(it)).max_by_key(|it| it.len());
    let mut uses: BTreeMap<&ModulePath, BTreeSet<&ModulePath>> = BTreeMap::new();
    for (module, paths) in &files {
        let children = all.iter().filter(|it| it.starts_with(module));
        let used = paths.iter().filter_map(file_of).chain(children);
        uses.insert(module, used.filter(|&it| it != module).collect());
    }
    // Take away the files that use none of the rest. Only a circle and its users can remain.
    while let Some(&leaf) =
        uses.keys().find(|&it| uses[it].iter().all(|used| !uses.contains_key(used)))
    {
        uses.remove(leaf);
    }
    let remaining: Vec<String> = uses.keys().map(|module| module.join("::")).collect();
    assert!(remaining.is_empty(), "these are in a circle of imports, or use one: {remaining:?}");
}
