//! Whether the target refines the source, by running both in one world after another.

use std::cell::Cell;

use fastrand::Rng;

use super::access::Claim;
use super::machine::{self, Run};
use super::program::{Function, Operation, Pair, Type};
use super::promise::Rights;
use super::state::{Bound, State, Stop};
use super::value::{self, Byte, ERRNO, GIVEN, Pointer, Storage, Value};
use super::world::World;

/// So many worlds are tried in order. If there are more, so many others are drawn.
const LISTED: usize = 64;
const DRAWN: usize = 128;

/// What a proof takes on trust, as far as a world of ours can break it.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Assumed {
    pub allocas_are_written_first: bool,
    pub pointers_are_their_addresses: bool,
}

pub enum Finding {
    /// In this world the target can do something that the source cannot, under every reading.
    Differs {
        what: String,
        world: String,
        /// Both sides are defined there, and it is the first world in which the source is.
        is_obvious: bool,
    },
    /// The worlds are all the inputs that the pair has, and under every reading the target refines the source in each.
    Refines,
    /// No difference showed, but there may be one on another input.
    Alike,
}

pub fn judge(pair: &Pair, assumed: Assumed, seed: u64) -> Finding {
    let is_atomic = |operation: Operation| operation.order().is_some_and(|order| order.is_atomic());
    let has_atomics = pair.source.body.iter().chain(&pair.target.body).any(|it| is_atomic(it.operation));
    let mut random = Rng::with_seed(seed);
    let mut world = World::new(has_atomics || random.u8(..4) == 0);
    let has_agreed = Cell::new(false);
    let compare = |world: &World| {
        let found = compare(pair, assumed, [Bound::Above, Bound::Below], world);
        found.inspect(|difference| has_agreed.set(has_agreed.get() || difference.is_none()))
    };
    let differs = |world: &World| {
        let world = world.narrated();
        let what = compare(&world).unwrap().unwrap();
        let is_defined = machine::run(&pair.callees, &pair.target, Bound::Below, &world).end.is_ok();
        Finding::Differs { what, world: world.to_string(), is_obvious: is_defined && !has_agreed.get() }
    };
    for _ in 0..LISTED {
        if let Ok(Some(_)) = compare(&world) {
            return differs(&world);
        }
        if !world.advance() {
            return if !world.is_partial() && refines(pair) { Finding::Refines } else { Finding::Alike };
        }
    }
    // Most worlds make the source undefined, so each is drawn near the last that did not.
    for _ in 0..DRAWN {
        let next = world.neighbour(&mut random);
        match compare(&next) {
            Ok(Some(_)) => return differs(&next),
            Ok(None) => world = next,
            Err(_) => {}
        }
    }
    Finding::Alike
}

fn refines(pair: &Pair) -> bool {
    if pair.source.returns == Some(Type::Pointer) {
        return false;
    }
    let mut world = World::new(false);
    loop {
        let found = compare(pair, Assumed::default(), [Bound::Below, Bound::Above], &world);
        if world.is_partial() || !matches!(found, Ok(None) | Err(Stop::Undefined(_))) {
            return false;
        }
        if !world.advance() {
            return true;
        }
    }
}

pub fn is_ever_defined(callees: &[Function], function: &Function, random: &mut Rng) -> bool {
    (0..12).any(|_| {
        let world = World::new(false).neighbour(random);
        !matches!(
            machine::run(callees, function, Bound::Above, &world).end,
            Err(Stop::Undefined(_) | Stop::Unclear)
        )
    })
}

/// The first difference in one world. It fails if the source is undefined, or if the judge cannot tell.
fn compare(pair: &Pair, assumed: Assumed, bounds: [Bound; 2], world: &World) -> Result<Option<String>, Stop> {
    let source = machine::run(&pair.callees, &pair.source, bounds[0], world);
    if let Err(stop @ (Stop::Undefined(_) | Stop::Unclear)) = source.end {
        return Err(stop);
    }
    if assumed.allocas_are_written_first && source.state.has_read_uninitialized {
        return Err(Stop::Unclear);
    }
    let target = machine::run(&pair.callees, &pair.target, bounds[1], world);
    match target.end {
        Err(Stop::Unclear) => Err(Stop::Unclear),
        Err(Stop::Undefined(why)) => Ok(Some(format!("the target is undefined ({why})"))),
        _ => Ok(difference(&source, &target, pair.source.is_strict(), assumed)),
    }
}

fn difference(source: &Run, target: &Run, has_flags: bool, assumed: Assumed) -> Option<String> {
    let sides = Sides { source: &source.state, target: &target.state, assumed };
    let traces = [&source.state.trace, &target.state.trace];
    let mut events = traces[0].iter().zip(traces[1]);
    if traces[0].len() != traces[1].len()
        || !events.all(|(one, other)| one.0 == other.0 && sides.looks_alike(one.1, other.1))
    {
        return Some(format!("the events differ: {:?} and {:?}", traces[0], traces[1]));
    }
    match (source.end, target.end) {
        (Err(Stop::Hangs), Err(Stop::Hangs)) => return None,
        (Err(Stop::Unwinds), Err(Stop::Unwinds)) => {}
        (Ok(one), Ok(other)) if sides.may_refine(one, other) => {}
        (Ok(one), Ok(other)) => return Some(format!("the results differ: {one:?} and {other:?}")),
        (one, other) => return Some(format!("the ends differ: {one:?} and {other:?}")),
    }
    if has_flags && source.state.has_divided_by_zero != target.state.has_divided_by_zero {
        return Some("the status flags differ".into());
    }
    if !sides.may_refine(source.state.kept, target.state.kept) {
        return Some("the pointers that a callee has kept differ".into());
    }
    (0..ERRNO).find_map(|object| {
        let what = sides.objects_differ(object, object).or_else(|| sides.claims_more(object))?;
        Some(format!("{what}: {}", GIVEN[usize::from(object)].name))
    })
}

struct Sides<'r, 'p> {
    source: &'r State<'p>,
    target: &'r State<'p>,
    assumed: Assumed,
}

impl Sides<'_, '_> {
    /// Compares pointers by their addresses. The source may put an object of its own nearly anywhere.
    fn looks_alike(&self, source: Value, target: Value) -> bool {
        match (source, target) {
            (Value::Poison, _) => true,
            (Value::Bits { bits, undef }, Value::Bits { bits: others, undef: more }) => {
                (bits ^ others | more) & !undef == 0
            }
            (_, Value::Poison) | (Value::Pointer(_), Value::Bits { .. }) => false,
            (Value::Bits { .. }, Value::Pointer(_)) => true,
            (Value::Pointer(one), Value::Pointer(other)) => {
                one.is_local() || self.source.address(one) == self.target.address(other)
            }
        }
    }

    fn may_refine(&self, source: Value, target: Value) -> bool {
        self.looks_alike(source, target)
            && match (source, target) {
                (Value::Pointer(one), Value::Pointer(other)) => self.gives_as_much(one, other, true),
                _ => true,
            }
    }

    /// Whether the caller can do with the target's pointer what it can with the source's.
    fn gives_as_much(&self, source: Pointer, target: Pointer, follows: bool) -> bool {
        let rights = |state: &State, pointer| match (state.object(pointer), state.rights(pointer)) {
            (object, _) if !object.is_alive || !state.holds(pointer, 1) => Rights::None,
            (object, Rights::Both) if object.storage == Storage::Constant => Rights::Read,
            (_, rights) => rights,
        };
        let (needed, given) = (rights(self.source, source), rights(self.target, target));
        let is_block = source.is_local() && target.is_local() && source.offset == target.offset;
        self.assumed.pointers_are_their_addresses
            || needed == Rights::None
            || (given == needed || given == Rights::Both)
                && !(follows && is_block && self.objects_differ(source.object, target.object).is_some())
    }

    fn objects_differ(&self, one: u8, other: u8) -> Option<&'static str> {
        let (source, target) =
            (self.source.object(Pointer::to(one, 0)), self.target.object(Pointer::to(other, 0)));
        if !source.is_alive {
            return None;
        }
        if !target.is_alive {
            return Some("only the target frees");
        }
        let differs = |offset: usize| {
            if [source.bytes[offset], target.bytes[offset]] == [Byte::Initial; 2] {
                return false;
            }
            let number = |state: &State, byte| match byte {
                Byte::Part(pointer, index) => {
                    Byte::Bits(state.address(pointer).to_le_bytes()[usize::from(index)])
                }
                byte => byte,
            };
            let pointers = value::whole_pointer(&source.bytes[offset..])
                .zip(value::whole_pointer(&target.bytes[offset..]));
            let follows = !Pointer::to(one, 0).is_local();
            pointers.is_some_and(|(one, other)| !self.gives_as_much(one, other, follows))
                || match (self.source.byte(one, offset), self.target.byte(other, offset)) {
                    (Byte::Poison, _) => false,
                    (_, Byte::Poison) => true,
                    (Byte::Undef, _) => false,
                    (Byte::Part(pointer, _), byte) if pointer.is_local() => byte == Byte::Undef,
                    (one, other) => number(self.source, one) != number(self.target, other),
                }
        };
        (0..source.size as usize).any(differs).then_some("the memory differs")
    }

    /// A caller may write what the source leaves unclaimed, with any type.
    fn claims_more(&self, object: u8) -> Option<&'static str> {
        let source = self.source.object(Pointer::to(object, 0));
        let is_claimed = |claim, offset| {
            self.source.accesses.iter().any(|it| it.covers(object, offset) && it.claims(claim))
        };
        let mut accesses = self.target.accesses.iter().filter(|it| it.pointer.object == object);
        let claims_more = accesses.any(|access| {
            let mut claims =
                [Claim::Unchanging, Claim::Int, Claim::Float].into_iter().filter(|&it| access.claims(it));
            claims.any(|claim| {
                access.range().any(|it| !is_claimed(claim, it) && !is_claimed(Claim::Unchanging, it))
            })
        });
        (claims_more && source.storage != Storage::Constant)
            .then_some("the target's metadata forbids a store of the caller")
    }
}
