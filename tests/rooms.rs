//! Keeps each room of `src` to the rooms that it may use, and the files free of import cycles.
//!
//! A path counts as a use of the file that defines what it names, whatever re-exports lie between. Test code is
//! left out.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use itertools::Itertools;
use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;
use syn::visit::{self, Visit};
use syn::{Attribute, Item, UseTree, Visibility};

/// Each room, and the rooms that it may use. `docs/architecture.md` has their jobs.
const ROOMS: &[(&str, &str)] = &[
    ("verdict", ""),
    ("work", ""),
    ("ir", ""),
    ("llvm", "ir"),
    ("term", "work"),
    ("semantics", "verdict ir term"),
    ("smt", "work term"),
    ("decide", "work term smt"),
    ("refine", "verdict work ir term semantics decide"),
    ("refute", "verdict work ir term semantics smt refine"),
    ("relaxed", "verdict work ir term semantics smt refine refute"),
    ("guess", "term semantics refine"),
    ("strategy", "verdict work ir term semantics decide refine refute relaxed guess"),
    ("report", "verdict refute relaxed strategy"),
    ("passes", "verdict ir llvm"),
    ("input", "verdict ir llvm passes"),
    ("changes", "llvm input"),
    ("advice", "verdict work ir llvm term semantics refine refute relaxed strategy report"),
    ("run", "verdict work ir llvm semantics smt refine strategy report passes input changes advice"),
    ("cli", "verdict llvm semantics smt strategy report passes input changes advice run"),
    ("api", "verdict llvm report input run"),
    ("fuzzing", "llvm report passes input"),
];

/// The only rooms that may name these crates.
const CRATES: [(&str, &str); 2] = [("inkwell", "llvm"), ("z3", "smt")];

type Name = Vec<String>;

#[derive(Default)]
struct Module {
    children: Vec<String>,
    /// What each imported name stands for.
    imports: BTreeMap<String, Name>,
    /// The paths that it needs itself.
    paths: Vec<Name>,
}

fn is_test(attributes: &[Attribute]) -> bool {
    let lists = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    lists.into_iter().any(|list| list.path.is_ident("cfg") && list.tokens.to_string() == "test")
}

impl Module {
    fn import(&mut self, tree: &UseTree, mut path: Name, is_reexport: bool) {
        let (last, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.import(&step.tree, path, is_reexport);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.import(tree, path.clone(), is_reexport));
            }
            UseTree::Glob(_) => ("*".to_owned(), None),
            UseTree::Name(name) => (name.ident.to_string(), None),
            UseTree::Rename(rename) => (rename.ident.to_string(), Some(rename.rename.to_string())),
        };
        path.extend((last != "self").then_some(last));
        if path.len() > 1 {
            self.imports.insert(alias.unwrap_or(path[path.len() - 1].clone()), path.clone());
        }
        self.paths.extend((!is_reexport).then_some(path));
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        match item {
            Item::Mod(syn::ItemMod { attrs, .. }) | Item::Use(syn::ItemUse { attrs, .. })
                if is_test(attrs) => {}
            Item::Mod(child) if child.content.is_none() => self.children.push(child.ident.to_string()),
            Item::Use(it) => self.import(&it.tree, Vec::new(), !matches!(it.vis, Visibility::Inherited)),
            _ => visit::visit_item(self, item),
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.paths.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }
}

struct Crate(BTreeMap<Name, Module>);

impl Crate {
    fn read() -> Self {
        let (mut modules, mut pending) = (BTreeMap::new(), vec![Name::new()]);
        while let Some(name) = pending.pop() {
            let stem = Path::new("src").join(if name.is_empty() { "lib".to_owned() } else { name.join("/") });
            let read = std::fs::read_to_string;
            let text = read(stem.with_extension("rs")).or_else(|_| read(stem.join("mod.rs"))).unwrap();
            let mut module = Module::default();
            module.visit_file(&syn::parse_file(&text).unwrap());
            pending.extend(
                module.children.iter().map(|child| [&name[..], std::slice::from_ref(child)].concat()),
            );
            modules.insert(name, module);
        }
        Self(modules)
    }

    /// The module that defines what a path names. `None` for another crate, and for a folder as such.
    fn definer(&self, mut at: Name, path: &[String]) -> Option<Name> {
        for (position, segment) in path.iter().enumerate() {
            let module = &self.0[&at];
            match segment.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ if module.children.contains(segment)
                    && !(position + 1 == path.len() && module.imports.contains_key(segment)) =>
                {
                    at.push(segment.clone());
                }
                _ => match module.imports.get(segment) {
                    Some(full) if full[0] == *segment => {
                        return module.children.contains(segment).then(|| [&at[..], &full[..1]].concat());
                    }
                    Some(full) => return self.definer(at, &[full, &path[position + 1..]].concat()),
                    None => return (position > 0).then_some(at),
                },
            }
        }
        self.0[&at].children.is_empty().then_some(at)
    }

    fn uses(&self) -> BTreeSet<(&Name, &Name)> {
        let paths =
            self.0.iter().flat_map(|(user, module)| module.paths.iter().map(move |path| (user, path)));
        let used = |(user, path): (&Name, &Name)| self.0.get_key_value(&self.definer(user.clone(), path)?);
        paths.filter_map(|it| Some((it.0, used(it)?.0))).filter(|(user, used)| user != used).collect()
    }
}

#[test]
fn no_files_import_each_other() {
    let source = Crate::read();
    let names = source.0.keys().collect_vec();
    let node = |name| names.binary_search(&name).unwrap() as u32;
    let graph = DiGraph::<(), ()>::from_edges(source.uses().into_iter().map(|(a, b)| (node(a), node(b))));
    assert!(graph.edge_count() > graph.node_count(), "too few imports were found");
    let cycles = tarjan_scc(&graph).into_iter().filter(|component| component.len() > 1);
    let cycles = cycles
        .map(|cycle| cycle.iter().map(|node| names[node.index()].join("/")).sorted().join(" "))
        .join("\n");
    assert!(cycles.is_empty(), "each line is a cycle:\n{cycles}");
}

#[test]
fn each_room_keeps_to_the_rooms_that_it_may_use() {
    let source = Crate::read();
    let is_allowed = |(user, used): &(&Name, &Name)| {
        let allowed = ROOMS.iter().find(|(room, _)| *room == user[0]).map_or("", |(_, allowed)| allowed);
        user[0] == used[0] || allowed.split(' ').contains(used[0].as_str())
    };
    let strays = source.uses().into_iter().filter(|uses| !is_allowed(uses));
    let strays = strays.map(|(user, used)| format!("{} uses {}", user.join("/"), used.join("/"))).join("\n");
    assert!(strays.is_empty(), "{strays}");
}

#[test]
fn a_room_may_use_only_the_rooms_above_it_in_the_table() {
    for (position, (room, allowed)) in ROOMS.iter().enumerate() {
        for used in allowed.split_whitespace() {
            assert!(ROOMS[..position].iter().any(|(earlier, _)| *earlier == used), "{room} and {used}");
        }
    }
}

#[test]
fn llvm_and_z3_each_stay_in_one_room() {
    for ((name, module), (library, room)) in Crate::read().0.iter().cartesian_product(CRATES) {
        let names_it = module.paths.iter().any(|path| path[0] == library);
        assert!(!names_it || name[0] == room, "{} names {library}", name.join("/"));
    }
}
