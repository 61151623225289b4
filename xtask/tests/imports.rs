//! No crate has a circle of imports among the modules of one folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A module's path from its crate's root.
type Module = Vec<String>;

/// Each module's code, without comments.
type Sources = BTreeMap<Module, String>;

fn read(directory: &Path, parent: &Module, sources: &mut Sources) {
    for entry in fs::read_dir(directory).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let is_root = ["lib", "mod"].contains(&name.as_str());
        let module = if is_root { parent.clone() } else { [parent.clone(), vec![name]].concat() };
        if path.is_dir() {
            read(&path, &module, sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(path).unwrap();
            let code = text.lines().take_while(|line| *line != "#[cfg(test)]");
            let code = code.filter(|line| !line.trim_start().starts_with("//"));
            sources.insert(module, code.collect::<Vec<_>>().join(" "));
        }
    }
}

/// The paths at the start of `text`, such as `a::b` and `a::c` for `a::{b, c}`.
fn paths(text: &str) -> Vec<Module> {
    let text = text.trim_start();
    if let Some(list) = text.strip_prefix('{') {
        let (mut depth, mut found) = (0, paths(list));
        for (i, character) in list.char_indices() {
            match character {
                '{' => depth += 1,
                '}' if depth == 0 => break,
                '}' => depth -= 1,
                ',' if depth == 0 => found.extend(paths(&list[i + 1..])),
                _ => {}
            }
        }
        return found;
    }
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
    let tails = text[end..].strip_prefix("::").map_or(vec![Vec::new()], paths);
    tails.into_iter().map(|tail| [vec![text[..end].to_owned()], tail].concat()).collect()
}

/// The module that defines what `path` names in `module`, through any re-exports.
fn resolve(sources: &Sources, module: &[String], path: &[String]) -> Module {
    let Some((first, rest)) = path.split_first() else { return module.to_vec() };
    let child = [module, &path[..1]].concat();
    match first.as_str() {
        "crate" => resolve(sources, &[], rest),
        // The empty name follows the last comma of a list.
        "self" | "" => resolve(sources, module, rest),
        "super" => resolve(sources, &module[..module.len() - 1], rest),
        _ if sources.contains_key(&child) => resolve(sources, &child, rest),
        _ => {
            let mut imports = sources[module].split("use ").skip(1).flat_map(paths);
            let import = imports.find(|import| import.len() > 1 && import.last() == Some(first));
            import.map_or(module.to_vec(), |import| resolve(sources, module, &import))
        }
    }
}

/// Which modules use which of their siblings. A folder counts with all that is in it. A crate's
/// error type may name the types that return it, so its imports do not count.
fn edges(sources: &Sources, doors: &[Module]) -> BTreeSet<(Module, Module)> {
    let mut edges = BTreeSet::new();
    let counts = |module: &Module| !doors.contains(module) && *module != ["error"];
    for (from, code) in sources.iter().filter(|(module, _)| counts(module)) {
        let starts = ["crate::", "super::"].map(|root| code.match_indices(root));
        let starts = starts.into_iter().flatten().filter(|&(at, _)| !code[..at].ends_with(':'));
        for path in starts.flat_map(|(at, _)| paths(&code[at..])) {
            let to = resolve(sources, from, &path);
            if let Some(fork) = from.iter().zip(&to).position(|(a, b)| a != b) {
                edges.insert((from[..=fork].to_vec(), to[..=fork].to_vec()));
            }
        }
    }
    edges
}

/// The edges that lie on circles, or between them.
fn circles(mut edges: BTreeSet<(Module, Module)>) -> Vec<String> {
    loop {
        let before = edges.clone();
        edges.retain(|(from, to)| {
            before.iter().any(|edge| edge.0 == *to) && before.iter().any(|edge| edge.1 == *from)
        });
        if edges == before {
            let show = |(from, to): (Module, Module)| from.join("::") + " → " + &to.join("::");
            return edges.into_iter().map(show).collect();
        }
    }
}

fn crate_sources(directory: &Path) -> Sources {
    let mut sources = Sources::new();
    read(&directory.join("src"), &Vec::new(), &mut sources);
    sources
}

/// The file with the provided methods of `lowdisc::Space`, which lead to the layers above.
fn doors() -> [Module; 1] {
    [vec!["space".to_owned()]]
}

#[test]
fn imports_make_no_circle() {
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates")).unwrap() {
        let directory = entry.unwrap().path();
        let doors = if directory.ends_with("lowdisc") { &doors()[..] } else { &[] };
        found.insert(directory.clone(), circles(edges(&crate_sources(&directory), doors)));
    }
    found.retain(|_, circles| !circles.is_empty());
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn the_folders_of_lowdisc_use_only_those_before_them() {
    let sources = crate_sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates/lowdisc"));
    let height = |module: &Module| {
        ["source", "space", "sets", "evaluate", "integrate"]
            .iter()
            .position(|folder| module[0] == *folder)
    };
    let upward = |doors| edges(&sources, doors).iter().any(|(from, to)| height(from) < height(to));
    let doors = doors();
    assert!(!upward(&doors));
    // The doors themselves do lead upward, which shows that both tests can fail.
    assert!(upward(&[]) && !circles(edges(&sources, &[])).is_empty());
}
