//! The language's types.

use std::rc::Rc;

use rustc_hash::FxHashMap;

/// For blocks, brackets, prefix operators, interpolations and types together.
pub const DEEPEST_NESTING: u32 = 200;

/// What a collection may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Simple {
    Unit,
    Bool,
    Char,
    Int,
    String,
    Path,
    RelPath,
    ExitCode,
    Fd,
}

impl Simple {
    /// In the order of the variants.
    const NAMES: [(&str, Self); 9] = [
        ("()", Self::Unit),
        ("Bool", Self::Bool),
        ("Char", Self::Char),
        ("Int", Self::Int),
        ("String", Self::String),
        ("Path", Self::Path),
        ("RelPath", Self::RelPath),
        ("ExitCode", Self::ExitCode),
        ("FD", Self::Fd),
    ];

    pub fn named(name: &str) -> Option<Self> {
        let entry = Self::NAMES.iter().find(|entry| entry.0 == name);
        entry.map(|entry| entry.1)
    }

    fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Simple(Simple),
    Array(Simple),
    Map(Simple, Simple),
    Function(SignatureId),
}

impl Type {
    pub const UNIT: Self = Self::Simple(Simple::Unit);
    pub const BOOL: Self = Self::Simple(Simple::Bool);
    pub const CHAR: Self = Self::Simple(Simple::Char);
    pub const INT: Self = Self::Simple(Simple::Int);
    pub const STRING: Self = Self::Simple(Simple::String);
    pub const PATH: Self = Self::Simple(Simple::Path);
    pub const REL_PATH: Self = Self::Simple(Simple::RelPath);
    pub const EXIT_CODE: Self = Self::Simple(Simple::ExitCode);
    pub const FD: Self = Self::Simple(Simple::Fd);

    /// Whether it has a `${ }` form.
    pub fn is_interpolatable(self) -> bool {
        matches!(self, Self::Simple(_))
            && !matches!(self, Self::UNIT | Self::FD)
    }

    pub fn is_path(self) -> bool {
        matches!(self, Self::PATH | Self::REL_PATH)
    }

    pub fn converts_to(self, wanted: Self) -> bool {
        self == wanted
            || matches!(
                (self, wanted),
                (Self::EXIT_CODE, Self::BOOL | Self::INT)
                    | (Self::REL_PATH, Self::PATH)
            )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SignatureId(usize);

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub result: Type,
    /// Never empty: a function without parameters takes `()`.
    pub parameters: Vec<Type>,
}

/// Each function type once. Inferred results can nest without limit, and so
/// are compared by number rather than walked.
#[derive(Default)]
pub struct Signatures {
    all: Vec<Rc<Signature>>,
    ids: FxHashMap<Rc<Signature>, SignatureId>,
}

impl Signatures {
    pub fn function(
        &mut self,
        result: Type,
        mut parameters: Vec<Type>,
    ) -> Type {
        if parameters.is_empty() {
            parameters.push(Type::UNIT);
        }
        let entry = self.ids.entry(Rc::new(Signature { result, parameters }));
        Type::Function(*entry.or_insert_with_key(|signature| {
            self.all.push(signature.clone());
            SignatureId(self.all.len() - 1)
        }))
    }

    pub fn get(&self, id: SignatureId) -> Rc<Signature> {
        self.all[id.0].clone()
    }

    /// The type as a program would write it.
    pub fn describe(&self, ty: Type) -> String {
        self.describe_within(ty, DEEPEST_NESTING)
    }

    fn describe_within(&self, ty: Type, levels: u32) -> String {
        match ty {
            Type::Simple(simple) => simple.name().to_owned(),
            Type::Array(item) => format!("Array {}", item.name()),
            Type::Map(key, value) => {
                format!("Map {} {}", key.name(), value.name())
            }
            Type::Function(id) => {
                let Signature { result, parameters } = &*self.all[id.0];
                let parts = std::iter::once(result).chain(parameters);
                parts.fold("Function".to_owned(), |text, &part| match part {
                    Type::Simple(simple) => text + " " + simple.name(),
                    _ if levels == 0 => text + " (...)",
                    _ => {
                        text + " ("
                            + &self.describe_within(part, levels - 1)
                            + ")"
                    }
                })
            }
        }
    }
}
