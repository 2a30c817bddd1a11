//! Writes a `main` that calls both sides on the counterexample, prints their results and exits with 1 if they differ.

use itertools::Itertools;

use super::failure::Failure;
use crate::ir::{Attribute, AttributeKind, Type, Unit};
use crate::llvm::Module;
use crate::verdict::Reason;

const MOST_SCALARS: usize = 256;

/// The text to append to the module. The error says why running the pair would not show the difference.
pub fn write(module: &Module, failure: &Failure) -> Result<String, String> {
    if !matches!(failure.reason, Reason::Value | Reason::NanBits) {
        return Err("the difference is not in a value".to_owned());
    }
    let literals =
        failure.arguments.as_ref().ok_or("the counterexample takes more than constant arguments")?;
    let (source, target) = module.lift("src").zip(module.lift("tgt")).ok_or("a side is missing")?;
    [&source, &target].into_iter().try_for_each(is_runnable)?;
    let arguments = source
        .function
        .parameters
        .iter()
        .zip(literals)
        .map(|(parameter, literal)| format!("{} {literal}", parameter.ty));
    let (arguments, ty) = (arguments.collect_vec().join(", "), &source.function.result);

    let mut main = Main::default();
    let mut results = Vec::new();
    for (name, unit) in [("src", &source), ("tgt", &target)] {
        let convention = match unit.function.convention {
            0 => String::new(),
            number => format!("cc {number} "),
        };
        let result = main.value(format!("call {convention}{ty} @{name}({arguments})"));
        main.print(&format!("{name}:"), "");
        results.push(main.show(&result, ty)?);
        main.print("\n", "");
    }
    let mut differ = "false".to_owned();
    for ((width, source), (_, target)) in results[0].iter().zip(&results[1]) {
        let here = main.value(format!("icmp ne i{width} {source}, {target}"));
        differ = main.value(format!("or i1 {differ}, {here}"));
    }
    let status = main.value(format!("zext i1 {differ} to i32"));
    let has_printf = [&source, &target].iter().any(|unit| unit.functions.contains_key("printf"));
    let printf = if has_printf { "" } else { "declare i32 @printf(ptr, ...)\n" };
    Ok(format!("define i32 @main() {{\n{}  ret i32 {status}\n}}\n\n{printf}{}", main.body, main.strings()))
}

fn is_runnable(unit: &Unit) -> Result<(), String> {
    let is_external = |name: &&String| !name.starts_with("llvm.") && unit.functions[*name].blocks.is_empty();
    // A function that returns a value and is not in the counterexample's environment is the C library's.
    if let Some(name) =
        unit.functions.keys().filter(is_external).find(|&name| unit.functions[name].result == Type::Void)
    {
        return Err(format!("@{name} has no body"));
    }
    let flushes = |attribute: &Attribute| {
        matches!(attribute.kind(), AttributeKind::DenormalFpMath | AttributeKind::DenormalFpMathF32)
    };
    if unit.function.attributes.function.iter().any(flushes) {
        return Err("lli does not set the denormal mode".to_owned());
    }
    match unit.target.triple.as_str() {
        triple if triple.is_empty() || triple.starts_with(std::env::consts::ARCH) => Ok(()),
        triple => Err(format!("the difference needs the target {triple}")),
    }
}

#[derive(Default)]
struct Main {
    body: String,
    values: usize,
    formats: Vec<String>,
}

impl Main {
    fn value(&mut self, instruction: String) -> String {
        self.values += 1;
        let name = format!("%v{}", self.values);
        self.body += &format!("  {name} = {instruction}\n");
        name
    }

    /// `argument` is empty, or starts with a comma.
    fn print(&mut self, format: &str, argument: &str) {
        let index = self.formats.iter().position(|known| known == format).unwrap_or_else(|| {
            self.formats.push(format.to_owned());
            self.formats.len() - 1
        });
        self.body += &format!("  call i32 (ptr, ...) @printf(ptr @format.{index}{argument})\n");
    }

    fn strings(&self) -> String {
        let string = |(index, format): (usize, &String)| {
            format!(
                "@format.{index} = private constant [{} x i8] c\"{}\\00\"\n",
                format.len() + 1,
                format.replace('\n', "\\0A")
            )
        };
        self.formats.iter().enumerate().map(string).collect()
    }

    /// Prints each scalar in `value`, and returns them as integers with their widths.
    fn show(&mut self, value: &str, ty: &Type) -> Result<Vec<(u32, String)>, String> {
        let parts: Vec<(String, &Type)> = match ty {
            Type::Int(width @ ..=1024) => return Ok(vec![self.show_bits(*width, value.to_owned())]),
            Type::Float(kind) => {
                let bits = self.value(format!("bitcast {ty} {value} to i{}", kind.bits()));
                let shown = self.show_bits(kind.bits(), bits);
                self.show_decimal(value, kind.bits());
                return Ok(vec![shown]);
            }
            Type::Vector { len, scalable: false, element } if *len as usize <= MOST_SCALARS => (0..*len)
                .map(|lane| (format!("extractelement {ty} {value}, i32 {lane}"), &**element))
                .collect(),
            Type::Array { len, element, .. } if *len as usize <= MOST_SCALARS => {
                (0..*len).map(|index| (format!("extractvalue {ty} {value}, {index}"), &**element)).collect()
            }
            Type::Struct { fields, .. } => fields
                .iter()
                .enumerate()
                .map(|(index, field)| (format!("extractvalue {ty} {value}, {index}"), &field.ty))
                .collect(),
            _ => return Err(format!("a result of type {ty} cannot be printed")),
        };
        let mut scalars = Vec::new();
        for (extraction, ty) in parts {
            let part = self.value(extraction);
            scalars.extend(self.show(&part, ty)?);
        }
        Ok(scalars)
    }

    fn show_bits(&mut self, width: u32, bits: String) -> (u32, String) {
        let words = width.div_ceil(64);
        let padded = words * 64;
        let wide = if width == padded {
            bits.clone()
        } else {
            self.value(format!("zext i{width} {bits} to i{padded}"))
        };
        for index in (0..words).rev() {
            let mut word = wide.clone();
            if words > 1 {
                word = self.value(format!("lshr i{padded} {word}, {}", index * 64));
                word = self.value(format!("trunc i{padded} {word} to i64"));
            }
            let digits = (width - index * 64).min(64).div_ceil(4);
            self.print(
                &format!("{}%0{digits}llX", if index + 1 == words { " 0x" } else { "" }),
                &format!(", i64 {word}"),
            );
        }
        (width, bits)
    }

    /// Other widths would need conversion routines that `lli` may not find.
    fn show_decimal(&mut self, value: &str, width: u32) {
        if width == 64 {
            self.print(" (%.17g)", &format!(", double {value}"));
        } else if width == 32 {
            let double = self.value(format!("fpext float {value} to double"));
            self.print(" (%.9g)", &format!(", double {double}"));
        }
    }
}
