//! Class and range analysis: sets of floats that are cheap to compute with.

use itertools::Itertools;

use crate::term::{Bits, Class, Format, Relation, Term};

/// The values that a float may have: those of some classes which, unless NaN, lie between two ordinals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Span {
    format: Format,
    pub classes: Class,
    least: i128,
    greatest: i128,
}

impl Span {
    pub fn all(format: Format) -> Self {
        let greatest = format.infinity() as i128;
        Self { format, classes: Class::ALL, least: !greatest, greatest }
    }

    pub fn of_classes(format: Format, classes: Class) -> Self {
        Self { classes, ..Self::all(format) }.meet(Self::all(format))
    }

    pub fn of_value(format: Format, bits: u128) -> Self {
        let (classes, ordinal) = (format.class(bits), format.ordinal(bits));
        if classes == Class::NAN {
            return Self::of_classes(format, classes);
        }
        Self { format, classes, least: ordinal, greatest: ordinal }
    }

    /// A span with the values of both.
    pub fn join(self, other: Self) -> Self {
        let (least, greatest) = (self.least.min(other.least), self.greatest.max(other.greatest));
        Self { classes: self.classes | other.classes, least, greatest, ..self }
    }

    /// The values of both, and all that lie between.
    pub fn hull(self, other: Self) -> Self {
        let joined = self.join(other);
        Self { classes: joined.classes | !Class::NAN, ..joined }.meet(Self::all(self.format))
    }

    /// A span with every value whose magnitude is in this one.
    pub fn with_either_sign(self) -> Self {
        self.join(self.negated())
    }

    /// The values in both, with the classes and the bounds made to agree.
    pub fn meet(self, other: Self) -> Self {
        let (least, greatest) = (self.least.max(other.least), self.greatest.min(other.greatest));
        let classes = self.classes & other.classes;
        let mut met = Self { classes: classes & Class::NAN, least: i128::MAX, greatest: i128::MIN, ..self };
        for class in (classes & !Class::NAN).each() {
            let (small, large) = class.magnitudes(self.format);
            let (small, large) = (small as i128, large as i128);
            let (low, high) = if Class::NEGATIVE.contains(class) { (!large, !small) } else { (small, large) };
            let (low, high) = (low.max(least), high.min(greatest));
            if low <= high {
                met = Self {
                    classes: met.classes | class,
                    least: met.least.min(low),
                    greatest: met.greatest.max(high),
                    ..met
                };
            }
        }
        met
    }

    pub fn negated(self) -> Self {
        Self { classes: self.classes.mirrored(), least: !self.greatest, greatest: !self.least, ..self }
    }

    pub fn magnitudes(self) -> Self {
        let classes = (self.classes | self.classes.mirrored()) & !Class::NEGATIVE;
        let (least, greatest) = (self.least.max(!self.greatest), self.greatest.max(!self.least));
        Self { classes, least, greatest, ..self }.meet(Self::all(self.format))
    }

    pub fn has_numbers(self) -> bool {
        self.classes.meets(!Class::NAN)
    }

    /// The outcomes that comparing a value of this span with one of the other can have.
    pub fn outcomes(self, other: Self) -> Relation {
        // The two zeros are equal.
        let rank = |ordinal: i128| ordinal + i128::from(ordinal < 0);
        let ordered = self.has_numbers() && other.has_numbers();
        let meets = rank(self.least) <= rank(other.greatest) && rank(other.least) <= rank(self.greatest);
        [
            (Relation::UNORDERED, (self.classes | other.classes).contains(Class::NAN)),
            (Relation::LESS, ordered && rank(self.least) < rank(other.greatest)),
            (Relation::GREATER, ordered && rank(self.greatest) > rank(other.least)),
            (Relation::EQUAL, ordered && meets),
        ]
        .into_iter()
        .filter(|&(_, possible)| possible)
        .fold(Relation::NONE, |all, (outcome, _)| all | outcome)
    }

    /// A span with all values that can stand in `relation` to some value of this one.
    pub fn related(self, relation: Relation) -> Self {
        let mut span = Self::all(self.format);
        if relation.contains(Relation::UNORDERED) && self.classes.contains(Class::NAN) {
            return span;
        }
        if !relation.contains(Relation::UNORDERED) {
            span.classes = !Class::NAN;
        }
        let strict = i128::from(!relation.contains(Relation::EQUAL));
        let is_zero = |ordinal: i128| ordinal == 0 || ordinal == -1;
        if !relation.contains(Relation::GREATER) && self.has_numbers() {
            span.greatest = if is_zero(self.greatest) { -2 * strict } else { self.greatest - strict };
        }
        if !relation.contains(Relation::LESS) && self.has_numbers() {
            span.least = if is_zero(self.least) { 2 * strict - 1 } else { self.least + strict };
        }
        span
    }

    /// The bits of the only value.
    pub fn only(self) -> Option<u128> {
        if self.classes == Class::NAN {
            return Some(self.format.nan());
        }
        (self.least == self.greatest && !self.classes.contains(Class::NAN))
            .then(|| self.format.at_ordinal(self.least))
    }

    /// The ends of each stretch of the span on which arithmetic is monotone: NaN, each zero, each infinity, and
    /// the other numbers of each sign.
    fn stretches(self) -> impl Iterator<Item = [u128; 2]> {
        let kinds = [Class::INFINITE, Class::ORDINARY, Class::ZERO];
        let signed = kinds.into_iter().flat_map(|kind| [kind & Class::NEGATIVE, kind & Class::POSITIVE]);
        let numbers = signed.filter(move |&classes| self.classes.meets(classes)).map(move |classes| {
            let part = Self { classes, ..self }.meet(self);
            [part.least, part.greatest].map(|ordinal| self.format.at_ordinal(ordinal))
        });
        numbers.chain(self.classes.contains(Class::NAN).then(|| [self.format.nan(); 2]))
    }

    /// A span with every result of the term's operation on values from the operands' spans. It must be monotone
    /// in each operand on every stretch, so that its extremes lie at the corners.
    pub fn of_monotone(term: Term<'_>, operands: &[Self]) -> Self {
        let format = term.format();
        let stretches =
            operands.iter().map(|span| span.stretches().collect::<Vec<_>>()).multi_cartesian_product();
        stretches.fold(Self::of_classes(format, Class::NONE), |all, stretches| {
            let corners = stretches
                .iter()
                .map(|ends| &ends[..1 + usize::from(ends[0] != ends[1])])
                .multi_cartesian_product();
            let hull = corners.fold(Self::of_classes(format, Class::NONE), |hull, corner| {
                let values: Vec<Bits> = corner.into_iter().map(|&bits| Bits::from(bits)).collect();
                hull.join(Self::of_value(format, term.apply_to(&values).try_into().unwrap_or(0)))
            });
            all.join(hull.hull(hull))
        })
    }

    pub fn is_all(self) -> bool {
        let all = Self::all(self.format);
        (self.classes, self.least, self.greatest) == (all.classes, all.least, all.greatest)
    }
}
