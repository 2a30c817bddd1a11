//! Tells syntax of another release from a mistake.
//!
//! Nobody can list the keywords of future releases. So a word counts as new if the linked LLVM does not
//! know it, it is no slip of the finger away from one that LLVM knows, and it stands where a keyword could.

use super::salvage::Salvage;
use crate::ir::FastMath;
use crate::llvm::ffi;
use crate::llvm::lexer::{self, Kind, Token};
use crate::llvm::opcode::Class;

/// The linked LLVM's keywords but for attributes and the opcodes that have a [`Class`], and
/// other languages' names for its types.
const KEYWORDS: &str = "\
    extractelement insertelement shufflevector insertvalue getelementptr ptrtoint ptrtoaddr inttoptr \
    addrspacecast phi freeze call landingpad catchpad cleanuppad tail musttail notail to from within unwind \
    cleanup catch filter nuw nsw nusw exact disjoint nneg samesign inbounds inrange fast nnan ninf nsz arcp \
    contract afn reassoc eq ne ugt uge ult ule sgt sge slt sle oeq ogt oge olt ole one ord ueq une uno \
    atomic volatile syncscope unordered monotonic acquire release acq_rel seq_cst xchg nand max min umax \
    umin fmax fmin fmaximum fminimum void half bfloat float double x86_fp80 fp128 ppc_fp128 ptr label \
    metadata token opaque vscale addrspace type true false null none undef poison zeroinitializer splat \
    blockaddress asm sideeffect define declare attributes target triple datalayout global constant alias \
    ifunc private internal external weak weak_odr linkonce linkonce_odr common appending extern_weak \
    available_externally dso_local hidden protected default unnamed_addr local_unnamed_addr thread_local \
    section comdat personality prefix prologue distinct fastcc coldcc nocapture read write readwrite argmem \
    inaccessiblemem errnomem address provenance all nan snan qnan inf pinf norm nnorm pnorm nsub psub zero \
    nzero pzero denormal_fpenv f16 f32 f64 f128 bf16 u8 u16 u32 u64 int long bool";

const LETTERS: &str = "abcdefghijklmnopqrstuvwxyz0123456789_";

pub struct Novelty {
    pub reason: String,
    /// The offset of each use.
    pub places: Vec<usize>,
}

/// The syntax of another release that explains LLVM's `message` about `offset`, if there is one.
pub fn explain(message: &str, offset: usize, text: &str, salvage: &Salvage) -> Option<Novelty> {
    let tokens = salvage.tokens_around(offset)?;
    let (before, [token, after @ ..]) =
        tokens.split_at(tokens.partition_point(|token| token.end() <= offset))
    else {
        return None;
    };
    let llvm = format!("LLVM {}", ffi::version().split('.').next()?);
    if message.contains("no longer supported") {
        return Some(Novelty {
            reason: format!("this IR is too old for {llvm}: {message}"),
            places: vec![offset],
        });
    }
    if is_flagged_conversion(before, token) {
        let reason = format!("fast-math flags on sitofp and uitofp are too new for {llvm}");
        return Some(Novelty {
            reason,
            places: places(salvage, |before, token, _| is_flagged_conversion(before, token)),
        });
    }
    let word = token.text;
    let is_new = token.kind == Kind::Word
        && word.starts_with(|first: char| first.is_ascii_lowercase())
        && !is_near_keyword(word)
        && !salvage.mentions(word)
        && stands_as_keyword(message, before, token, after.first(), text);
    let is_label = |after: &[Token]| after.first().is_some_and(|next| next.text == ":");
    let places =
        places(salvage, |_, other, after| other == token || (other.text == word && !is_label(after)));
    // If LLVM got past the word once, it knows it.
    (is_new && places.first() == Some(&token.start)).then(|| Novelty {
        reason: format!("`{word}` is unknown to {llvm}, and may be too new for it"),
        places,
    })
}

/// The offsets of the tokens that pass a test, which sees each between the rest of its item.
fn places(salvage: &Salvage, test: impl Fn(&[Token], &Token, &[Token]) -> bool) -> Vec<usize> {
    let mut places = Vec::new();
    for tokens in salvage.items() {
        let passes = |&at: &usize| test(&tokens[..at], &tokens[at], &tokens[at + 1..]);
        places.extend((0..tokens.len()).filter(passes).map(|at| tokens[at].start));
    }
    places
}

fn is_flagged_conversion(before: &[Token], flag: &Token) -> bool {
    let opcode = before.iter().rfind(|token| token.text != "nneg");
    opcode.is_some_and(|opcode| matches!(opcode.text, "sitofp" | "uitofp"))
        && (flag.text == "fast" || FastMath::ALL.names().any(|name| name == flag.text))
}

/// Rules out prose, and a name that has lost its sigil.
fn stands_as_keyword(
    message: &str,
    before: &[Token],
    word: &Token,
    next: Option<&Token>,
    text: &str,
) -> bool {
    let item = before.first().unwrap_or(word).text;
    let starts_line = before.last().is_none_or(|last| text[last.end()..word.start].contains('\n'));
    let ends_line = next.is_none_or(|next| text[word.end()..next.start].contains('\n'));
    let ends_operand = next.is_some_and(|next| matches!(next.text, "," | ")" | "]" | ">" | "}"));
    match message {
        "expected top-level entity" => item == "declare" && !starts_line,
        "expected instruction opcode" => {
            next.is_some_and(|next| next.kind != Kind::Word || is_keyword(next.text))
        }
        "expected value token" => !ends_line && !ends_operand,
        "expected ')' at end of argument list" => item == "declare" || !ends_operand,
        _ => true,
    }
}

fn is_keyword(word: &str) -> bool {
    KEYWORDS.split(' ').any(|keyword| keyword == word)
        || Class::of(word) != Class::Other
        || word.strip_prefix('i').is_some_and(lexer::is_number)
        || ffi::attribute_kind(word).is_some()
}

/// Whether at most one letter added, dropped, changed or swapped with the next makes a keyword. LLVM has no list
/// of attributes to measure a distance to, so it is asked about each variant.
fn is_near_keyword(word: &str) -> bool {
    // The byte types `b8`, `b16` and so on are each one letter from an integer type.
    if word.strip_prefix('b').is_some_and(lexer::is_number) {
        return false;
    }
    let word = word.to_ascii_lowercase();
    (0..=word.len()).map(|position| word.split_at(position)).any(|(start, rest)| {
        let after = rest.get(1..).unwrap_or_default();
        let swapped = after.get(..1).map(|second| format!("{start}{second}{}{}", &rest[..1], &after[1..]));
        let with_letter = LETTERS
            .chars()
            .flat_map(|letter| [format!("{start}{letter}{rest}"), format!("{start}{letter}{after}")]);
        swapped
            .into_iter()
            .chain([format!("{start}{after}")])
            .chain(with_letter)
            .any(|variant| is_keyword(&variant))
    })
}
