//! Pairs in which one law is applied under a flag, beside guards and a second result. Most get an edit besides.

use fastrand::Rng;

use super::program::{Expression, Function};

const FLAGS: [&str; 4] = ["reassoc", "reassoc nsz", "reassoc nnan nsz", "fast"];

/// They hold wherever either side has a value. A `?` may become a flag, and a `*` is one.
const LAWS: [(&str, &str); 9] = [
    ("fadd* fadd? A B C", "fadd* A fadd* B C"),
    ("fmul* fmul? A B C", "fmul* A fmul* B C"),
    ("fadd* fmul? A B fmul? A C", "fmul* A fadd* B C"),
    ("fdiv* fdiv? A B C", "fdiv* A fmul* B C"),
    ("fmul* fdiv? A B C", "fdiv* fmul* A C B"),
    ("fmul* fmul? A 3 7", "fmul* A 21"),
    ("fmul* fmul? A 0.1 0.7", "fmul* A fold64 0.1 0.7"),
    ("fadd* sum? A B C 2", "sum* fadd* A 2 B C"),
    ("sum* A B C", "sum* A C B"),
];

/// They fail at a zero, for one sign, or in the last places of a constant.
const PARTIAL_LAWS: [(&str, &str); 6] = [
    ("fdiv* fmul? A B B", "A"),
    ("fdiv* fmul? A B C", "fdiv* A fdiv* C B"),
    ("fdiv* A fdiv? B C", "fdiv* fmul* A C B"),
    ("fmul* fmul? A 3 7", "fmul* fabs A 21"),
    ("fmul* fmul? A 0.1 0.7", "fmul* A fold32 0.1 0.7"),
    ("fsub* fadd? A B B", "A"),
];

/// No rounding changes the sign of one, so a guard on it is also one on its real value. `G` is a guard.
const OPERANDS: [&str; 9] =
    ["I", "I", "I", "I", "I", "fadd I 1", "fmul I I", "fpext fmul fmul h 0.1 0.3", "select G 2 I"];

const GUARDS: [&str; 7] =
    ["oeq I 0", "oeq I 0", "olt I 0", "uno I 0", "oeq I inf", "oeq fadd x 1 x", "oeq fsub fadd y 0.5 y 0"];

/// Where the rewritten value `#` stands. `K` is `select` or `branch`, and `W` an input that is passed on.
const CONTEXTS: [&str; 10] = [
    "#",
    "#",
    "K G 0 #",
    "K oeq B 0 W #",
    "K une C 0 # 1",
    "K or G ogt A 0 # 0",
    "K ogt # 1 W 0",
    "K ogt x 1 # W",
    "fadd # W",
    "fmul* K G 1 # 5",
];

/// Results that have no flag, each with a form that is equal only over the reals, or leaves an order open.
const BYSTANDERS: [(&str, &str); 5] = [
    ("W", "fsub fadd W 1 1"),
    ("fadd fadd y z x", "fadd y fadd z x"),
    ("sum z y x", "sum* z y x"),
    ("sum z y x", "sum z x y"),
    ("sum fadd A B C x", "fadd fadd A fadd B C x"),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    None,
    PartialLaw,
    /// The first guard goes, and the arm that it mostly takes stays.
    GuardDropped,
    NoundefGained,
    BystanderRewritten,
    /// An input that was passed on goes through arithmetic.
    InputMultiplied,
    /// Zero times another input is added.
    LeafAdded,
}

const EDITS: [Edit; 9] = [
    Edit::None,
    Edit::None,
    Edit::PartialLaw,
    Edit::PartialLaw,
    Edit::GuardDropped,
    Edit::NoundefGained,
    Edit::BystanderRewritten,
    Edit::InputMultiplied,
    Edit::LeafAdded,
];

pub struct Case {
    pub source: Function,
    pub target: Function,
    pub edit: Edit,
}

fn pick<T: Copy>(choices: &[T], random: &mut Rng) -> T {
    choices[random.usize(..choices.len())]
}

/// Replaces each occurrence anew.
fn fill(text: &str, hole: char, mut filler: impl FnMut() -> String) -> String {
    text.chars().map(|letter| if letter == hole { filler() } else { letter.into() }).collect()
}

fn with_guards_and_inputs(text: &str, random: &mut Rng) -> String {
    let text = fill(text, 'G', || pick(&GUARDS, random).into());
    fill(&text, 'I', || pick(&["x", "y", "z"], random).into())
}

pub fn random(random: &mut Rng) -> Case {
    let edit = pick(&EDITS, random);
    let (before, after) = pick(if edit == Edit::PartialLaw { &PARTIAL_LAWS[..] } else { &LAWS }, random);
    let before = fill(before, '?', || pick(&["*", "*", ""], random).into());
    let is_guarded =
        |context: &&str| context.contains(" K ") || context.starts_with('K') && !context.contains("ogt #");
    let contexts: Vec<_> = CONTEXTS
        .into_iter()
        .filter(|it| edit != Edit::GuardDropped || is_guarded(it))
        .filter(|it| edit != Edit::InputMultiplied || it.contains('W'))
        .collect();
    let shape = pick(&contexts, random);
    let context = with_guards_and_inputs(shape, random).replace('K', pick(&["select", "branch"], random));
    let operands = [(); 3].map(|()| with_guards_and_inputs(pick(&OPERANDS, random), random));
    let (passed_on, (second, second_rewritten)) = (pick(&["x", "y", "z"], random), pick(&BYSTANDERS, random));
    let (mut new_context, mut after, mut new_second) =
        (context.clone(), format!("rewritten {after}"), second);
    match edit {
        Edit::None | Edit::PartialLaw | Edit::NoundefGained => {}
        Edit::GuardDropped => new_context = if shape.starts_with('K') { "#" } else { "fmul* # 5" }.into(),
        Edit::BystanderRewritten => new_second = second_rewritten,
        Edit::InputMultiplied => new_context = context.replace('W', "fmul W 1"),
        Edit::LeafAdded => after = format!("fadd* {after} fmul* W 0"),
    }
    let (flags, is_noundef) = (pick(&FLAGS, random), edit != Edit::NoundefGained && random.u8(..4) == 0);
    let function = |results: [&str; 2], is_noundef| {
        let results = results.map(|text| {
            let holes =
                ['A', 'B', 'C', 'W'].into_iter().zip(operands.iter().map(String::as_str).chain([passed_on]));
            Expression::parse(&holes.fold(text.to_owned(), |text, (hole, filler)| text.replace(hole, filler)))
        });
        Function { flags, is_noundef, results }
    };
    Case {
        source: function([&context.replace('#', &before), second], is_noundef),
        target: function(
            [&new_context.replace('#', &after), new_second],
            is_noundef || edit == Edit::NoundefGained,
        ),
        edit,
    }
}
