//! The shape of `src/`: folders import one way, and nothing imports in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::support::sandbox::project_path;

/// Each may use those before it, and no other.
const FOLDERS: &[&str] = &[
    "sys",
    "text",
    "source",
    "pattern",
    "diagnostic",
    "syntax",
    "env",
    "history",
    "keymap",
    "line_editor",
    "expand",
    "utilities",
    "exec",
    "builtins",
    "tools",
    "interactive",
    "request",
    "lang",
    "cli",
    "fuzzing",
];

/// Names that were joined by `::`.
type RustPath = Vec<String>;

/// Every path that a file mentions, by the file's module.
struct Modules(BTreeMap<RustPath, Vec<RustPath>>);

impl Modules {
    fn read() -> Self {
        let mut modules = BTreeMap::new();
        for (name, text) in sources() {
            let module: RustPath = (name.trim_end_matches(".rs").split('/'))
                .filter(|&part| part != "mod")
                .map(String::from)
                .collect();
            if !["lib", "main", "tests"].contains(&&**module.last().unwrap()) {
                modules.insert(module, paths_in(text.parse().unwrap(), &[]));
            }
        }
        Self(modules)
    }

    /// The module that defines what `path` names in `user`, past any `use`.
    fn resolve(&self, user: &[String], path: &[String]) -> RustPath {
        let mut module = user.to_vec();
        for (index, name) in path.iter().enumerate() {
            let child = [&module[..], std::slice::from_ref(name)].concat();
            match &**name {
                "crate" => module.clear(),
                "super" => _ = module.pop(),
                "self" => {}
                _ if self.0.contains_key(&child) => module = child,
                _ if index == 0 => break,
                _ => {
                    let mut known = self.0.get(&module).into_iter().flatten();
                    let origin = known.find(|it| it.last() == Some(name));
                    return match origin.filter(|_| module != user) {
                        Some(origin) => self.resolve(&module, origin),
                        None => module,
                    };
                }
            }
        }
        module
    }

    /// Who imports whom, among the files and folders that share a folder. A
    /// `mod.rs` is one with its folder, so it forms no pair with what is in it.
    fn imports(&self) -> BTreeSet<(String, String)> {
        let mut imports = BTreeSet::new();
        for (user, paths) in &self.0 {
            for used in paths.iter().map(|path| self.resolve(user, path)) {
                let mut pairs = user.iter().zip(&used);
                if let Some(at) = pairs.position(|(one, other)| one != other) {
                    imports
                        .insert((user[..=at].join("/"), used[..=at].join("/")));
                }
            }
        }
        imports
    }
}

/// The paths in `tokens`, which stand in the braces of `prefix::{…}`. Inline
/// modules, which are tests, do not count.
fn paths_in(tokens: TokenStream, prefix: &[String]) -> Vec<RustPath> {
    let mut paths = Vec::new();
    let (mut path, mut colons, mut is_module) = (prefix.to_vec(), 0, false);
    let finished = |path: &mut RustPath| {
        let path = std::mem::replace(path, prefix.to_vec());
        (path.len() > prefix.len().max(1)).then_some(path)
    };
    for token in tokens {
        if matches!(&token, TokenTree::Punct(it) if it.as_char() == ':') {
            colons += 1;
            continue;
        }
        let goes_on = std::mem::take(&mut colons) == 2;
        if !goes_on {
            paths.extend(finished(&mut path));
        }
        match token {
            TokenTree::Ident(name) => {
                is_module |= name == "mod";
                path.push(name.to_string());
                continue;
            }
            TokenTree::Group(group)
                if goes_on && group.delimiter() == Delimiter::Brace =>
            {
                paths.extend(paths_in(group.stream(), &path));
                path = prefix.to_vec();
            }
            TokenTree::Group(group) if !is_module => {
                paths.extend(paths_in(group.stream(), &[]))
            }
            _ => {}
        }
        is_module = false;
    }
    paths.extend(finished(&mut path));
    paths
}

/// Each group whose members all lead to each other, as their names.
fn circles(imports: &BTreeSet<(String, String)>) -> BTreeSet<String> {
    let reached_from = |start: &str| {
        let (mut reached, mut open) = (BTreeSet::new(), vec![start]);
        while let Some(next) = open.pop() {
            let used = imports.iter().filter(|it| it.0 == next);
            open.extend(used.map(|it| &*it.1).filter(|&it| reached.insert(it)));
        }
        reached.into_iter().map(String::from).collect::<Vec<_>>()
    };
    let users: BTreeSet<_> = imports.iter().map(|it| &it.0).collect();
    let reach: BTreeMap<_, _> =
        users.into_iter().map(|it| (it, reached_from(it))).collect();
    let circle_of = |(user, reached): (&&String, &Vec<String>)| {
        let mut members = reached.clone();
        members.retain(|it| reach.get(it).is_some_and(|it| it.contains(user)));
        (!members.is_empty()).then(|| members.join(" "))
    };
    reach.iter().filter_map(circle_of).collect()
}

#[test]
fn folders_import_one_way() {
    let rank = |folder: &str| {
        let rank = FOLDERS.iter().position(|&known| known == folder);
        rank.unwrap_or_else(|| panic!("`{folder}` has no place in FOLDERS"))
    };
    let imports = Modules::read().imports();
    assert!(imports.contains(&("cli".into(), "exec".into())));
    let backward: Vec<_> = (imports.iter())
        .filter(|(user, used)| !user.contains('/') && rank(user) < rank(used))
        .collect();
    assert!(backward.is_empty(), "the wrong way: {backward:?}");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let found = circles(&Modules::read().imports());
    assert!(found.is_empty(), "{found:#?}");
}

/// The test for circles could not tell where such names come from.
#[test]
fn no_file_re_exports_by_a_glob() {
    let is_glob =
        |line: &str| line.starts_with("pub") && line.ends_with("::*;");
    for (name, text) in sources() {
        assert!(!text.lines().any(is_glob), "{name}");
    }
}

#[test]
fn a_circle_is_seen_through_braces_and_re_exports() {
    let files = [
        ("a", "mod b; mod c; mod d; pub use c::C;"),
        ("a/b", "use super::{d, C};"),
        ("a/c", "fn f() { crate::a::b::g() }"),
        ("a/d", "mod tests { use crate::a::b; } // super::b"),
    ];
    let modules = files.map(|(name, text)| {
        let module = name.split('/').map(String::from).collect();
        (module, paths_in(text.parse().unwrap(), &[]))
    });
    let found = circles(&Modules(modules.into()).imports());
    assert_eq!(found, ["a/b a/c".to_owned()].into());
}

fn sources() -> Vec<(String, String)> {
    let root = project_path("src");
    let escaped = glob::Pattern::escape(root.to_str().unwrap());
    let files = glob::glob(&format!("{escaped}/**/*.rs")).unwrap();
    let read = |file: std::path::PathBuf| {
        let name = file.strip_prefix(&root).unwrap().to_str().unwrap();
        (name.to_owned(), fs::read_to_string(&file).unwrap())
    };
    files.map(Result::unwrap).map(read).collect()
}

#[test]
fn each_folder_says_where_to_start_reading() {
    let says_so = |text: &str| {
        let header = text.lines().map_while(|line| line.strip_prefix("//!"));
        header
            .collect::<String>()
            .to_lowercase()
            .contains("start at")
    };
    let mut silent = sources();
    silent.retain(|(name, text)| name.ends_with("mod.rs") && !says_so(text));
    let names: Vec<_> = silent.iter().map(|it| &it.0).collect();
    assert!(names.is_empty(), "{names:#?}");
}

#[test]
fn only_the_process_and_its_allocators_have_thread_locals() {
    let mut users = sources();
    users.retain(|(name, text)| {
        text.contains("thread_local!") && !name.starts_with("sys/")
    });
    let names: Vec<_> = users.iter().map(|it| &it.0).collect();
    assert_eq!(names, ["syntax/name.rs"]);
}
