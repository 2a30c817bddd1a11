//! A module, with the listing and the digests that are worked out from it on demand.

use std::cell::{OnceCell, RefCell};
use std::fmt;

use rustc_hash::FxHashMap;

use super::error::{self, ParseError};
use super::identity::Fingerprints;
use super::listing::Listing;
use super::{ffi, lexer, nesting, pipeline, verbatim};

/// LangRef, Linkage Types. A `weak` definition is not among them: it may be the only one.
const DISCARDABLE: [&str; 5] = ["private", "internal", "linkonce", "linkonce_odr", "available_externally"];

/// A verified module, without its debug information.
pub struct Module {
    pub(super) raw: ffi::Module,
    /// What it was parsed from, unless passes have changed it since.
    source: Option<Vec<u8>>,
    listing: OnceCell<Listing>,
    pub(super) fingerprints: Fingerprints,
    pub(super) attribute_names: AttributeNames,
}

/// The names of the kinds of attribute met so far. The C API only maps names to kinds.
#[derive(Default)]
pub(super) struct AttributeNames(pub RefCell<FxHashMap<u32, String>>);

impl Module {
    /// Reads text or bitcode. A module with a triple but no data layout gets the triple's, as in `opt`.
    pub fn parse(bytes: &[u8]) -> Result<Self, ParseError> {
        Ok(Self::new(read(bytes)?, Some(bytes.to_vec())))
    }

    fn new(raw: ffi::Module, source: Option<Vec<u8>>) -> Self {
        Self {
            raw,
            source,
            listing: OnceCell::new(),
            fingerprints: Fingerprints::default(),
            attribute_names: AttributeNames::default(),
        }
    }

    /// The names of the functions that have a body, in order. An unnamed one goes by its number.
    pub fn definitions(&self) -> Vec<String> {
        self.listing().definitions().map(str::to_owned).collect()
    }

    /// The module as LLVM prints it.
    pub fn text(&self) -> &str {
        self.listing().text()
    }

    /// A defined function as LLVM prints it, from `define` to the closing brace.
    pub fn function_text(&self, name: &str) -> Option<&str> {
        let listing = self.listing();
        listing.definition(name).map(|function| listing.text_of(function))
    }

    /// Whether an optimizer may delete this function once nothing calls it: no other module can need this copy.
    pub fn is_discardable(&self, function: &str) -> bool {
        let linkage = self.function_text(function).and_then(|text| lexer::tokens(text).nth(1));
        linkage.is_some_and(|linkage| DISCARDABLE.contains(&linkage.text))
    }

    pub fn has_alias(&self, name: &str) -> bool {
        let listing = self.listing();
        let mut symbols = listing.symbols().iter().filter(|symbol| symbol.name == name);
        symbols.any(|symbol| lexer::tokens(listing.text_of(symbol.entity)).any(|token| token.text == "alias"))
    }

    /// Runs a pipeline in the syntax of `opt -passes` on a copy.
    pub fn run_passes(&self, pipeline: &str) -> Result<Self, String> {
        // Cloning would reorder the lists of uses, and with them the results of some passes.
        let source = self.source.as_deref().unwrap_or_else(|| self.text().as_bytes());
        let mut copy = read(source).map_err(|error| error.to_string())?;
        copy.run_passes(&pipeline::without_fixpoint_check(pipeline))?;
        copy.strip_debug_info();
        copy.verify().map_err(|report| {
            format!("the passes made an invalid module: {}", error::first_finding(&report))
        })?;
        Ok(Self::new(copy, None))
    }

    pub(super) fn listing(&self) -> &Listing {
        self.listing.get_or_init(|| Listing::new(self.raw.print()))
    }
}

impl fmt::Debug for Module {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}

fn read(bytes: &[u8]) -> Result<ffi::Module, ParseError> {
    let text = if is_bitcode(bytes) { "".into() } else { String::from_utf8_lossy(bytes) };
    nesting::check(&text)?;
    let parse = |bytes: &[u8]| ffi::Module::parse(bytes).map_err(|report| ParseError::from_parser(&report));
    let mut module = parse(bytes)?;
    verbatim::check(&module)?;
    if let Some(layout) = module.implied_data_layout() {
        if is_bitcode(bytes) {
            module.set_data_layout(&layout);
        } else {
            // The parser takes the alignments that the text leaves out from the layout.
            module = parse(&[format!("target datalayout = \"{layout}\"\n").as_bytes(), bytes].concat())?;
            module.set_data_layout(&layout);
        }
    }
    module.strip_debug_info();
    module
        .verify()
        .map_err(|report| ParseError::from_verifier(&report, module.first_invalid_definition(), &text))?;
    Ok(module)
}

/// Whether the bytes start as bitcode does, bare or in Apple's wrapper.
pub fn is_bitcode(bytes: &[u8]) -> bool {
    bytes.starts_with(b"BC\xC0\xDE") || bytes.starts_with(b"\xDE\xC0\x17\x0B")
}
