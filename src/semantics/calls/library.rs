//! The functions of the C and C++ libraries that LLVM may know more of than their declarations say.

use crate::ir::Call;

/// Those that are known by name, apart from libm's.
const NAMES: &str = "abort abs access aligned_alloc atexit atof atoi atol atoll bcmp bcopy bzero calloc exit fclose \
    feof ferror fflush ffs ffsl ffsll fgetc fgets fls flsl flsll fopen fputc fputs fread free fseek ftell fwrite getc \
    getchar getenv htonl htons isascii isdigit labs llabs malloc memalign ntohl ntohs open perror posix_memalign putc \
    putchar puts qsort read realloc reallocf stpcpy stpncpy terminate toascii valloc wcslen write";

/// Those of libm, without a suffix for the type. A call that gets here has no model, or an odd prototype.
const MATH: &str = "acos acosh asin asinh atan atan2 atanh cabs cbrt ceil copysign cos cosh cospi erf erfc exp exp10 \
    exp2 expm1 fabs fdim floor fma fmax fmaximum_num fmin fminimum_num fmod frexp hypot ilogb ldexp lgamma llrint \
    llround log log10 log1p log2 logb lrint lround modf nan nearbyint nextafter nexttoward pow remainder remquo rint \
    round roundeven scalbln scalbn sin sincos sinh sinpi sqrt tan tanh tgamma trunc";

const PREFIXES: &str = "__ _Zn _Zd str mem";
const SUFFIXES: &str = "printf scanf _unlocked";

pub fn is_known(name: &str) -> bool {
    let stem = name.strip_suffix(['f', 'l']).unwrap_or(name);
    NAMES.split(' ').any(|known| known == name)
        || MATH.split(' ').any(|known| known == name || known == stem)
        || PREFIXES.split(' ').any(|prefix| name.starts_with(prefix))
        || SUFFIXES.split(' ').any(|suffix| name.ends_with(suffix))
}

/// How many of the first arguments are strings that the function always reads or writes, if it has its prototype.
pub fn strings(name: &str, call: &Call) -> usize {
    match (name, call.variadic_after, call.arguments.len()) {
        ("printf", Some(1), _) | ("puts" | "strlen", None, 1) | ("strchr" | "strrchr", None, 2) => 1,
        ("sprintf", Some(2), _) | ("strcmp" | "strcpy" | "stpcpy" | "strcat", None, 2) => 2,
        _ => 0,
    }
}
