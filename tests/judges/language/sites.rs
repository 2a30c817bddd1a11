//! Where a function can carry promises, and which.

use fastrand::Rng;

use super::program::{Arithmetic, Callee, Function, Operation, Order, Type, Use};
use super::promise::{Captured, Effects, Promise, Rights, Tag};

#[derive(Clone, Copy)]
pub enum Site {
    Function,
    Parameter(usize),
    Instruction(usize),
    Argument(usize, usize),
}

pub fn pick<T: Copy>(random: &mut Rng, options: &[T]) -> T {
    options[random.usize(..options.len())]
}

fn alignment(random: &mut Rng) -> u64 {
    if random.u8(..8) == 0 { 1 << pick(random, &[1, 4, 12, 31, 32]) } else { pick(random, &[4, 4, 8]) }
}

fn of_value(kind: Option<Type>, random: &mut Rng) -> Vec<Promise> {
    let size = pick(random, &[1, 4, 4, 8]);
    match kind {
        None => Vec::new(),
        Some(Type::Pointer) => vec![
            Promise::NoUndef,
            Promise::NonNull,
            Promise::Align(alignment(random)),
            Promise::Dereferenceable(size),
            Promise::DereferenceableOrNull(size),
        ],
        Some(Type::I32) => vec![Promise::NoUndef, Promise::Below(size + 1)],
        Some(_) => vec![Promise::NoUndef],
    }
}

fn of_argument(function: &Function, argument: &Use, random: &mut Rng) -> Vec<Promise> {
    use Captured::*;
    let kind = function.type_of(argument.operand);
    let mut promises = of_value(Some(kind), random);
    if kind == Type::Pointer {
        let (start, end) = pick(random, &[(0, 4), (0, 4), (0, 1), (0, 8), (4, 8)]);
        promises.extend([
            Promise::Only(pick(
                random,
                &[Rights::None, Rights::Read, Rights::Read, Rights::Write, Rights::Write],
            )),
            Promise::Captures(pick(random, &[Nothing, Nothing, Address, ReadProvenance, ThroughResult])),
            Promise::Initializes(start, end),
            Promise::NoAlias,
            Promise::NoFree,
            Promise::Writable,
            Promise::DeadOnReturn,
            Promise::DeadOnUnwind,
        ]);
    }
    if argument.promises.iter().any(|it| matches!(it, Promise::ByValue(_))) {
        promises.retain(|it| !matches!(it, Promise::Align(_)));
    }
    promises
}

pub fn effects(random: &mut Rng) -> Promise {
    let [argument, inaccessible, other] = [(); 3].map(|()| pick(random, &Rights::ALL));
    Promise::Memory(match random.u8(..4) {
        0 => Effects { argument, inaccessible: argument, other: argument },
        1 => Effects { argument, inaccessible: Rights::None, other: Rights::None },
        2 => Effects { argument, inaccessible: Rights::Both, other },
        _ => Effects { argument, inaccessible, other },
    })
}

fn of_call(returns: Option<Type>, random: &mut Rng) -> Vec<Promise> {
    let mut promises = of_value(returns, random);
    promises.extend([
        effects(random),
        Promise::NoFree,
        Promise::NoSync,
        Promise::NoUnwind,
        Promise::WillReturn,
    ]);
    promises.extend((random.u8(..6) == 0).then_some(Promise::NoReturn));
    promises
}

fn of_instruction(function: &Function, at: usize, random: &mut Rng) -> Vec<Promise> {
    let instruction = &function.body[at];
    let result = instruction.result.map(|register| function.registers[register]);
    let scopes = [
        Promise::InScope(random.u8(..4) / 3),
        Promise::OutsideScope(random.u8(..4) / 3),
        Promise::AccessGroup,
    ];
    let tag = pick(random, &[Tag::Int, Tag::Int, Tag::Float, Tag::Float, Tag::Char]);
    let access = |tag, random: &mut Rng| {
        [&scopes[..], &[Promise::Tbaa(tag), Promise::AccessAlign(alignment(random))]].concat()
    };
    match instruction.operation {
        Operation::Load(Order::Plain) => {
            let tag = pick(random, &[tag, tag, tag, Tag::ConstantInt]);
            [
                access(tag, random),
                of_value(result, random),
                vec![Promise::InvariantLoad, Promise::InvariantGroup],
            ]
            .concat()
        }
        Operation::Load(_) => [access(tag, random), of_value(result, random)].concat(),
        Operation::Store(Order::Plain) => [access(tag, random), vec![Promise::InvariantGroup]].concat(),
        Operation::Store(_) | Operation::Update(..) => access(tag, random),
        Operation::Offset { .. } => vec![Promise::InBounds, Promise::NoUnsignedWrap],
        Operation::Integer(Arithmetic::Add) => vec![Promise::NoUnsignedWrap],
        Operation::Call(Callee::StrictDivide | Callee::ErrnoLocation) => Vec::new(),
        Operation::Call(_) => [&of_call(result, random)[..], &scopes, &[Promise::Tail]].concat(),
        Operation::Repeat { .. } => vec![Promise::MustProgress, Promise::ParallelAccesses],
        _ => Vec::new(),
    }
}

impl Function {
    pub fn sites(&self) -> Vec<Site> {
        let mut sites = vec![Site::Function];
        sites.extend((0..self.parameters.len()).map(Site::Parameter));
        for (at, instruction) in self.body.iter().enumerate() {
            sites.push(Site::Instruction(at));
            // Whether an attribute beside `byval` is of the original or of the copy is open.
            let is_passed =
                |index: &usize| !instruction.uses[*index].promises.iter().any(|it| it.is_convention());
            if matches!(instruction.operation, Operation::Call(callee) if callee != Callee::StrictDivide) {
                sites.extend(
                    (0..instruction.uses.len()).filter(is_passed).map(|index| Site::Argument(at, index)),
                );
            }
        }
        sites
    }

    pub fn promises_at(&mut self, site: Site) -> &mut Vec<Promise> {
        match site {
            Site::Function => &mut self.promises,
            Site::Parameter(index) => &mut self.parameters[index].promises,
            Site::Instruction(at) => &mut self.body[at].promises,
            Site::Argument(at, index) => &mut self.body[at].uses[index].promises,
        }
    }

    /// For each site, one promise of each kind that it could carry.
    pub fn offers(&self, random: &mut Rng) -> Vec<(Site, Promise)> {
        let mut offers = Vec::new();
        for site in self.sites() {
            let promises = match site {
                Site::Function if self.body.is_empty() => of_call(self.returns, random),
                Site::Function => [of_call(self.returns, random), vec![Promise::MustProgress]].concat(),
                Site::Parameter(index) => of_argument(self, &self.parameters[index], random),
                Site::Instruction(at) => of_instruction(self, at, random),
                Site::Argument(at, index) => of_argument(self, &self.body[at].uses[index], random),
            };
            offers.extend(promises.into_iter().map(|promise| (site, promise)));
        }
        offers
    }

    /// Makes a promise, in place of any of its kind.
    pub fn promise(&mut self, site: Site, promise: Promise) {
        let promises = self.promises_at(site);
        promises.retain(|it| !it.is_like(promise));
        promises.push(promise);
    }

    /// Makes promises of a few kinds in many places, since it takes two to meet before most of them matter.
    pub fn sprinkle(&mut self, kinds: usize, is_allowed: impl Fn(Promise) -> bool, random: &mut Rng) {
        let mut offers = self.offers(random);
        offers.retain(|(_, promise)| is_allowed(*promise));
        for _ in 0..kinds {
            let (_, kind) = pick(random, &offers);
            let share = pick(random, &[3, 5, 8]);
            for &(site, promise) in &offers {
                if (promise.is_like(kind) || goes_with(kind, promise)) && random.u8(..8) < share {
                    self.promise(site, promise);
                }
            }
        }
    }
}

/// Whether a promise means nothing without the other.
fn goes_with(promise: Promise, other: Promise) -> bool {
    use Promise::*;
    matches!(
        (promise, other),
        (InScope(_), OutsideScope(_))
            | (OutsideScope(_), InScope(_))
            | (ParallelAccesses, AccessGroup)
            | (Writable, Dereferenceable(_))
    )
}
