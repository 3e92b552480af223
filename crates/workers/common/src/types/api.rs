//! Collects the public functions, and every type that they take or give.

use serde::Serialize;
use std::any::{TypeId, type_name};
use std::collections::{BTreeMap, BTreeSet};
use ts_rs::{Config, TS, TypeVisitor};

pub struct Api {
    config: Config,
    visited: BTreeSet<TypeId>,
    /// By the name in TypeScript.
    types: BTreeMap<String, Declaration>,
    signatures: Vec<String>,
    functions: BTreeSet<&'static str>,
    name_clashes: Vec<String>,
}

struct Declaration {
    rust_name: &'static str,
    docs: String,
    text: String,
}

#[derive(Serialize)]
pub struct Description {
    signatures: Vec<String>,
    /// Each type's declaration, by its name in TypeScript.
    types: BTreeMap<String, String>,
    functions: BTreeSet<&'static str>,
}

/// A signature that is being built.
#[must_use = "a function is declared only when `returns` is called"]
pub struct Function<'a> {
    api: &'a mut Api,
    name: &'static str,
    docs: &'static str,
    generics: String,
    arguments: Vec<String>,
}

impl Default for Api {
    fn default() -> Self {
        Self {
            // serde-wasm-bindgen writes 64-bit integers as plain numbers.
            config: Config::new().with_large_int("number"),
            visited: BTreeSet::new(),
            types: BTreeMap::new(),
            signatures: Vec::new(),
            functions: BTreeSet::new(),
            name_clashes: Vec::new(),
        }
    }
}

impl Api {
    /// `name` is the export's `js_name`. Declaring a name again adds an overload.
    pub fn function(&mut self, name: &'static str, docs: &'static str) -> Function<'_> {
        Function {
            api: self,
            name,
            docs,
            generics: String::new(),
            arguments: Vec::new(),
        }
    }

    /// Exports a type that no signature reaches.
    pub fn export<T: TS + 'static + ?Sized>(&mut self) {
        self.visit::<T>();
    }

    /// Gives a name to a type that has none of its own, such as a map.
    pub fn alias<T: TS + 'static + ?Sized>(&mut self, name: &str, docs: &str) {
        let kind = self.name_of::<T>();
        self.alias_as(name, docs, &kind);
    }

    /// For a type that only TypeScript can express.
    pub fn alias_as(&mut self, name: &str, docs: &str, typescript: &str) {
        let declaration = Declaration {
            rust_name: "An alias",
            docs: comment(docs),
            text: format!("type {name} = {typescript};"),
        };
        self.add(name.to_owned(), declaration);
    }

    pub fn finish(self) -> Result<Description, String> {
        if !self.name_clashes.is_empty() {
            return Err(self.name_clashes.join("\n"));
        }
        let types = self.types.into_iter();
        let types =
            types.map(|(name, found)| (name, format!("{}export {}", found.docs, found.text)));
        Ok(Description {
            signatures: self.signatures,
            types: types.collect(),
            functions: self.functions,
        })
    }

    fn name_of<T: TS + 'static + ?Sized>(&mut self) -> String {
        self.visit::<T>();
        T::name(&self.config)
    }

    fn add(&mut self, name: String, new: Declaration) {
        match self.types.get(&name) {
            // A generic type is visited once for each of its arguments.
            Some(known) if known.text == new.text => {}
            Some(known) => self.name_clashes.push(format!(
                "{} and {} are both called {name} in TypeScript. Give one #[ts(rename = \"…\")].",
                known.rust_name, new.rust_name
            )),
            None => drop(self.types.insert(name, new)),
        }
    }
}

impl TypeVisitor for Api {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        if !self.visited.insert(TypeId::of::<T>()) {
            return;
        }
        // Only derived types have a path. The others, such as numbers and arrays, are built in.
        if T::output_path().is_some() {
            let declaration = Declaration {
                rust_name: type_name::<T>(),
                docs: T::docs().unwrap_or_default(),
                text: T::decl(&self.config),
            };
            self.add(T::ident(&self.config), declaration);
        }
        T::visit_generics(self);
        T::visit_dependencies(self);
    }
}

impl Function<'_> {
    pub fn arg<T: TS + 'static + ?Sized>(self, name: &str) -> Self {
        let kind = self.api.name_of::<T>();
        self.arg_as(name, &kind)
    }

    pub fn optional<T: TS + 'static + ?Sized>(self, name: &str) -> Self {
        self.arg::<T>(&format!("{name}?"))
    }

    /// Adds the type parameter `name`, which extends `T`.
    pub fn generic<T: TS + 'static + ?Sized>(mut self, name: &str) -> Self {
        self.generics = format!("<{name} extends {}>", self.api.name_of::<T>());
        self
    }

    /// For a type that only TypeScript can express.
    pub fn arg_as(mut self, name: &str, typescript: &str) -> Self {
        self.arguments.push(format!("{name}: {typescript}"));
        self
    }

    pub fn returns<T: TS + 'static + ?Sized>(self) {
        let kind = self.api.name_of::<T>();
        self.returns_as(&kind);
    }

    /// For a type that only TypeScript can express.
    pub fn returns_as(self, typescript: &str) {
        self.api.functions.insert(self.name);
        self.api.signatures.push(format!(
            "{}export function {}{}({}): {typescript};",
            comment(self.docs),
            self.name,
            self.generics,
            self.arguments.join(", ")
        ));
    }
}

fn comment(docs: &str) -> String {
    let lines: Vec<&str> = docs.lines().map(str::trim).collect();
    match lines[..] {
        [] => String::new(),
        [line] => format!("/** {line} */\n"),
        _ => format!("/**\n * {}\n */\n", lines.join("\n * ")),
    }
}
