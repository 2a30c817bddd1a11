//! What becomes of the attributes of a function and of its parameters in a piece of a run.
//!
//! An attribute of a piece's source is a fact that the proof uses, so it must hold of every stretch of a run. One
//! of a piece's target is an obligation, but for that stretch alone.

use crate::ir::effects::{READS, WRITES};
use crate::ir::{Attribute, AttributeKind, AttributeList, AttributeValue, Attributes, Role};

#[derive(Clone, Copy)]
enum Rule {
    /// The sides must agree, as each evaluates some of the other's instructions. Both pieces keep it.
    Same,
    /// It holds of a run exactly if it holds of each step. Each piece keeps its own.
    Stepwise,
    /// It holds of a run if it holds of each step, but a step may seem to break it when the run does not. A target
    /// that inherits it keeps it by doing what the source does. One that gains it is held to it in each piece.
    Sufficient,
    /// The same, but what the source does is no guide, so the target is held to it in each piece.
    Obligation,
    /// It holds of each stretch of a run, but no piece can establish it. The target may only inherit it.
    Necessary,
    /// It speaks of the whole run, or of its start or end. The target may only inherit it, and no piece has it.
    Inherited,
    /// The same, but a target that does what the source does in each piece can still break it.
    OnlyOfSource,
    /// No piece has it, and [`contract`](super::contract) reads from the target's code that it is kept.
    Syntactic,
}

fn rule_for_function(kind: &AttributeKind) -> Option<Rule> {
    use AttributeKind::*;
    Some(match kind {
        Hint(_) | NoUnwind | Memory => Rule::Stepwise,
        // A function may free what it has allocated in an earlier piece.
        NoCallback | NoFree | NoRecurse | NoSync => Rule::Sufficient,
        WillReturn => Rule::Necessary,
        MustProgress | NoCreateUndefOrPoison | Speculatable => Rule::Inherited,
        NoReturn => Rule::Syntactic,
        _ if is_mode(kind) => Rule::Same,
        _ => return None,
    })
}

/// `own` are all the attributes that the source gives the parameter.
fn rule_for_parameter(kind: &AttributeKind, own: &[Attribute]) -> Option<Rule> {
    use AttributeKind::*;
    Some(match kind {
        Align | Dereferenceable | DereferenceableOrNull | NoFpClass | NonNull | NoUndef | Range => Rule::Same,
        InReg | NoExt | SignExt | SRet | ZeroExt => Rule::Same,
        ReadNone | ReadOnly => Rule::Stepwise,
        NoFree => Rule::Sufficient,
        // A function may read what it has written in an earlier piece.
        WriteOnly => Rule::Obligation,
        DeadOnUnwind | NoAlias => Rule::Necessary,
        // It lasts only while no other thread can get at the memory.
        Writable if own.has(NoAlias) => Rule::Necessary,
        DeadOnReturn | Returned | Writable => Rule::Inherited,
        Initializes => Rule::OnlyOfSource,
        Captures => Rule::Syntactic,
        _ => return None,
    })
}

/// Whether an attribute of a function changes what its instructions mean.
pub fn is_mode(kind: &AttributeKind) -> bool {
    use AttributeKind::*;
    kind.is(Role::FAST_MATH)
        || matches!(kind, Builtin | NoBuiltin | NoBuiltins | NoBuiltinNamed(_))
        || matches!(
            kind,
            Convergent | DenormalFpMath | DenormalFpMathF32 | NullPointerIsValid | StrictFp | VScaleRange
        )
}

/// The attributes of the source's pieces and of the target's. `None` if pieces cannot show that the target keeps
/// its own.
pub fn of_pieces(source: &Attributes, target: &Attributes) -> Option<[Attributes; 2]> {
    let mut headers = divide(&source.function, &target.function, rule_for_function)?
        .map(|function| Attributes { function, ..Attributes::default() });
    permit_reading_back(&mut headers[0]);
    for (ours, theirs) in source.parameters.iter().zip(&target.parameters) {
        let lists = divide(ours, theirs, |kind| rule_for_parameter(kind, ours))?;
        headers.iter_mut().zip(lists).for_each(|(header, list)| header.parameters.push(list));
    }
    Some(headers)
}

fn divide(
    source: &[Attribute],
    target: &[Attribute],
    rule_for: impl Fn(&AttributeKind) -> Option<Rule>,
) -> Option<[Vec<Attribute>; 2]> {
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for attribute in source {
        match (rule_for(&attribute.kind())?, target.contains(attribute)) {
            (Rule::Same, false) => return None,
            (Rule::Same | Rule::Stepwise | Rule::Necessary, _) => ours.push(attribute.clone()),
            (
                Rule::Sufficient | Rule::Obligation | Rule::Inherited | Rule::OnlyOfSource | Rule::Syntactic,
                _,
            ) => {}
        }
    }
    for attribute in target {
        match (rule_for(&attribute.kind())?, source.contains(attribute)) {
            (Rule::Same | Rule::Necessary | Rule::Inherited, false) | (Rule::OnlyOfSource, _) => return None,
            (Rule::Same | Rule::Necessary, true)
            | (Rule::Stepwise | Rule::Obligation, _)
            | (Rule::Sufficient, false) => {
                theirs.push(attribute.clone());
            }
            (Rule::Sufficient | Rule::Inherited, true) | (Rule::Syntactic, _) => {}
        }
    }
    Some([ours, theirs])
}

/// What `memory` says of reading is an [`Rule::Obligation`] for the same reason as `writeonly`.
fn permit_reading_back(header: &mut Attributes) {
    for attribute in header.function.iter_mut().filter(|it| it.kind() == AttributeKind::Memory) {
        if let AttributeValue::Number(effects) = &mut attribute.value
            && *effects & WRITES != 0
        {
            *effects |= READS;
        }
    }
}
