//! Turns the allocas that are plain variables into values, so that they can be carried across a cut.
//!
//! A variable is an alloca in the entry block that is only loaded and stored whole, at types of one width, and
//! only while it is certainly alive. No such access can be undefined and nobody else can see one, so the function
//! behaves as before. A variable holds undef until it is first stored to.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::lifetime::{self, Use, Uses, is_only_accessed_alive};
use super::procedure::Procedure;
use crate::ir::{
    BlockId, CastOp, Constant, FloatKind, Instruction, InstructionId, IntFlags, Metadata, MetadataKind,
    Operand, Operation, Ordering, Type, Value,
};

struct Variable {
    alloca: InstructionId,
    ty: Type,
    uses: Uses,
}

pub fn promote_allocas(side: &mut Procedure<'_>) {
    let users = side.users();
    let entry = side.body.blocks[BlockId::ENTRY.0].iter();
    let variables: Vec<_> = entry.filter_map(|&id| Variable::of(side, id, &users[id.0])).collect();
    variables.iter().for_each(|variable| variable.promote(side));
}

fn size_of(ty: &Type) -> Option<u64> {
    match *ty {
        Type::Int(bits) | Type::Pointer { bits, .. } if bits % 8 == 0 => Some(u64::from(bits / 8)),
        Type::Float(kind) if kind != FloatKind::X86Fp80 => Some(u64::from(kind.bits() / 8)),
        _ => None,
    }
}

/// A `!tbaa` tag has an offset, and may go on to say that the memory is constant.
fn only_names_a_type(metadata: &Metadata) -> bool {
    metadata.kind() == MetadataKind::Tbaa && metadata.numbers.iter().skip(1).all(|number| number.is_zero())
}

impl Variable {
    fn of(side: &Procedure<'_>, alloca: InstructionId, users: &[(BlockId, InstructionId)]) -> Option<Self> {
        let Operation::Alloca { size: Some(size), count, align } = &side.body[alloca].operation else {
            return None;
        };
        let (mut types, mut uses) = (Vec::new(), FxHashMap::default());
        for &(_, id) in users {
            let user = &side.body[id];
            let accessed = match &user.operation {
                Operation::Load { access, .. } => Some((&user.ty, access)),
                Operation::Store { value, access, .. } if value.value != Value::Instruction(alloca) => {
                    Some((&value.ty, access))
                }
                _ if Use::by(user) != Use::Access && lifetime::is_plain(side, user) => None,
                _ => return None,
            };
            if let Some((ty, access)) = accessed {
                let is_plain = !access.volatile && access.ordering == Ordering::NotAtomic;
                let promises_nothing = user.metadata.iter().all(only_names_a_type);
                (is_plain && promises_nothing && access.align <= *align && size_of(ty) == Some(*size))
                    .then_some(())?;
                types.push(ty);
            }
            uses.insert(id, Use::by(user));
        }
        let ty = types.first().map_or(Type::Int(8), |&ty| ty.clone());
        let is_number = |ty: &&Type| !matches!(ty, Type::Pointer { .. });
        let converts = types.iter().all(|&other| *other == ty) || types.iter().all(is_number);
        // Accesses under different type tags promise not to meet.
        let tags = users.iter().flat_map(|&(_, id)| &side.body[id].metadata);
        tags.map(|tag| tag.digest).all_equal().then_some(())?;
        let is_single = count.value == Value::Constant(Constant::Bits(1u8.into()));
        (converts
            && is_single
            && lifetime::is_plain(side, &side.body[alloca])
            && is_only_accessed_alive(side, alloca, &uses))
        .then_some(Self { alloca, ty, uses })
    }

    /// Gives every block but the entry a phi for the variable. Loads and stores become casts.
    fn promote(&self, side: &mut Procedure<'_>) {
        let Procedure { body, graph, .. } = side;
        let undef = Operand::constant(&self.ty, Constant::Undef);
        let cast = |ty: &Type, value| {
            Instruction::new(ty, Operation::Cast(CastOp::Bitcast, IntFlags::default(), value))
        };
        let (mut phis, mut finals) = (Vec::new(), FxHashMap::default());
        for &block in &graph.order {
            let (mut kept, mut current) = (Vec::new(), undef.clone());
            if block != BlockId::ENTRY {
                let phi = body.create(Instruction::new(&self.ty, Operation::Phi(Vec::new())));
                current = body.result(phi);
                kept.push(phi);
                phis.push((block, phi));
            }
            for id in std::mem::take(&mut body.blocks[block.0]).into_iter().filter(|&id| id != self.alloca) {
                match (self.uses.get(&id), body[id].operation.clone()) {
                    (None, _) => {}
                    (_, Operation::Load { .. }) => body[id] = cast(&body[id].ty, current.clone()),
                    (_, Operation::Store { value, .. }) => {
                        body[id] = cast(&self.ty, value);
                        current = body.result(id);
                    }
                    _ => {
                        current = undef.clone();
                        continue;
                    }
                }
                kept.push(id);
            }
            body.blocks[block.0] = kept;
            finals.insert(block, current);
        }
        for &(block, phi) in &phis {
            let incoming = graph.predecessors[block.0].iter().map(|from| (*from, finals[from].clone()));
            body[phi].operation = Operation::Phi(incoming.collect());
        }
    }
}
