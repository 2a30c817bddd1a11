//! The bits of a NaN that arithmetic gives.

use super::context::ValueOps;
use crate::semantics::value::NanBits;
use crate::semantics::{Freedom, Lane, Release};
use crate::term::{Class, Format, Rounding, Term};

impl<'t> Lane<'t> {
    /// Whether the class is in a mask of `llvm.is.fpclass` or `nofpclass`.
    pub fn is_fpclass(self, mask: u64) -> Term<'t> {
        let numbers = Class((mask >> 1) as u16) & !Class::NAN;
        let quiet = self.nan_bits().fraction.top_bit();
        match mask & 3 {
            0 => self.value.is(numbers),
            1 => self.value.is(numbers) | self.value.is_nan() & !quiet,
            2 => self.value.is(numbers) | self.value.is_nan() & quiet,
            _ => self.value.is(numbers | Class::NAN),
        }
    }

    /// The nearest lane of another format, with the same sign and payload if it is NaN.
    pub fn converted_exactly(self, format: Format) -> Self {
        let nan = NanBits {
            fraction: resized(self.nan_bits().fraction, format.fraction_bits()),
            ..self.nan_bits()
        };
        Self { value: self.value.convert(format, Rounding::NearestEven), nan: Some(nan), ..self }
    }

    /// This lane, but quiet if it is NaN.
    pub fn quieted(self) -> Self {
        let nan = self.nan_bits();
        let fraction = nan.fraction | nan.fraction.int(self.value.format().quiet_bit());
        Self { nan: Some(NanBits { fraction, ..nan }), ..self }
    }
}

/// A NaN's fraction in a format with `width` bits for it. It stays at the high end.
fn resized(fraction: Term<'_>, width: u32) -> Term<'_> {
    let own = fraction.width();
    if width >= own {
        return if width == own {
            fraction
        } else {
            fraction.concat(fraction.terms().integer(width - own, 0))
        };
    }
    // With no bit left it would spell infinity, so it can only come through quieted.
    let kept = fraction.extract(own - width, width);
    kept.equals(0).ite(kept.int(1u128 << (width - 1)), kept)
}

impl<'t> ValueOps<'_, 't> {
    /// The lane of an arithmetic result. If it is NaN it has either sign, and either no payload or that of a NaN
    /// among the inputs, quieted or not (LangRef, "Behavior of Floating-Point NaN values").
    pub fn computed(&mut self, value: Term<'t>, inputs: &[Lane<'t>]) -> Lane<'t> {
        let plain = Lane::new(value).inheriting(inputs);
        if value.is_nan().is_false() || self.world.reading.release == Release::Llvm37 {
            return plain;
        }
        let preferred = plain.nan_bits().fraction;
        let mut offers: Vec<(Term<'t>, Term<'t>)> = inputs
            .iter()
            .filter_map(|input| Some((resized(input.nan?.fraction, preferred.width()), input.value.is_nan())))
            .filter(|&(fraction, is_nan)| fraction != preferred && !is_nan.is_false())
            .collect();
        offers.sort_unstable();
        offers.dedup();
        let mut fraction = preferred;
        for &(offer, is_nan) in &offers {
            fraction =
                (is_nan & self.choices.choose(Freedom::NanPayload, &[value, offer])).ite(offer, fraction);
        }
        if !offers.is_empty() {
            fraction =
                self.choices.choose(Freedom::NanUnquieted, &[value]).ite(fraction, fraction | preferred);
        }
        Lane {
            nan: Some(NanBits { sign: self.choices.choose(Freedom::NanSign, &[value]), fraction }),
            ..plain
        }
    }
}
